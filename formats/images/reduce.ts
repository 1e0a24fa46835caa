import type { Bitmap } from '../../core/bitmap.js';
import type { Size } from '../../geometry/rect.js';

/**
 * Averages boxes of about `reduction` pixels a side, so that the whole image need never be in memory. `readRow` fills
 * in straight RGBA, and is called for each row in order. Colours are weighted by their alpha.
 */
export function reduceRows(
  { width, height }: Size,
  reduction: number,
  readRow: (y: number, row: Uint8ClampedArray) => void,
): Bitmap {
  const [columns, rows] = [Math.ceil(width / reduction), Math.ceil(height / reduction)];
  const pixels = new Uint8ClampedArray(columns * rows * 4);
  if (reduction === 1) {
    for (let y = 0; y < height; y++) readRow(y, pixels.subarray(y * width * 4, (y + 1) * width * 4));
    return { width, height, pixels };
  }
  const row = new Uint8ClampedArray(width * 4);
  const sums = new Float64Array(columns * 4);
  const edges = Int32Array.from({ length: columns + 1 }, (_, x) => Math.round((x * width) / columns));
  for (let line = 0, write = 0; line < rows; line++) {
    const [top, bottom] = [Math.round((line * height) / rows), Math.round(((line + 1) * height) / rows)];
    sums.fill(0);
    for (let y = top; y < bottom; y++) {
      readRow(y, row.fill(0));
      addRow(row, edges, sums);
    }
    for (let x = 0; x < columns; x++, write += 4) {
      const alpha = sums[x * 4 + 3];
      if (alpha === 0) continue;
      pixels[write] = sums[x * 4] / alpha;
      pixels[write + 1] = sums[x * 4 + 1] / alpha;
      pixels[write + 2] = sums[x * 4 + 2] / alpha;
      pixels[write + 3] = alpha / ((bottom - top) * (edges[x + 1] - edges[x]));
    }
  }
  return { width: columns, height: rows, pixels };
}

function addRow(row: Uint8ClampedArray, edges: Int32Array, sums: Float64Array): void {
  for (let read = 0, write = 0; read < row.length; write += 4) {
    let red = 0;
    let green = 0;
    let blue = 0;
    let alpha = 0;
    for (const end = edges[(write >> 2) + 1] * 4; read < end; read += 4) {
      const weight = row[read + 3];
      red += row[read] * weight;
      green += row[read + 1] * weight;
      blue += row[read + 2] * weight;
      alpha += weight;
    }
    sums[write] += red;
    sums[write + 1] += green;
    sums[write + 2] += blue;
    sums[write + 3] += alpha;
  }
}

export function reduce(image: Bitmap, reduction: number): Bitmap {
  const stride = image.width * 4;
  return reduceRows(image, reduction, (y, row) => row.set(image.pixels.subarray(y * stride, (y + 1) * stride)));
}

/** One number for each pixel, in the machine's byte order. */
export const wordsOf = (pixels: Uint8ClampedArray): Uint32Array =>
  new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
