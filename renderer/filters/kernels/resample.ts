import type { Point } from '../../../geometry/matrix.js';
import { type Rect, rectFromEdges } from '../../../geometry/rect.js';
import { Raster } from '../../images/raster.js';
import { HALVES, LANES, pack } from './pixels.js';

/** A lane holds the sum of this many pixels. */
export const WIDEST_PART = 256;

/** Averages blocks of pixels, which may arrive in any number of parts. */
export class BlockAverage {
  readonly #output: Raster;
  readonly #block: Point;
  readonly #sums: Float64Array;

  /** `area` counts in blocks. */
  constructor(area: Rect, block: Point) {
    this.#output = new Raster(area);
    this.#block = block;
    this.#sums = new Float64Array(area.width * area.height * 4);
  }

  /** Takes pixels that lie inside the area, no more than `WIDEST_PART` across. */
  add({ x, y, width, height, words }: Raster): void {
    const sums = this.#sums;
    const across = this.#block.x;
    const firstColumn = Math.floor(x / across);
    for (let row = 0, read = 0; row < height; row++) {
      let write = 4 * this.#output.indexOf(firstColumn, Math.floor((y + row) / this.#block.y));
      const rowEnd = read + width;
      for (let count = (firstColumn + 1) * across - x; read < rowEnd; count = across, write += 4) {
        let even = 0;
        let odd = 0;
        for (const end = Math.min(rowEnd, read + count) | 0; read < end; read++) {
          even = (even + (words[read] & LANES)) | 0;
          odd = (odd + ((words[read] >>> 8) & LANES)) | 0;
        }
        if (odd === 0) continue;
        sums[write] += even & 0xffff;
        sums[write + 1] += odd & 0xffff;
        sums[write + 2] += even >>> 16;
        sums[write + 3] += odd >>> 16;
      }
    }
  }

  finish(): Raster {
    const sums = this.#sums;
    const { words } = this.#output;
    const share = 1 / (this.#block.x * this.#block.y);
    for (let at = 0, read = 0; at < words.length; at++, read += 4) {
      if (sums[read + 3] === 0) continue;
      words[at] = pack(sums[read] * share, sums[read + 1] * share, sums[read + 2] * share, sums[read + 3] * share);
    }
    return this.#output;
  }
}

/** Where the centre of a fine pixel lies among the coarse ones, in 256ths. */
const placeOf = (fine: number, factor: number): number => Math.round(((fine + 0.5) / factor - 0.5) * 256);

/** The coarse pixels that `enlarge` reads for an area. */
export function coarseAreaOf({ x, y, width, height }: Rect, factor: Point): Rect {
  const before = (fine: number, by: number): number => Math.floor(placeOf(fine, by) / 256);
  return rectFromEdges(
    before(x, factor.x),
    before(y, factor.y),
    before(x + width - 1, factor.x) + 2,
    before(y + height - 1, factor.y) + 2,
  );
}

function between(a: number, b: number, share: number): number {
  if (a === b) return a;
  const even = Math.imul(a & LANES, 256 - share) + Math.imul(b & LANES, share) + HALVES;
  const odd = Math.imul((a >>> 8) & LANES, 256 - share) + Math.imul((b >>> 8) & LANES, share) + HALVES;
  return ((even >>> 8) & LANES) | (odd & ~LANES);
}

/** Interpolates linearly: each coarse row is stretched once, and the fine rows lie between two of those. */
export function enlarge(coarse: Raster, factor: Point, area: Rect): Raster {
  const output = new Raster(area);
  const { width, height, words } = output;
  const places = new Int32Array(width);
  for (let x = 0; x < width; x++) places[x] = placeOf(area.x + x, factor.x) - coarse.x * 256;
  let upper = new Int32Array(width);
  let lower = new Int32Array(width);
  for (let y = 0, stretched = -1; y < height; y++) {
    const place = (placeOf(area.y + y, factor.y) - coarse.y * 256) | 0;
    while (stretched <= place >> 8) {
      [upper, lower] = [lower, upper];
      stretchRow(coarse.words, ++stretched * coarse.width, places, lower);
    }
    mixRows(upper, lower, place & 255, words, y * width);
  }
  return output;
}

function stretchRow(from: Int32Array, start: number, places: Int32Array, to: Int32Array): void {
  for (let x = 0; x < to.length; x++) {
    const at = start + (places[x] >> 8);
    to[x] = between(from[at], from[at + 1], places[x] & 255);
  }
}

function mixRows(upper: Int32Array, lower: Int32Array, share: number, to: Int32Array, start: number): void {
  for (let x = 0; x < upper.length; x++) to[start + x] = between(upper[x], lower[x], share);
}
