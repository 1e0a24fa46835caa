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
    if (width <= SHORT_ROW) {
      for (let at = 0; at < width; at++) target[to + at] = words[from + at];
      continue;
    }
    // V8 copies out of shared memory a byte at a time, unless both ends lie alike against eight bytes. Where they do
    // not, the row is copied one pixel off, and moved afterwards.
    const skew = (from ^ to) & 1;
    target.set(words.subarray(from + skew, from + width), to);
    if (skew) target.copyWithin(to + 1, to, to + width - 1)[to] = words[from];
  }
}
