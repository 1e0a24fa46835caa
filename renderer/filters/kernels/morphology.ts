import { outset } from '../../../geometry/rect.js';
import { Raster } from '../../images/raster.js';
import { LANES } from './pixels.js';

function largerLanes(a: number, b: number): number {
  const keep = ((((a | 0x01000100) - b) >>> 8) & 0x00010001) * 255;
  return (a & keep) | (b & ~keep);
}

function larger(a: number, b: number): number {
  if (a === b) return a;
  return largerLanes(a & LANES, b & LANES) | (largerLanes((a >>> 8) & LANES, (b >>> 8) & LANES) << 8);
}

/**
 * Dilates or erodes along one axis, and gives the part that lies `radius` inside the ends. A window spans at most two
 * blocks of its own length, so running extremes from both ends of each block answer it in one step at any radius.
 */
export function morphology(input: Raster, axis: 'x' | 'y', radius: number, dilate: boolean): Raster {
  const across = axis === 'x';
  const output = new Raster(across ? outset(input, -radius, 0) : outset(input, 0, -radius));
  const [length, lines] = across ? [input.width, input.height] : [input.height, input.width];
  const step = across ? 1 : input.width;
  const span = 2 * radius + 1;
  // The least of some values is the complement of the greatest of their complements.
  const flip = dilate ? 0 : -1;
  const fromStart = new Int32Array(length);
  const fromEnd = new Int32Array(length);
  const [from, to] = [input.words, output.words];
  for (let line = 0; line < lines; line++) {
    let read = across ? line * input.width : line;
    for (let start = 0; start < length; start += span) {
      const end = Math.min(length, start + span);
      for (let at = start, most = 0; at < end; at++, read += step) {
        fromEnd[at] = from[read] ^ flip;
        fromStart[at] = most = larger(most, fromEnd[at]);
      }
      for (let at = end - 2; at >= start; at--) fromEnd[at] = larger(fromEnd[at], fromEnd[at + 1]);
    }
    for (let at = 0, write = across ? line * output.width : line; at + span <= length; at++, write += step) {
      to[write] = larger(fromEnd[at], fromStart[at + span - 1]) ^ flip;
    }
  }
  return output;
}
