const BASE64_VALUES = new Int8Array(128).fill(-1);
for (const [value, digit] of [...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'].entries()) {
  BASE64_VALUES[digit.charCodeAt(0)] = value;
}
// The URL-safe alphabet, which some tools write.
BASE64_VALUES[45] = 62;
BASE64_VALUES[95] = 63;

const LONGEST_FRAGMENT = 1024;

/** What follows a URL's `#`. In a `data:` URL, one that markup or CSS goes on after is a colour that nobody escaped. */
export function fragmentOf(url: string): string {
  if (!/^data:/i.test(url)) return url.includes('#') ? url.slice(url.indexOf('#') + 1) : '';
  const fragment = /#([^#]*)$/.exec(url.slice(-LONGEST_FRAGMENT))?.[1] ?? '';
  return /[>}]|%3e|%7d/i.test(fragment) ? '' : fragment;
}

/** The bytes of a `data:` URL. Its media type is ignored, since files often give a wrong one. */
export function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(',');
  if (comma < 0) throw new Error('the data URL has no comma');
  const fragment = fragmentOf(url);
  const body = url.slice(comma + 1, fragment ? -fragment.length - 1 : undefined);
  const encoded = new TextEncoder().encode(body);
  const bytes = body.includes('%') ? decodePercents(encoded) : encoded;
  return /;\s*base64\s*$/i.test(url.slice(0, comma)) ? decodeBase64(bytes) : bytes;
}

/** Works in place. */
function decodePercents(bytes: Uint8Array): Uint8Array {
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const hex = bytes[at] === 37 ? String.fromCharCode(bytes[at + 1], bytes[at + 2]) : '';
    const isEscape = hex !== '' && /^[\da-f]{2}$/i.test(hex);
    bytes[length++] = isEscape ? Number.parseInt(hex, 16) : bytes[at];
    if (isEscape) at += 2;
  }
  return bytes.subarray(0, length);
}

/** Works in place, and skips line breaks and padding. `atob` would be several times slower in Node 20. */
function decodeBase64(bytes: Uint8Array): Uint8Array {
  let length = 0;
  for (let at = 0, bits = 0, count = 0; at < bytes.length; at++) {
    const value = bytes[at] < 128 ? BASE64_VALUES[bytes[at]] : -1;
    if (value < 0) continue;
    bits = (bits << 6) | value;
    count += 6;
    if (count >= 8) {
      count -= 8;
      bytes[length++] = bits >> count;
    }
  }
  return bytes.subarray(0, length);
}
