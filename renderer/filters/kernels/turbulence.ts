import type { Matrix } from '../../../geometry/matrix.js';
import type { Rect } from '../../../geometry/rect.js';
import type { Turbulence } from '../../../gvt/filter/operations.js';
import { Raster } from '../../images/raster.js';
import { pack, premultiplied } from './pixels.js';

// The lattice, its shuffle and the generator are fixed by the specification: every viewer shows the same noise.
const SIZE = 256;
const ORIGIN = 4096;
const MODULUS = 2_147_483_647;

interface Lattice {
  readonly shuffle: Uint8Array;
  /** For each point, a unit vector for each of the four channels. */
  readonly gradients: Float64Array;
}

function latticeOf(seed: number): Lattice {
  let state = seed <= 0 ? (-seed % (MODULUS - 1)) + 1 : Math.min(seed, MODULUS - 1);
  const next = (): number => {
    state = (state * 16_807) % MODULUS;
    return state;
  };
  const gradients = new Float64Array(SIZE * 8);
  for (let channel = 0; channel < 4; channel++) {
    for (let point = 0; point < SIZE; point++) {
      const [x, y] = [(next() % (2 * SIZE)) - SIZE, (next() % (2 * SIZE)) - SIZE];
      const length = Math.hypot(x, y) || 1;
      gradients.set([x / length, y / length], point * 8 + channel * 2);
    }
  }
  const shuffle = Uint8Array.from({ length: SIZE }, (_, point) => point);
  for (let point = SIZE - 1; point > 0; point--) {
    const other = next() % SIZE;
    [shuffle[point], shuffle[other]] = [shuffle[other], shuffle[point]];
  }
  return { shuffle, gradients };
}

/** For each column or row of pixels: the lattice lines on either side, and how far it is past the first. */
interface Crossings {
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  readonly fraction: Float64Array;
}

function crossingsOf(operation: Turbulence, axis: 'x' | 'y', octave: number, area: Rect, fromUser: Matrix): Crossings {
  const side = axis === 'x' ? 'width' : 'height';
  const [scale, shift] = axis === 'x' ? [fromUser[0], fromUser[4]] : [fromUser[3], fromUser[5]];
  const { stitch } = operation;
  let frequency = operation.frequency[axis];
  let [period, wrapAt] = [0, Number.POSITIVE_INFINITY];
  if (stitch && stitch[side] > 0 && frequency > 0) {
    const waves = stitch[side] * frequency;
    period = waves / Math.floor(waves) < Math.ceil(waves) / waves ? Math.floor(waves) : Math.ceil(waves);
    frequency = period / stitch[side];
    wrapAt = (Math.floor(stitch[axis] * frequency) + period) * 2 ** octave + ORIGIN;
    period *= 2 ** octave;
  }
  const count = area[side];
  const crossings = { before: new Uint8Array(count), after: new Uint8Array(count), fraction: new Float64Array(count) };
  for (let at = 0; at < count; at++) {
    // Sampled at the far corner of the pixel, as in Chromium, so that fine grain falls on the same pixels.
    const place = ((area[axis] + at + 1 - shift) / scale) * frequency * 2 ** octave + ORIGIN;
    const line = Math.floor(place);
    crossings.before[at] = line >= wrapAt ? line - period : line;
    crossings.after[at] = line + 1 >= wrapAt ? line + 1 - period : line + 1;
    crossings.fraction[at] = place - line;
  }
  return crossings;
}

/** Adds one octave to a row. Within a cell, each side's share is a straight line in x, which is worked out once. */
function addOctave(
  sums: Float64Array,
  lattice: Lattice,
  columns: Crossings,
  rows: Crossings,
  y: number,
  weight: number,
  fractal: boolean,
): void {
  const { shuffle, gradients } = lattice;
  const { before, after, fraction } = columns;
  const v = rows.fraction[y];
  const lower = v * v * (3 - 2 * v) * weight;
  const upper = weight - lower;
  for (let start = 0, end = 0; start < before.length; start = end) {
    while (end < before.length && before[end] === before[start] && after[end] === after[start]) end++;
    const topLeft = 8 * shuffle[(shuffle[before[start]] + rows.before[y]) & 255];
    const topRight = 8 * shuffle[(shuffle[after[start]] + rows.before[y]) & 255];
    const bottomLeft = 8 * shuffle[(shuffle[before[start]] + rows.after[y]) & 255];
    const bottomRight = 8 * shuffle[(shuffle[after[start]] + rows.after[y]) & 255];
    for (let channel = 0, g = 0; channel < 4; channel++, g += 2) {
      const leftSlope = gradients[topLeft + g] * upper + gradients[bottomLeft + g] * lower;
      const rightSlope = gradients[topRight + g] * upper + gradients[bottomRight + g] * lower;
      const leftBase = gradients[topLeft + g + 1] * v * upper + gradients[bottomLeft + g + 1] * (v - 1) * lower;
      const rightBase = gradients[topRight + g + 1] * v * upper + gradients[bottomRight + g + 1] * (v - 1) * lower;
      for (let x = start; x < end; x++) {
        const u = fraction[x];
        const left = leftBase + leftSlope * u;
        const noise = left + u * u * (3 - 2 * u) * (rightBase + rightSlope * (u - 1) - left);
        sums[4 * x + channel] += fractal ? noise : Math.abs(noise);
      }
    }
  }
}

/** Gives a function that computes any area of the noise. */
export function turbulence(operation: Turbulence, fromUser: Matrix): (area: Rect) => Raster {
  const { octaves, fractal } = operation;
  const [base, gain] = fractal ? [127.5, 127.5] : [0, 255];
  let lattice: Lattice | undefined;
  return (area) => {
    lattice ??= latticeOf(operation.seed);
    const output = new Raster(area);
    const [columns, rows] = (['x', 'y'] as const).map((axis) =>
      Array.from({ length: octaves }, (_, octave) => crossingsOf(operation, axis, octave, area, fromUser)),
    );
    const sums = new Float64Array(area.width * 4);
    for (let y = 0, write = 0; y < area.height; y++) {
      sums.fill(base);
      for (let octave = 0; octave < octaves; octave++) {
        addOctave(sums, lattice, columns[octave], rows[octave], y, gain / 2 ** octave, fractal);
      }
      for (let at = 0; at < sums.length; at += 4) {
        output.words[write++] = premultiplied(pack(sums[at], sums[at + 1], sums[at + 2], sums[at + 3]));
      }
    }
    return output;
  };
}
