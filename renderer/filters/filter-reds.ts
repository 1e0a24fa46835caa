import { clamp } from '../../core/values.js';
import type { Point } from '../../geometry/matrix.js';
import { containsRect, EMPTY_RECT, intersection, outset, type Rect, rect, rectFromEdges } from '../../geometry/rect.js';
import { AbstractRed } from '../images/abstract-red.js';
import type { CachableRed } from '../images/cachable-red.js';
import type { Raster } from '../images/raster.js';
import { allocateRaster, detached, holding, transparentRaster } from '../images/resident-raster.js';
import { TileCacheRed } from '../images/tile-cache.js';

export const NO_SHIFT: Point = { x: 0, y: 0 };

/** No image reaches further, so that coordinates stay exact. */
const WORLD = rectFromEdges(-(2 ** 30), -(2 ** 30), 2 ** 30, 2 ** 30);

export const withinWorld = (area: Rect | null): Rect => intersection(area, WORLD) ?? EMPTY_RECT;
export const shifted = (area: Rect, by: Point): Rect => rect(area.x + by.x, area.y + by.y, area.width, area.height);

/** Counts what computing pixels costs, and refuses too much. */
export interface Meter {
  /** Runs `compute`, which takes `cost` units of work for each pixel of `area` and holds that many pixels. */
  measure<T>(area: Rect, cost: number, compute: () => T): T;
}

export interface Recipe {
  readonly sources?: readonly CachableRed[];
  readonly bounds: Rect | null;
  /** Units of `limits.filterWork` for each pixel that it reads. One is about 2 ns. */
  readonly cost: number;
  /** How far around a pixel it reads its sources. */
  readonly reach?: Point;
  /** The part of the sources that an area needs, where that is not just `reach` around it. */
  needs?(area: Rect): Rect;
  /** The reverse of `needs`. */
  affects?(area: Rect): Rect;
  /** Gives a new raster of an area inside the bounds. No pixel may depend on which area is asked for. */
  compute(area: Rect, needed: Rect): Raster;
}

/** An image that computes exactly the area that is asked for, by a recipe. */
export class KernelRed extends AbstractRed {
  readonly #meter: Meter;
  readonly #recipe: Recipe;

  constructor(meter: Meter, recipe: Recipe) {
    super({ sources: recipe.sources, bounds: withinWorld(recipe.bounds) });
    this.#meter = meter;
    this.#recipe = recipe;
  }

  override getData(area: Rect = this.bounds): Raster {
    return containsRect(this.bounds, area) ? this.#compute(area) : this.copyData(transparentRaster(area));
  }

  copyData(target: Raster): Raster {
    const area = intersection(target, this.bounds);
    return area ? target.copyFrom(this.#compute(area)) : target;
  }

  override getDependencyRegion(sourceIndex: number, output: Rect): Rect | null {
    const area = intersection(output, this.bounds);
    return intersection(area && this.#needs(area), this.sourceAt(sourceIndex).bounds);
  }

  override getDirtyRegion(sourceIndex: number, input: Rect): Rect | null {
    const area = intersection(input, this.sourceAt(sourceIndex).bounds);
    return intersection(area && (this.#recipe.affects?.(area) ?? this.#around(area)), this.bounds);
  }

  #needs(area: Rect): Rect {
    return this.#recipe.needs?.(area) ?? this.#around(area);
  }

  #around(area: Rect): Rect {
    const { reach = NO_SHIFT } = this.#recipe;
    return outset(area, reach.x, reach.y);
  }

  #compute(area: Rect): Raster {
    const recipe = this.#recipe;
    return this.#meter.measure(this.#around(area), recipe.cost, () => recipe.compute(area, this.#needs(area)));
  }
}

/** Keeps the tiles of a step. They outlive the pass, so they lie outside the rasteriser's memory. */
export class KeptRed extends TileCacheRed {
  override getData(area: Rect = this.bounds): Raster {
    return this.copyData(containsRect(this.bounds, area) ? allocateRaster(area) : transparentRaster(area));
  }

  protected override computeTile(bounds: Rect): Raster {
    return holding(() => detached(super.computeTile(bounds)));
  }
}

/** A part of an image, moved by whole pixels. */
export function windowOn(meter: Meter, source: CachableRed, bounds: Rect | null, by: Point = NO_SHIFT): CachableRed {
  if (by === NO_SHIFT && bounds && containsRect(bounds, source.bounds)) return source;
  return new KernelRed(meter, {
    sources: [source],
    bounds: intersection(bounds, shifted(source.bounds, by)),
    cost: 0.25,
    needs: (area) => shifted(area, { x: -by.x, y: -by.y }),
    affects: (area) => shifted(area, by),
    compute: (_, needed) => source.getData(needed).movedBy(by.x, by.y),
  });
}

/** The part of an image inside `edges`, continued over `bounds` by repeating it or its outermost pixels. */
export function extend(
  meter: Meter,
  source: CachableRed,
  edges: Rect,
  mode: 'duplicate' | 'wrap',
  bounds: Rect,
): CachableRed {
  /** For a run of columns or rows, the one that each shows; cut where a short run wraps round. */
  const runsOf = (start: number, count: number, low: number, size: number): { start: number; shown: number[] }[] => {
    const shown = Array.from({ length: count }, (_, at) =>
      mode === 'wrap' ? low + ((((start + at - low) % size) + size) % size) : clamp(start + at, low, low + size - 1),
    );
    const cut = mode === 'wrap' && count < size ? shown.indexOf(low) : 0;
    if (cut <= 0) return [{ start, shown }];
    return [
      { start, shown: shown.slice(0, cut) },
      { start: start + cut, shown: shown.slice(cut) },
    ];
  };
  const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b));
  const most = (values: number[]): number => values.reduce((a, b) => Math.max(a, b));
  return new KernelRed(meter, {
    sources: [source],
    bounds: edges.width > 0 && edges.height > 0 ? bounds : null,
    cost: 1,
    needs: () => edges,
    affects: () => bounds,
    compute(area) {
      if (containsRect(edges, area)) return source.getData(area);
      const output = allocateRaster(area);
      for (const { start: top, shown: rows } of runsOf(area.y, area.height, edges.y, edges.height)) {
        for (const { start: left, shown: columns } of runsOf(area.x, area.width, edges.x, edges.width)) {
          const part = source.getData(rectFromEdges(least(columns), least(rows), most(columns) + 1, most(rows) + 1));
          for (const [y, row] of rows.entries()) {
            const [read, write] = [part.indexOf(0, row), output.indexOf(left, top + y)];
            for (let x = 0; x < columns.length; x++) output.words[write + x] = part.words[read + columns[x]];
          }
        }
      }
      return output;
    },
  });
}

/** Cuts an area into parts of at most this size. */
export function* partsOf(area: Rect, width: number, height: number): Generator<Rect> {
  const [right, bottom] = [area.x + area.width, area.y + area.height];
  for (let y = area.y; y < bottom; y += height) {
    for (let x = area.x; x < right; x += width)
      yield rect(x, y, Math.min(width, right - x), Math.min(height, bottom - y));
  }
}
