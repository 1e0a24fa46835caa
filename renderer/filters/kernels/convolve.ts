import type { Point } from '../../../geometry/matrix.js';
import type { Rect } from '../../../geometry/rect.js';
import type { Convolution } from '../../../gvt/filter/operations.js';
import { Raster } from '../../images/raster.js';
import { level, pack, packPremultiplied, premultiplied, unpremultiplyAll } from './pixels.js';

/** `input` must cover `area` and the kernel's reach around it. Its cells are `spacing` pixels apart. */
export function convolve(
  input: Raster,
  area: Rect,
  spacing: Point,
  { order, target, weights, bias, preserveAlpha }: Convolution,
): Raster {
  const output = new Raster(area);
  const [from, to] = [input.words, output.words];
  if (preserveAlpha) unpremultiplyAll(from);
  // The kernel is applied turned by half a turn.
  const taps = weights
    .toReversed()
    .map((weight, at) => ({
      weight,
      offset: (Math.floor(at / order.x) - target.y) * spacing.y * input.width + ((at % order.x) - target.x) * spacing.x,
    }))
    .filter(({ weight }) => weight !== 0);
  const factors = Float64Array.from(taps, ({ weight }) => weight);
  const offsets = Int32Array.from(taps, ({ offset }) => offset);
  for (let y = 0, write = 0; y < area.height; y++) {
    for (let x = 0, read = input.indexOf(area.x, area.y + y); x < area.width; x++, read++, write++) {
      let r = 0;
      let g = 0;
      let b = 0;
      let a = 0;
      for (let tap = 0; tap < factors.length; tap++) {
        const pixel = from[read + offsets[tap]];
        if (pixel === 0) continue;
        const factor = factors[tap];
        r += (pixel & 255) * factor;
        g += ((pixel >> 8) & 255) * factor;
        b += ((pixel >> 16) & 255) * factor;
        a += (pixel >>> 24) * factor;
      }
      const lift = bias * (preserveAlpha ? 255 : level(a + bias * 255));
      to[write] = preserveAlpha
        ? premultiplied(pack(r + lift, g + lift, b + lift, from[read] >>> 24))
        : packPremultiplied(r + lift, g + lift, b + lift, a + bias * 255);
    }
  }
  return output;
}
