import type { Bitmap } from '../core/bitmap.js';
import type { Point } from '../geometry/matrix.js';
import type { Rect } from '../geometry/rect.js';
import type { Instance } from './instance.js';

/** Below this many pixels, making a view of a row costs more than copying it in a loop. */
const SHORT_ROW = 96;
/** A frame can have thousands of small regions. */
const wordsOf = new WeakMap<Uint8ClampedArray, Int32Array>();

/** Copies rows that lie one after another at `address`, and cover `area`, into a bitmap whose corner is at `corner`. */
export function copyOut({ bytes, words }: Instance, address: number, area: Rect, bitmap: Bitmap, corner: Point): void {
  const { width, height } = area;
  const { pixels } = bitmap;
  let to = (area.y - corner.y) * bitmap.width + (area.x - corner.x);
  if (width === bitmap.width) {
    const whole = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);
    whole.set(bytes.subarray(address, address + width * height * 4), to * 4);
    return;
  }
  const target = wordsOf.get(pixels) ?? new Int32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
  wordsOf.set(pixels, target);
  for (let row = 0, from = address >>> 2; row < height; row++, from += width, to += bitmap.width) {
    // V8 copies out of shared memory a byte at a time, unless both ends lie alike against eight bytes.
    if (width > SHORT_ROW && ((from ^ to) & 1) === 0) target.set(words.subarray(from, from + width), to);
    else for (let at = 0; at < width; at++) target[to + at] = words[from + at];
  }
}
