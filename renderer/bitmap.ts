import type { Rect } from '../geometry/rect.js';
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
