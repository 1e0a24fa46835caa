import type { Bitmap } from '../../core/bitmap.js';
import { type Rect, rect, rectFromEdges, union } from '../../geometry/rect.js';
import { copyPixels, createBitmap } from '../bitmap.js';
import { pixelWords } from '../pixel-words.js';
import type { Still } from './animation-encoder.js';

/** Seconds. APNG counts a delay in 16 bits. */
const LONGEST_STILL = 60;
export const ONE_PIXEL: Rect = rect(0, 0, 1, 1);

/** The smallest rectangle within `area` around the pixels, given by their index, that pass a test. */
export function boundsWhere(area: Rect, stride: number, test: (at: number) => boolean): Rect | null {
  let [left, top, right, bottom] = [stride, -1, 0, 0];
  const end = area.x + area.width;
  for (let y = area.y; y < area.y + area.height; y++) {
    let first = area.x;
    while (first < end && !test(y * stride + first)) first++;
    if (first === end) continue;
    let after = end;
    while (after > right && !test(y * stride + after - 1)) after--;
    left = Math.min(left, first);
    right = Math.max(right, after);
    if (top < 0) top = y;
    bottom = y + 1;
  }
  return top < 0 ? null : rectFromEdges(left, top, right, bottom);
}

export function crop(bitmap: Bitmap, area: Rect): Bitmap {
  const part = createBitmap(area.width, area.height);
  copyPixels(bitmap, area, part, 0, 0);
  return part;
}

/** Joins frames that are alike, and narrows what was repainted down to what really changed. */
export async function* stillsOf(
  frames: AsyncIterable<Bitmap & { dirty: readonly Rect[] }>,
  fps: number,
): AsyncGenerator<Still> {
  let still: Still | undefined;
  for await (const frame of frames) {
    if (!still) {
      const whole = rect(0, 0, frame.width, frame.height);
      still = { bitmap: crop(frame, whole), changed: whole, start: 0, end: 1 };
      continue;
    }
    const { bitmap, start, end }: Still = still;
    const [before, after] = [pixelWords(bitmap.pixels), pixelWords(frame.pixels)];
    let changed: Rect | null = null;
    for (const area of frame.dirty) {
      changed = union(
        changed,
        boundsWhere(area, frame.width, (at) => before[at] !== after[at]),
      );
    }
    if (!changed && (end + 1 - start) / fps <= LONGEST_STILL) {
      still.end++;
      continue;
    }
    yield still;
    changed ??= ONE_PIXEL;
    copyPixels(frame, changed, bitmap, changed.x, changed.y);
    still = { bitmap, changed, start: end, end: end + 1 };
  }
  if (still) yield still;
}
