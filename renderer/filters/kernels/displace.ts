import type { Point } from '../../../geometry/matrix.js';
import type { Raster } from '../../images/raster.js';
import { straight } from './pixels.js';

/** Replaces each pixel of `map` by the one of `source` that it points at. `scale` is in pixels. */
export function displace(source: Raster, map: Raster, scale: Point, xChannel: number, yChannel: number): Raster {
  const shiftsOf = (range: number): Float64Array =>
    Float64Array.from({ length: 256 }, (_, value) => Math.floor(range * (value / 255 - 0.5) + 0.5));
  const [across, down] = [shiftsOf(scale.x), shiftsOf(scale.y)];
  const { words, width, height } = map;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const pointer = straight(words[at]);
      const column = map.x - source.x + x + across[(pointer >>> (8 * xChannel)) & 255];
      const row = map.y - source.y + y + down[(pointer >>> (8 * yChannel)) & 255];
      const inside = column >= 0 && row >= 0 && column < source.width && row < source.height;
      words[at] = inside ? source.words[row * source.width + column] : 0;
    }
  }
  return map;
}
