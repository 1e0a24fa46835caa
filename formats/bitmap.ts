import type { Bitmap } from '../core/bitmap.js';
import { type Rect, rectFromEdges } from '../geometry/rect.js';
import { pixelWords } from './pixel-words.js';

const SHORT_ROW = 128;

export function createBitmap(width: number, height: number): Bitmap {
  return { width, height, pixels: new Uint8ClampedArray(width * height * 4) };
}

/** Copies `area` of one bitmap to `(x, y)` of another. It must lie inside both. */
export function copyPixels(from: Bitmap, area: Rect, to: Bitmap, x: number, y: number): void {
  const source = pixelWords(from.pixels);
  const target = new Int32Array(to.pixels.buffer, to.pixels.byteOffset, to.pixels.length / 4);
  const width = area.width | 0;
  for (let row = 0; row < area.height; row++) {
    const read = ((area.y + row) * from.width + area.x) | 0;
    const write = ((y + row) * to.width + x) | 0;
    // For a tile's short rows, making a view of each costs more than the copy.
    if (width > SHORT_ROW) target.set(source.subarray(read, read + width), write);
    else for (let at = 0; at < width; at++) target[write + at] = source[read + at];
  }
}

/** The smallest rectangle around the pixels that are not transparent. */
export function inkOf({ width, height, pixels }: Bitmap): Rect | null {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    const alpha = y * width * 4 + 3;
    let [first, end] = [0, width];
    while (first < width && pixels[alpha + first * 4] === 0) first++;
    if (first === width) continue;
    while (end > right && pixels[alpha + (end - 1) * 4] === 0) end--;
    [left, top, right, bottom] = [Math.min(left, first), Math.min(top, y), Math.max(right, end), y + 1];
  }
  return bottom > 0 ? rectFromEdges(left, top, right, bottom) : null;
}
