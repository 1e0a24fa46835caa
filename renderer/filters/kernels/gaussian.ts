import { getOrCreate, RecentCache } from '../../../core/collections.js';
import { outset, rect } from '../../../geometry/rect.js';
import type { Raster } from '../../images/raster.js';
import { allocateRaster, resident } from '../../images/resident-raster.js';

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
  const [radiusX, radiusY] = [across.length - 1, down.length - 1];
  const source = resident(input);
  const halfway = allocateRaster(outset(input, -radiusX, 0));
  const output = allocateRaster(outset(input, -radiusX, -radiusY));
  const weights = allocateRaster(rect(0, 0, 4, Math.max(across.length, down.length)));
  const rowBytes = output.width * 4;
  const { blurRows } = source.lease.queue.instance.exports;
  const load = (kernel: Int32Array): void => {
    for (let at = 0; at < kernel.length * 4; at++) weights.words[at] = kernel[at >> 2] * 0x10001;
  };
  load(across);
  blurRows(
    halfway.address,
    source.address + 4 * radiusX,
    rowBytes,
    input.height,
    input.width * 4,
    4,
    weights.address,
    radiusX,
  );
  load(down);
  blurRows(
    output.address,
    halfway.address + radiusY * rowBytes,
    rowBytes,
    output.height,
    rowBytes,
    rowBytes,
    weights.address,
    radiusY,
  );
  return output;
}
