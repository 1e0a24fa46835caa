import type { Matrix, Point } from '../../geometry/matrix.js';
import { EMPTY_RECT, hasArea, intersection, outset, type Rect } from '../../geometry/rect.js';
import type { Convolution, CustomOperation, EdgeMode, Lighting } from '../../gvt/filter/operations.js';
import { Raster } from '../images/raster.js';
import { detached } from '../images/resident-raster.js';
import { extentOf } from './combine.js';
import { extend } from './filter-reds.js';
import { convolve } from './kernels/convolve.js';
import { displace } from './kernels/displace.js';
import { illuminate } from './kernels/lighting.js';
import { morphology } from './kernels/morphology.js';
import { packPremultiplied, TO_LINEAR } from './kernels/pixels.js';
import type { Operand } from './operand.js';
import type { OperandFactory } from './operand-factory.js';

/** What a step is planned with. Its rectangles are in pixels. */
export interface Setting {
  readonly factory: OperandFactory;
  readonly fromUser: Matrix;
  readonly subregion: Rect | null;
  /** The pixels that lie wholly in the subregion, where there are any. */
  readonly inner: Rect | null;
  readonly space: 'srgb' | 'linear';
}

export const inPixels = ({ x, y }: Point, fromUser: Matrix): Point => ({ x: x * fromUser[0], y: y * fromUser[3] });

/** The input, continued for `reach` beyond the subregion as an edge mode says. */
export function withEdges(
  { factory, subregion, inner }: Setting,
  input: Operand,
  mode: EdgeMode,
  reach: Point,
): Operand {
  if (mode === 'none' || !subregion) return input;
  const bounds = outset(subregion, Math.ceil(reach.x), Math.ceil(reach.y));
  // A pixel that the edge cuts is paler than the picture beside it.
  return {
    image: extend(factory.meter, input.image, inner ?? subregion, mode, bounds),
    space: input.space,
    crop: null,
  };
}

export function morph({ factory, subregion }: Setting, input: Operand, radii: Point, dilate: boolean): Operand {
  let { image } = input;
  for (const axis of ['x', 'y'] as const) {
    const source = image;
    const side = axis === 'x' ? 'width' : 'height';
    const [inner, outer] = [source.bounds, subregion ?? source.bounds];
    // A window that holds the whole input from anywhere in the subregion need be no wider.
    const enough = Math.max(outer[axis] + outer[side] - inner[axis], inner[axis] + inner[side] - outer[axis], 1);
    const radius = Math.min(Math.round(radii[axis]), enough);
    if (radius === 0 || !hasArea(inner)) continue;
    const reach = { x: 0, y: 0, [axis]: radius };
    const grown = dilate ? outset(inner, reach.x, reach.y) : outset(inner, -reach.x, -reach.y);
    const read = factory.readWith(source, reach);
    image = factory.image({
      sources: [read],
      bounds: intersection(grown, subregion && axis === 'y' ? subregion : grown),
      reach,
      cost: 5,
      compute: (_, needed) => morphology(read.getData(needed), axis, radius, dilate),
    });
    // Tiles as long as the window keep the cost of a pixel the same at any radius.
    const { tileSize } = factory;
    if (radius * 4 > tileSize)
      image = factory.cached(image, Math.max(tileSize, reach.x * 4), Math.max(tileSize, reach.y * 4));
  }
  return { image, space: input.space, crop: null };
}

export function convolution(setting: Setting, input: Operand, operation: Convolution): Operand {
  const { order, target, edgeMode, bias, weights } = operation;
  const unit = operation.unit ? inPixels(operation.unit, setting.fromUser) : { x: 1, y: 1 };
  const spacing = { x: Math.max(1, Math.round(unit.x)), y: Math.max(1, Math.round(unit.y)) };
  const reach = {
    x: spacing.x * Math.max(target.x, order.x - 1 - target.x),
    y: spacing.y * Math.max(target.y, order.y - 1 - target.y),
  };
  const { image } = withEdges(setting, input, edgeMode, reach);
  const extent = extentOf(input);
  return setting.factory.operand(setting.space, {
    sources: [image],
    bounds: bias > 0 || edgeMode === 'wrap' ? setting.subregion : extent && outset(extent, reach.x, reach.y),
    reach,
    cost: 4 + weights.length * 1.5,
    compute: (area, needed) => convolve(image.getData(needed), area, spacing, operation),
  });
}

export function lighting(setting: Setting, input: Operand, operation: Lighting): Operand {
  const reach = { x: 1, y: 1 };
  const { image } = withEdges(setting, input, 'duplicate', reach);
  const [r, g, b] = [operation.color.r, operation.color.g, operation.color.b].map((channel) =>
    setting.space === 'linear' ? TO_LINEAR[Math.round(channel)] : channel,
  );
  const lit = { ...operation, color: { r, g, b, a: 1 } };
  return setting.factory.operand(setting.space, {
    sources: [image],
    bounds: setting.subregion,
    reach,
    cost: 12 + (operation.specularExponent === null ? 0 : 20) + (operation.light.kind === 'spot' ? 20 : 0),
    compute: (_, needed) => illuminate(image.getData(needed), lit, setting.fromUser),
  });
}

export function displacement(
  setting: Setting,
  [input, map]: readonly Operand[],
  scale: Point,
  channels: Point,
): Operand {
  const { factory } = setting;
  const reach = { x: Math.ceil(Math.abs(scale.x) / 2), y: Math.ceil(Math.abs(scale.y) / 2) };
  const around = (area: Rect): Rect => outset(area, reach.x, reach.y);
  const source = factory.readWith(input.image, reach);
  const pointers = factory.inSpace(map, setting.space).image;
  return factory.operand(input.space, {
    sources: [source, pointers],
    bounds: extentOf(input) && around(source.bounds),
    cost: 4,
    needs: around,
    affects: around,
    compute(area, needed) {
      const filled = intersection(needed, source.bounds) ?? EMPTY_RECT;
      const pixels = factory.meter.measure(filled, 0.5, () => source.getData(filled));
      return displace(pixels, pointers.getData(area), scale, channels.x, channels.y);
    },
  });
}

export function custom(setting: Setting, inputs: readonly Operand[], operation: CustomOperation): Operand {
  const { factory, fromUser, space } = setting;
  const { x, y } = inPixels(operation.reach ?? { x: 0, y: 0 }, fromUser);
  const reach = { x: Math.max(0, Math.ceil(x) || 0), y: Math.max(0, Math.ceil(y) || 0) };
  const sources = inputs.map((input) => factory.readWith(factory.inSpace(input, space).image, reach));
  const grid = { scale: { x: fromUser[0], y: fromUser[3] }, origin: { x: fromUser[4], y: fromUser[5] } };
  return factory.operand(space, {
    sources,
    bounds: setting.subregion,
    reach,
    cost: 10,
    compute(area, needed) {
      const output = new Raster(area);
      operation.apply(
        output,
        sources.map((source) => detached(source.getData(needed))),
        grid,
      );
      // The other kernels count on no channel being greater than alpha.
      const { words, data } = output;
      for (let at = 0; at < words.length; at++) {
        words[at] = packPremultiplied(data[4 * at], data[4 * at + 1], data[4 * at + 2], data[4 * at + 3]);
      }
      return output;
    },
  });
}
