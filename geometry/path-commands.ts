import { POWERS_OF_TEN } from './number-scanner.js';

/** By the code of a command's letter in upper case. */
export const ARGUMENT_COUNTS = new Int8Array(256).fill(-1);
for (const [letter, count] of Object.entries({ M: 2, L: 2, H: 1, V: 1, C: 6, S: 4, Q: 4, T: 2, A: 7, Z: 0 })) {
  ARGUMENT_COUNTS[letter.charCodeAt(0)] = count;
}

/** Path data as far as it is valid. The arrays are longer than what they hold, and are used again for the next. */
export interface PathCommands {
  readonly count: number;
  /** The code of each command's letter, implied ones included. */
  readonly letters: Uint8Array;
  readonly values: Float64Array;
  /** The offset of the first error, or -1. */
  readonly errorAt: number;
}

/** Data up to this length is read in buffers that are kept. */
const KEPT_LENGTH = 2 ** 14;
const LARGEST_FLOAT = 3.4028235677973362e38;
const encoder = new TextEncoder();
let kept: ReturnType<typeof buffersFor> | undefined;

function buffersFor(length: number): { bytes: Uint8Array; letters: Uint8Array; values: Float64Array } {
  return { bytes: new Uint8Array(length + 4), letters: new Uint8Array(length), values: new Float64Array(length) };
}

const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13 || code === 12;

/**
 * Reads path data. Maps are nearly all path data, and bytes are read several times as fast as the characters of a
 * string, so this does not use `NumberScanner`. https://www.w3.org/TR/SVG2/paths.html#PathDataBNF
 */
export function readPathCommands(text: string): PathCommands {
  const { length } = text;
  kept ??= buffersFor(KEPT_LENGTH);
  const { bytes, letters, values } = length <= KEPT_LENGTH ? kept : buffersFor(length);
  // All that is valid is ASCII, so offsets agree up to the first error.
  bytes.fill(0, Math.min(length, encoder.encodeInto(text, bytes).written), length + 4);
  let count = 0;
  let filled = 0;
  let letter = 0;
  let at = 0;
  for (;;) {
    let code = bytes[at];
    while (isSpace(code)) code = bytes[++at];
    if (at >= length) return { count, letters, values, errorAt: -1 };
    if (code >= 65) {
      if (ARGUMENT_COUNTS[code & ~32] < 0 || (letter === 0 && (code | 32) !== 109)) break;
      letter = code;
      code = bytes[++at];
    } else if (letter === 0 || (letter | 32) === 122) break;
    // Further pairs after a move are lines: M becomes L, and m becomes l.
    else if ((letter | 32) === 109) letter--;

    const wanted = ARGUMENT_COUNTS[letter & ~32];
    for (let i = 0; i < wanted; i++) {
      while (isSpace(code)) code = bytes[++at];
      const start = at;
      let value = 0;
      if (wanted === 7 && (i === 3 || i === 4)) {
        if (code !== 48 && code !== 49) return { count, letters, values, errorAt: start };
        value = code - 48;
        code = bytes[++at];
      } else {
        const isNegative = code === 45;
        if (isNegative || code === 43) code = bytes[++at];
        const first = at;
        for (; code >= 48 && code <= 57; code = bytes[++at]) value = value * 10 + (code - 48);
        let digits = at - first;
        let decimals = 0;
        if (code === 46) {
          for (code = bytes[++at]; code >= 48 && code <= 57; code = bytes[++at]) value = value * 10 + (code - 48);
          decimals = at - first - digits - 1;
          digits += decimals;
        }
        if (digits === 0) return { count, letters, values, errorAt: start };
        const end = (code | 32) === 101 ? endOfExponent(bytes, at) : at;
        // Up to 15 digits, one division gives the correctly rounded value.
        if (end === at && digits <= 15) value = (isNegative ? 0 - value : value) / POWERS_OF_TEN[decimals];
        else {
          value = Number(text.slice(start, end));
          if (!(Math.abs(value) <= LARGEST_FLOAT)) return { count, letters, values, errorAt: start };
          at = end;
          code = bytes[at];
        }
      }
      values[filled++] = value;
      while (isSpace(code)) code = bytes[++at];
      if (code === 44) code = bytes[++at];
    }
    letters[count++] = letter;
  }
  return { count, letters, values, errorAt: at };
}

function endOfExponent(bytes: Uint8Array, letter: number): number {
  const first = bytes[letter + 1] === 45 || bytes[letter + 1] === 43 ? letter + 2 : letter + 1;
  let at = first;
  while (bytes[at] >= 48 && bytes[at] <= 57) at++;
  return at === first ? letter : at;
}
