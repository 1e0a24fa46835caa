import type { Point } from '../../geometry/matrix.js';
import { hasArea, intersection, outset, type Rect } from '../../geometry/rect.js';
import type { CachableRed } from '../images/cachable-red.js';
import { NO_SHIFT, partsOf } from './filter-reds.js';
import { gaussianBlur, gaussianWeights } from './kernels/gaussian.js';
import { BlockAverage, WIDEST_PART } from './kernels/resample.js';
import type { Operand } from './operand.js';
import { type OperandFactory, scaledRect } from './operand-factory.js';

/** A blur this wide has spread any picture to nothing. */
const WIDEST = 1e6;
/** Any drawing may be painted with this many pixels across a coarse one: its seams and hairlines no longer show. */
const OVERSAMPLING = 3;
const SMALLEST_TILE = 32;

/** How many pixels can become one, with enough of the blur left to hide that. */
function factorFor(deviation: number): number {
  return deviation < 3.5 ? 1 : Math.max(2, Math.floor(deviation / 3));
}

/** Splits a factor into what is gained by painting coarsely and what by averaging pixels. */
function split(factor: number, { repaint, safeFactor = 1 }: Operand): [number, number] {
  const painted = repaint
    ? Math.min(factor, Math.max(1, Math.floor(safeFactor), Math.floor(factor / OVERSAMPLING)))
    : 1;
  return [painted, Math.floor(factor / painted)];
}

/** A Gaussian blur, in pixels. A wide one works on a reduced image, so that it costs no more than a narrow one. */
export function blur(factory: OperandFactory, input: Operand, deviation: Point): Operand {
  const [x, y] = [Math.min(deviation.x, WIDEST), Math.min(deviation.y, WIDEST)];
  const [[paintedX, averagedX], [paintedY, averagedY]] = [split(factorFor(x), input), split(factorFor(y), input)];
  const factor = { x: paintedX * averagedX, y: paintedY * averagedY };
  // Averaging and enlarging blur a little themselves: by a variance of a quarter of a coarse pixel.
  const weightsFor = (wanted: number, by: number): Int32Array =>
    gaussianWeights(Math.sqrt((wanted / by) ** 2 - (by > 1 ? 0.25 : 0)));
  const [across, down] = [weightsFor(x, factor.x), weightsFor(y, factor.y)];
  const reach = { x: across.length - 1, y: down.length - 1 };
  if (reach.x + reach.y === 0) return input;

  const view = { factor: { x: paintedX, y: paintedY }, shift: NO_SHIFT, crop: null };
  const painted = paintedX * paintedY > 1 && input.repaint ? input.repaint(view) : input.image;
  const source = averagedX * averagedY > 1 ? reduced(factory, painted, { x: averagedX, y: averagedY }) : painted;
  const image = factory.image({
    sources: [source],
    bounds: hasArea(source.bounds) ? outset(source.bounds, reach.x, reach.y) : null,
    reach,
    cost: 3,
    compute: (_, needed) => gaussianBlur(source.getData(needed), across, down),
  });
  if (factor.x * factor.y === 1) return { image, space: input.space, crop: null };
  return factory.enlarged({ image: factory.cached(image, factory.tileSize / 2), factor, shift: NO_SHIFT }, input.space);
}

function reduced(factory: OperandFactory, source: CachableRed, block: Point): CachableRed {
  const affects = (area: Rect): Rect => scaledRect(area, 1 / block.x, 1 / block.y);
  const image = factory.image({
    sources: [source],
    bounds: hasArea(source.bounds) ? outset(affects(source.bounds), 1) : null,
    cost: 3,
    needs: (area) => scaledRect(area, block.x, block.y),
    affects,
    compute(area, needed) {
      const average = new BlockAverage(area, block);
      const filled = intersection(needed, source.bounds);
      for (const part of filled ? partsOf(filled, WIDEST_PART, WIDEST_PART) : []) {
        factory.meter.measure(part, 1, () => average.add(source.getData(part)));
      }
      return average.finish();
    },
  });
  const side = (by: number): number => Math.max(SMALLEST_TILE, Math.floor(factory.tileSize / by));
  return factory.cached(image, side(block.x), side(block.y));
}
