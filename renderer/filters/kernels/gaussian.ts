import { getOrCreate, RecentCache } from '../../../core/collections.js';
import { outset } from '../../../geometry/rect.js';
import { Raster } from '../../images/raster.js';
import { GAUSSIAN_WASM } from './gaussian-wasm.js';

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

interface Engine {
  readonly memory: WebAssembly.Memory;
  blur(from: number, to: number, length: number, step: number, radius: number): void;
}

let engine: Engine | undefined;

/** The engine's memory starts with the weights. It never shrinks, so a large image is blurred in bands. */
const WEIGHT_BYTES = 1024;
const BAND_PIXELS = 2 ** 16;
/** A pass may run this many bytes past the end of what it reads and writes. */
const OVERRUN = 16;
const PAGE_BYTES = 65_536;

/** Gives the part of `input` that lies a kernel's radius inside its edges, blurred. */
export function gaussianBlur(input: Raster, across: Int32Array, down: Int32Array): Raster {
  engine ??= new WebAssembly.Instance(
    new WebAssembly.Module(Uint8Array.from(atob(GAUSSIAN_WASM), (byte) => byte.charCodeAt(0))),
  ).exports as unknown as Engine;
  const { memory, blur } = engine;
  const [radiusX, radiusY] = [across.length - 1, down.length - 1];
  const output = new Raster(outset(input, -radiusX, -radiusY));
  const [inputRow, outputRow] = [input.width * 4, output.width * 4];
  const bandRows = Math.min(output.height, Math.max(8 * radiusY, Math.ceil(BAND_PIXELS / input.width)));
  const first = WEIGHT_BYTES;
  const second = first + (bandRows + 2 * radiusY) * inputRow + OVERRUN;
  const missing = 2 * second - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  const bytes = new Uint8ClampedArray(memory.buffer);
  const lanes = new Uint16Array(memory.buffer);
  const load = (weights: Int32Array): void => {
    for (let tap = 0; tap < weights.length; tap++) lanes.fill(weights[tap], 8 * tap, 8 * tap + 8);
  };
  for (let top = 0; top < output.height; top += bandRows) {
    const rows = Math.min(bandRows, output.height - top);
    bytes.set(input.data.subarray(top * inputRow, (top + rows + 2 * radiusY) * inputRow), first);
    load(across);
    for (let row = 0; row < rows + 2 * radiusY; row++) {
      blur(first + row * inputRow + 4 * radiusX, second + row * outputRow, outputRow, 4, radiusX);
    }
    load(down);
    blur(second + radiusY * outputRow, first, rows * outputRow, outputRow, radiusY);
    output.data.set(bytes.subarray(first, first + rows * outputRow), top * outputRow);
  }
  return output;
}
