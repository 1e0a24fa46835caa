import type { Warn } from '../../core/diagnostics.js';
import { TulisError } from '../../core/errors.js';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Bytes to text, by the byte-order mark, else the declared encoding, else UTF-8. */
export function decodeText(bytes: Uint8Array, warn: Warn): string {
  const wide = wideEncodingOf(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const declared = hasUtf8Mark ? undefined : declaredEncodingOf(bytes);
  // Single bytes that declare UTF-16 were converted by a tool that left the declaration alone.
  if (declared && !/^utf-?(8|16)/i.test(declared)) return decodeAs(declared, bytes);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return decodeDamaged(bytes, warn);
  }
}

function declaredEncodingOf(bytes: Uint8Array): string | undefined {
  if (bytes[bytes.indexOf(0x3c) + 1] !== 0x3f) return undefined;
  let head = '';
  for (let at = 0; at < Math.min(bytes.length, 1024) && bytes[at] !== 0x3e; at++)
    head += String.fromCharCode(bytes[at]);
  return /^\s*<\?xml.*?encoding\s*=\s*["']([^"']+)/s.exec(head)?.[1];
}

/** Text in a legacy encoding almost never holds a valid multi-byte sequence, so one shows that this is UTF-8. */
function decodeDamaged(bytes: Uint8Array, warn: Warn): string {
  const text = new TextDecoder().decode(bytes);
  const lines = text.slice(0, text.indexOf('\ufffd') + 1).split(/\r\n?|\n/);
  const place = { line: lines.length, column: lines[lines.length - 1].length };
  if (/[\u0080-\ufffc]/.test(text)) {
    warn('bad-encoding', 'A byte is not valid UTF-8, and is replaced', place);
    return text;
  }
  warn('bad-encoding', 'The file is not valid UTF-8, so it is read as Windows-1252; declare its encoding', place);
  return decodeAs('windows-1252', bytes);
}

function wideEncodingOf([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  try {
    const decoder = new TextDecoder(encoding);
    // Decoding in one call takes a shortcut in Node 20 that reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (cause) {
    throw new TulisError('malformed-xml', `The encoding "${encoding}" is not known`, { line: 1, column: 1, cause });
  }
}
