import { sameValue } from '../../core/values.js';
import type { Point } from '../../geometry/matrix.js';
import { intersection, outset, type Rect, rect, union } from '../../geometry/rect.js';
import type { FilterStep, Operation } from './operations.js';

/** Past this many deviations a blur is less than half a level of 255, at any resolution. */
const BLUR_REACH = 4;
/** What anti-aliasing and snapping to pixels can add to the reach of one step, in pixels. */
const ROUNDING = 2;
const NO_REACH: Point = { x: 0, y: 0 };

/** A list of steps, of which the last gives the result. All rectangles are in the space of the filtered node. */
export class Filter {
  readonly steps: readonly FilterStep[];

  constructor(steps: readonly FilterStep[]) {
    this.steps = steps;
  }

  equals(other: Filter): boolean {
    return sameValue(this.steps, other.steps);
  }

  /** Holds the result at any resolution, given where the source is. */
  regionFor(source: Rect | null): Rect | null {
    return this.#follow(
      ({ operation, subregion }, inputs) =>
        subregion ?? (operation.kind === 'source' ? source : spread(operation, inputs, NO_REACH)),
    );
  }

  /** Where the result can be anything but transparent. `pixel` is the size of one of the filter's pixels. */
  outputBounds(source: Rect | null, pixel: Point = NO_REACH): Rect | null {
    return this.#follow((step, inputs) =>
      paintsByItself(step.operation) ? (step.subregion ?? inputs) : carry(step, inputs, source, pixel),
    );
  }

  /** Where the result can change when the source changes inside `changed`. */
  dirtyRegion(changed: Rect, pixel: Point = NO_REACH): Rect | null {
    return this.#follow((step, inputs) => carry(step, inputs, changed, pixel));
  }

  #follow(through: (step: FilterStep, inputs: Rect | null) => Rect | null): Rect | null {
    const results: (Rect | null)[] = [];
    for (const step of this.steps) {
      const inputs = step.operation.inputs.reduce<Rect | null>((all, index) => union(all, results[index]), null);
      results.push(through(step, inputs));
    }
    return results.at(-1) ?? null;
  }
}

/** Whether it can give colour where all its inputs are transparent. */
export function paintsByItself(operation: Operation): boolean {
  switch (operation.kind) {
    case 'flood':
      return operation.color.a > 0;
    case 'color-matrix':
      return operation.matrix[19] > 0;
    case 'transfer':
      return (operation.tables[3]?.[0] ?? 0) > 0;
    case 'arithmetic':
      return operation.k[3] > 0;
    case 'convolve':
      return operation.bias > 0 && !operation.preserveAlpha;
    default:
      return ['background', 'paint', 'image', 'lighting', 'turbulence', 'custom'].includes(operation.kind);
  }
}

/** The part of a step's result that a part of its inputs, or of the source, has a say in. */
function carry(
  { operation, subregion }: FilterStep,
  inputs: Rect | null,
  source: Rect | null,
  pixel: Point,
): Rect | null {
  const from = operation.kind === 'source' ? source : inputs;
  if (!from) return null;
  if (operation.kind === 'tile' || ('edgeMode' in operation && operation.edgeMode === 'wrap')) return subregion;
  const reached = spread(operation, from, pixel);
  const slack = (area: Rect): Rect => outset(area, ROUNDING * pixel.x, ROUNDING * pixel.y);
  const rounded = operation.kind === 'source' ? slack(from) : reached;
  return subregion ? intersection(rounded, slack(subregion)) : rounded;
}

function spread(operation: Operation, area: Rect | null, pixel: Point): Rect | null {
  const reach = reachOf(operation, pixel);
  if (!area || !reach) return area;
  const { x, y } = operation.kind === 'offset' ? operation.by : NO_REACH;
  const moved = rect(area.x + x, area.y + y, area.width, area.height);
  return outset(moved, reach.x + ROUNDING * pixel.x, reach.y + ROUNDING * pixel.y);
}

function reachOf(operation: Operation, pixel: Point): Point | null {
  switch (operation.kind) {
    case 'blur':
      return { x: operation.deviation.x * BLUR_REACH, y: operation.deviation.y * BLUR_REACH };
    case 'morphology':
      return operation.radius;
    case 'displace':
      return { x: Math.abs(operation.scale.x) / 2, y: Math.abs(operation.scale.y) / 2 };
    case 'convolve': {
      const { order, unit } = operation;
      return { x: order.x * (pixel.x + (unit?.x ?? 0)), y: order.y * (pixel.y + (unit?.y ?? 0)) };
    }
    case 'custom':
      return operation.reach ?? NO_REACH;
    case 'offset':
    case 'lighting':
      return NO_REACH;
    default:
      return null;
  }
}
