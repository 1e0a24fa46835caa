/** A value up to this length is paid for with its element. */
export const SHORT_VALUE = 256;

const ITEM_BYTES = 80;
/** Semicolons part the values of an animation, each of which becomes several objects. */
const GROUP_BYTES = 600;

/** About what text takes in memory as a parsed list, going by its words, numbers and separators. */
export function listBytes(text: string): number {
  let bytes = text.length;
  let wasDigit = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const isDigit = code >= 48 && code <= 57;
    if (code === 59) bytes += GROUP_BYTES;
    else if (code === 44 || code === 40 || (isDigit && !wasDigit)) bytes += ITEM_BYTES / 2;
    else if (code <= 32 && text.charCodeAt(at + 1) > 32) bytes += ITEM_BYTES / 2;
    wasDigit = isDigit;
  }
  return bytes;
}
