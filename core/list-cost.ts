/** A value up to this length is paid for with its element. */
export const SHORT_VALUE = 256;

const ITEM_BYTES = 80;
/** Semicolons part the values of an animation, each of which becomes several objects. */
const GROUP_BYTES = 600;

/** Like `listBytes`, for a CSS value, whose items are larger and whose URLs may hold whole files. */
export function cssBytes(text: string): number {
  return text.length <= SHORT_VALUE ? 0 : 4 * listBytes(text.replace(/url\([^)]*\)?/g, ''));
}

/** About what text takes in memory as a parsed list, going by its words, numbers and separators. */
export function listBytes(text: string): number {
  let bytes = text.length;
  let wasDigit = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isDigit = code >= 48 && code <= 57;
    if (code === 59) bytes += GROUP_BYTES;
    else if (code === 44 || code === 40) bytes += 2 * ITEM_BYTES;
    // A number that follows a letter comes with a path command.
    else if (isDigit && text.charCodeAt(at - 1) > 64) bytes += 2 * ITEM_BYTES;
    else if (isDigit ? !wasDigit : code <= 32 && text.charCodeAt(at + 1) > 57) bytes += ITEM_BYTES;
    wasDigit = isDigit;
  }
  return bytes;
}
