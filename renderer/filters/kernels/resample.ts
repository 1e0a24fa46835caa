import type { Point } from '../../../geometry/matrix.js';
import type { Rect } from '../../../geometry/rect.js';
import { Rasteriser } from '../../../raster/rasteriser.js';
import { Raster } from '../../images/raster.js';
import { queued, takePixels } from '../../images/resident-raster.js';
import { LANES, pack } from './pixels.js';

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

const rasteriser = new Rasteriser();

/** An area of a coarse image, enlarged by linear interpolation and then moved. */
export function enlarge(coarse: Raster, factor: Point, shift: Point, area: Rect): Raster {
  const canvas = rasteriser.createCanvas(area);
  canvas.drawPixels(queued(coarse), [factor.x, 0, 0, factor.y, shift.x, shift.y]);
  return takePixels(canvas);
}
