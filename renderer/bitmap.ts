import { type Rect, rectFromEdges } from '../geometry/rect.js';
import type { Bitmap } from './surface.js';

export function createBitmap(width: number, height: number): Bitmap {
  return { width, height, pixels: new Uint8ClampedArray(width * height * 4) };
}

/** Copies `area` of one bitmap to `(x, y)` of another. It must lie inside both. */
export function copyPixels(from: Bitmap, area: Rect, to: Bitmap, x: number, y: number): void {
  for (let row = 0; row < area.height; row++) {
    const start = ((area.y + row) * from.width + area.x) * 4;
    to.pixels.set(from.pixels.subarray(start, start + area.width * 4), ((y + row) * to.width + x) * 4);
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
