import type { Raster } from '../../images/raster.js';
import { resident } from '../../images/resident-raster.js';
import { pack, premultiplied, straight } from './pixels.js';

/** Changes each pixel by itself, in place where it can. */
export type PixelMap = (raster: Raster) => Raster;

const MEMO_BITS = 11;
const inputs = new Int32Array(2 ** MEMO_BITS);
const outputs = new Int32Array(2 ** MEMO_BITS);
/** The function whose results those are. */
let remembered: unknown;

/** Applies a function of straight pixels. Drawings have few colours, so recent results are looked up. */
function mapStraight(change: (pixel: number) => number): PixelMap {
  return (raster) => {
    const { words } = raster;
    const ofClear = premultiplied(change(0));
    // Clearing the tables takes longer than a few pixels do.
    const looksUp = remembered === change || words.length > inputs.length;
    if (looksUp && remembered !== change) {
      inputs.fill(0);
      outputs.fill(ofClear);
      remembered = change;
    }
    for (let at = 0, last = 0, result = ofClear; at < words.length; at++) {
      const pixel = words[at];
      if (pixel !== last && !looksUp) {
        last = pixel;
        result = premultiplied(change(straight(pixel)));
      } else if (pixel !== last) {
        const slot = Math.imul(pixel, 0x9e3779b1) >>> (32 - MEMO_BITS);
        if (inputs[slot] !== pixel) {
          inputs[slot] = pixel;
          outputs[slot] = premultiplied(change(straight(pixel)));
        }
        last = pixel;
        result = outputs[slot];
      }
      words[at] = result;
    }
    return raster;
  };
}

export function colorMatrix(matrix: readonly number[]): PixelMap {
  const m = matrix.map((value, at) => (at % 5 === 4 ? value * 255 : value));
  return mapStraight((pixel) => {
    const r = pixel & 255;
    const g = (pixel >> 8) & 255;
    const b = (pixel >> 16) & 255;
    const a = pixel >>> 24;
    return pack(
      m[0] * r + m[1] * g + m[2] * b + m[3] * a + m[4],
      m[5] * r + m[6] * g + m[7] * b + m[8] * a + m[9],
      m[10] * r + m[11] * g + m[12] * b + m[13] * a + m[14],
      m[15] * r + m[16] * g + m[17] * b + m[18] * a + m[19],
    );
  });
}

const SAME_LEVELS = Array.from({ length: 256 }, (_, value) => value);

/** Looks each straight channel up in a table of its own. */
export function transfer(tables: readonly (readonly number[] | null)[]): PixelMap {
  const [red, green, blue, alpha] = [0, 1, 2, 3].map((channel) => tables[channel] ?? SAME_LEVELS);
  return mapStraight(
    (pixel) =>
      red[pixel & 255] |
      (green[(pixel >> 8) & 255] << 8) |
      (blue[(pixel >> 16) & 255] << 16) |
      (alpha[pixel >>> 24] << 24),
  );
}

export function keepAlpha(given: Raster): Raster {
  const raster = resident(given);
  raster.lease.queue.instance.exports.keepAlpha(raster.address, raster.words.length);
  return raster;
}
