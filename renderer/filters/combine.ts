import { hasArea, intersection, type Rect, union } from '../../geometry/rect.js';
import type { CompositeOperator } from '../../gvt/filter/operations.js';
import { Raster } from '../images/raster.js';
import { discard } from '../images/resident-raster.js';
import { COMPOSITES, type Combine, over, overInLinearLight } from './kernels/composite.js';
import type { ColorSpace, Operand } from './operand.js';
import type { OperandFactory } from './operand-factory.js';

/** A merge of more layers than this is computed rather than drawn layer by layer. */
const TALLEST_STACK = 8;

export const extentOf = ({ image }: Operand): Rect | null => (hasArea(image.bounds) ? image.bounds : null);

function spaceOf(operands: readonly Operand[], space: ColorSpace): ColorSpace {
  return operands.every((operand) => operand.space === 'black') ? 'black' : space;
}

/** Operands that give this one when they are drawn in order. */
export function layersOf(factory: OperandFactory, operand: Operand): Operand[] {
  return operand.stack?.map((layer) => factory.crop(layer, operand.crop)) ?? [operand];
}

/** Lays each operand over the one before. */
export function merge(factory: OperandFactory, operands: readonly Operand[], linear: boolean): Operand {
  const shown = operands.filter((operand) => operand !== factory.nothing);
  if (shown.length < 2) return shown[0] ?? factory.nothing;
  const staysLinear = linear && shown.every(({ space }) => space !== 'srgb');
  const layers = staysLinear ? shown : shown.map((operand) => factory.inSpace(operand, 'srgb'));
  const lay = linear && !staysLinear ? overInLinearLight : over;
  const merged = factory.operand(spaceOf(layers, staysLinear ? 'linear' : 'srgb'), {
    sources: layers.map(({ image }) => image),
    bounds: layers.map(extentOf).reduce(union),
    cost: (layers.length - 1) * (linear ? 4 : 1.5),
    compute(area) {
      let result: Raster | undefined;
      for (const { image } of layers) {
        if (!intersection(area, image.bounds)) continue;
        const next = image.getData(area);
        const below = result;
        result = below ? lay(next, below) : next;
        if (below) discard(below);
      }
      return result ?? new Raster(area);
    },
  });
  if (linear || layers.length > TALLEST_STACK) return merged;
  const stack = layers.flatMap((layer) => layersOf(factory, layer));
  return stack.length > TALLEST_STACK ? merged : { ...merged, stack };
}

/** Combines two operands pixel by pixel, in a colour space. Outside `bounds` the result is transparent. */
export function combine(
  factory: OperandFactory,
  operands: readonly Operand[],
  space: 'srgb' | 'linear',
  kernel: { readonly apply: Combine; readonly cost: number; readonly bounds: Rect | null },
): Operand {
  const [top, bottom] = operands.map((operand) => factory.inSpace(operand, space).image);
  return factory.operand(space, {
    sources: [top, bottom],
    bounds: kernel.bounds,
    cost: kernel.cost,
    compute: (area) => kernel.apply(top.getData(area), bottom.getData(area)),
  });
}

export function composite(
  factory: OperandFactory,
  [top, bottom]: readonly Operand[],
  operator: CompositeOperator,
  space: 'srgb' | 'linear',
): Operand {
  const apply = COMPOSITES[operator];
  if (operator !== 'in' && operator !== 'out') {
    const bounds = operator === 'atop' ? extentOf(bottom) : union(extentOf(top), extentOf(bottom));
    return combine(factory, [top, bottom], space, { apply, cost: 4, bounds });
  }
  // Only the alpha of the lower one counts, so no colour has to be converted.
  const bounds = operator === 'in' ? intersection(extentOf(top), extentOf(bottom)) : extentOf(top);
  const asIs = [top, bottom].map((operand) => ({ ...operand, space }));
  return { ...combine(factory, asIs, space, { apply, cost: 1.5, bounds }), space: top.space };
}
