import { getOrCreate, RecentCache } from '../../../core/collections.js';
import { outset } from '../../../geometry/rect.js';
import { Raster } from '../../images/raster.js';
import { HALVES, LANES } from './pixels.js';

const recentWeights = new RecentCache<number, Int32Array>(64);

/**
 * One side of a Gaussian kernel, from its centre outwards, in 256ths. The running total is rounded rather than each
 * weight, so that an edge comes out right to half a level.
 */
export function gaussianWeights(deviation: number): Int32Array {
  return getOrCreate(recentWeights, deviation, () => weigh(deviation));
}

function weigh(deviation: number): Int32Array {
  const far = Math.ceil(deviation * 4);
  const bell = Array.from({ length: far + 1 }, (_, at) => (at === 0 ? 1 : Math.exp(-0.5 * (at / deviation) ** 2)));
  const total = 2 * bell.reduce((sum, value) => sum + value) - 1;
  const weights: number[] = [];
  let [tail, given] = [0, 0];
  for (let at = far; at > 0; at--) {
    tail += bell[at];
    const due = Math.round((256 * tail) / total);
    if (due > 0) weights.unshift(due - given);
    given = due;
  }
  return Int32Array.of(256 - 2 * given, ...weights);
}

/** Gives the part of `input` that lies a kernel's radius inside its edges, blurred. */
export function gaussianBlur(input: Raster, across: Int32Array, down: Int32Array): Raster {
  const output = new Raster(outset(input, 1 - across.length, 1 - down.length));
  const turned = new Int32Array(output.width * input.height);
  blurRowsIntoColumns(input.words, input.width, input.height, across, turned);
  blurRowsIntoColumns(turned, input.height, output.width, down, output.words);
  return output;
}

function blurRowsIntoColumns(from: Int32Array, width: number, rows: number, weights: Int32Array, to: Int32Array): void {
  const radius = weights.length - 1;
  const even = new Int32Array(width);
  const odd = new Int32Array(width);
  for (let row = 0; row < rows; row++) {
    let run = 0;
    for (let x = 0, read = row * width, write = row - 2 * radius * rows, last = 0; x < width; x++, write += rows) {
      const pixel = from[read++];
      even[x] = pixel & LANES;
      odd[x] = (pixel >>> 8) & LANES;
      run = pixel === last ? run + 1 : 1;
      last = pixel;
      if (x < 2 * radius) continue;
      // Most of a drawing is flat, and a blur leaves that as it is.
      if (run > 2 * radius) {
        if (pixel !== 0) to[write] = pixel;
        continue;
      }
      const middle = x - radius;
      let evenSum = (Math.imul(even[middle], weights[0]) + HALVES) | 0;
      let oddSum = (Math.imul(odd[middle], weights[0]) + HALVES) | 0;
      for (let tap = 1; tap <= radius; tap++) {
        const weight = weights[tap];
        evenSum = (evenSum + Math.imul(even[middle - tap] + even[middle + tap], weight)) | 0;
        oddSum = (oddSum + Math.imul(odd[middle - tap] + odd[middle + tap], weight)) | 0;
      }
      to[write] = ((evenSum >>> 8) & LANES) | (oddSum & ~LANES);
    }
  }
}
