import { linearToSrgb, srgbToLinear } from '../../../core/color.js';
import { BLEND_MODES, type BlendMode } from '../../../core/keywords.js';
import type { CompositeOperator } from '../../../gvt/filter/operations.js';
import type { Exports } from '../../../raster/instance.js';
import type { Raster } from '../../images/raster.js';
import { resident } from '../../images/resident-raster.js';
import { level, pack, packPremultiplied, premultiplied, scalePixel, straight } from './pixels.js';

/** Combines two images of one area, in the memory of `top` where it can. */
export type Combine = (top: Raster, bottom: Raster) => Raster;

function inJavaScript(kernel: (top: Int32Array, bottom: Int32Array) => void): Combine {
  return (top, bottom) => {
    kernel(top.words, bottom.words);
    return top;
  };
}

function inRasteriser(kernel: (exports: Exports, top: number, bottom: number, count: number) => void): Combine {
  return (givenTop, givenBottom) => {
    const [top, bottom] = [resident(givenTop), resident(givenBottom)];
    kernel(top.lease.queue.instance.exports, top.address, bottom.address, top.words.length);
    return top;
  };
}

export const over: Combine = inRasteriser((exports, ...run) => exports.layOver(...run));

export function blend(mode: BlendMode): Combine {
  const code = BLEND_MODES.indexOf(mode);
  return code === 0
    ? over
    : inRasteriser((exports, top, bottom, count) => exports.blendRow(top, top, bottom, count, code));
}

const FINE_LEVELS = 4095;
let curves: { toLinear: Float64Array; toSrgb: Uint8Array } | undefined;

/** Composites sRGB pixels in linear light. Only those that mix are converted, so that the others lose nothing. */
export const overInLinearLight: Combine = inJavaScript((top, bottom) => {
  curves ??= {
    toLinear: Float64Array.from({ length: 256 }, (_, value) => srgbToLinear(value / 255) * FINE_LEVELS),
    toSrgb: Uint8Array.from({ length: FINE_LEVELS + 1 }, (_, value) => level(255 * linearToSrgb(value / FINE_LEVELS))),
  };
  const { toLinear, toSrgb } = curves;
  for (let at = 0; at < top.length; at++) {
    const above = top[at];
    const below = bottom[at];
    if (below === 0 || above >>> 24 === 255) continue;
    if (above === 0) {
      top[at] = below;
      continue;
    }
    const alpha = (above >>> 24) + ((below >>> 24) * (255 - (above >>> 24))) / 255;
    const share = (above >>> 24) / alpha;
    const near = straight(above);
    const far = straight(below);
    let mixed = level(alpha) << 24;
    for (let shift = 0; shift < 24; shift += 8) {
      const light = toLinear[(near >> shift) & 255] * share + toLinear[(far >> shift) & 255] * (1 - share);
      mixed |= toSrgb[(light + 0.5) | 0] << shift;
    }
    top[at] = premultiplied(mixed);
  }
});

function sum(a: number, b: number): number {
  return pack(
    (a & 255) + (b & 255),
    ((a >> 8) & 255) + ((b >> 8) & 255),
    ((a >> 16) & 255) + ((b >> 16) & 255),
    (a >>> 24) + (b >>> 24),
  );
}

export const COMPOSITES: Record<CompositeOperator, Combine> = {
  in: inRasteriser((exports, ...run) => exports.keepWithin(...run, false)),
  out: inRasteriser((exports, ...run) => exports.keepWithin(...run, true)),
  atop: inJavaScript((top, bottom) => {
    for (let at = 0; at < top.length; at++) {
      top[at] = sum(scalePixel(top[at], bottom[at] >>> 24), scalePixel(bottom[at], ~top[at] >>> 24));
    }
  }),
  xor: inJavaScript((top, bottom) => {
    for (let at = 0; at < top.length; at++) {
      top[at] = sum(scalePixel(top[at], ~bottom[at] >>> 24), scalePixel(bottom[at], ~top[at] >>> 24));
    }
  }),
  lighter: inJavaScript((top, bottom) => {
    for (let at = 0; at < top.length; at++) top[at] = sum(top[at], bottom[at]);
  }),
};

export function arithmetic([k1, k2, k3, k4]: readonly number[]): Combine {
  const [product, constant] = [k1 / 255, k4 * 255];
  const channel = (a: number, b: number): number => product * a * b + k2 * a + k3 * b + constant;
  return inJavaScript((top, bottom) => {
    let result = packPremultiplied(constant, constant, constant, constant);
    for (let at = 0, a = 0, b = 0; at < top.length; at++) {
      if (top[at] !== a || bottom[at] !== b) {
        a = top[at];
        b = bottom[at];
        result = packPremultiplied(
          channel(a & 255, b & 255),
          channel((a >> 8) & 255, (b >> 8) & 255),
          channel((a >> 16) & 255, (b >> 16) & 255),
          channel(a >>> 24, b >>> 24),
        );
      }
      top[at] = result;
    }
  });
}
