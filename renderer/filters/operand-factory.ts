import type { Point } from '../../geometry/matrix.js';
import { EMPTY_RECT, intersection, outset, type Rect, roundOut, transformRect } from '../../geometry/rect.js';
import type { CachableRed } from '../images/cachable-red.js';
import { Raster } from '../images/raster.js';
import { type TileCache, TileCacheRed } from '../images/tile-cache.js';
import {
  KeptRed,
  KernelRed,
  type Meter,
  NO_SHIFT,
  type Recipe,
  shifted,
  windowOn,
  withinWorld,
} from './filter-reds.js';
import { type PixelMap, transfer } from './kernels/color.js';
import { TO_LINEAR, TO_SRGB } from './kernels/pixels.js';
import { enlarge } from './kernels/resample.js';
import { type Coarse, type ColorSpace, type Operand, withImage } from './operand.js';

const CONVERSIONS = {
  linear: transfer([TO_LINEAR, TO_LINEAR, TO_LINEAR]),
  srgb: transfer([TO_SRGB, TO_SRGB, TO_SRGB]),
};
const LONGEST_TILE = 4096;

export const scaledRect = (area: Rect, x: number, y: number): Rect => roundOut(transformRect([x, 0, 0, y, 0, 0], area));

/** Makes and changes the operands of one filter on one node. Nothing is computed until pixels are asked for. */
export class OperandFactory {
  readonly meter: Meter;
  readonly tileSize: number;
  readonly nothing: Operand;
  readonly #cache: TileCache;
  readonly #cached = new Map<CachableRed, TileCacheRed>();

  constructor(meter: Meter, cache: TileCache, tileSize: number) {
    this.meter = meter;
    this.tileSize = tileSize;
    this.#cache = cache;
    const image = this.image({ bounds: null, cost: 0, compute: (area) => new Raster(area) });
    this.nothing = { image, space: 'black', crop: EMPTY_RECT };
  }

  image(recipe: Recipe): CachableRed {
    return new KernelRed(this.meter, recipe);
  }

  operand(space: ColorSpace, recipe: Recipe): Operand {
    return { image: this.image(recipe), space, crop: null };
  }

  /** Keeps an image's tiles, which are of this size unless it is already kept. */
  cached(image: CachableRed, width: number = this.tileSize, height: number = width): TileCacheRed {
    if (image instanceof TileCacheRed) return image;
    const side = (length: number): number => Math.min(LONGEST_TILE, Math.ceil(length));
    const grid = { tileWidth: side(width), tileHeight: side(height), tileGridXOffset: 0, tileGridYOffset: 0 };
    const kept = this.#cached.get(image) ?? new KeptRed(image, this.#cache, grid);
    this.#cached.set(image, kept);
    return kept;
  }

  /** An image for a step that reads this far around each pixel: where neighbours would overlap much, it is kept. */
  readWith(image: CachableRed, reach: Point): CachableRed {
    return Math.max(reach.x, reach.y) * 8 > this.tileSize ? this.cached(image) : image;
  }

  /** The images whose tiles are kept. */
  get keptImages(): Iterable<TileCacheRed> {
    return this.#cached.values();
  }

  /** Frees the tiles. */
  dispose(): void {
    for (const kept of this.#cached.values()) this.#cache.forget(kept);
  }

  crop(operand: Operand, area: Rect | null): Operand {
    if (!area || operand === this.nothing) return operand;
    const { repaint } = operand;
    const cut = (crop: Rect | null, by: Rect): Rect => intersection(crop ?? by, by) ?? EMPTY_RECT;
    return withImage(
      operand,
      windowOn(this.meter, operand.image, area),
      cut(operand.crop, area),
      repaint &&
        ((view) =>
          repaint({ factor: view.factor, shift: view.shift, crop: cut(view.crop, shifted(area, view.shift)) })),
    );
  }

  move(operand: Operand, by: Point): Operand {
    if (operand === this.nothing || (by.x === 0 && by.y === 0)) return operand;
    const { image, space, crop, coarse, repaint, safeFactor } = operand;
    const further = ({ x, y }: Point): Point => ({ x: x + by.x, y: y + by.y });
    return {
      image: windowOn(this.meter, image, shifted(image.bounds, by), by),
      space,
      crop: crop && shifted(crop, by),
      coarse: coarse && { ...coarse, shift: further(coarse.shift) },
      repaint: repaint && ((view) => repaint({ ...view, shift: further(view.shift) })),
      safeFactor,
    };
  }

  /** Changes each pixel by itself. With `everywhere`, transparent ones can gain colour in that area. */
  map(operand: Operand, space: ColorSpace, change: PixelMap, everywhere?: Rect | null): Operand {
    return { image: this.#mapImage(operand.image, change, everywhere), space, crop: null };
  }

  /** Like `map`, for a change so mild that it may as well come before an enlargement or after a reduction. */
  mapGently(operand: Operand, space: ColorSpace, change: PixelMap): Operand {
    if (operand === this.nothing) return operand;
    const { coarse, crop, repaint, safeFactor } = operand;
    if (coarse)
      return this.crop(this.enlarged({ ...coarse, image: this.#mapImage(coarse.image, change) }, space), crop);
    const image = this.#mapImage(operand.image, change);
    return { image, space, crop, repaint: repaint && ((view) => this.#mapImage(repaint(view), change)), safeFactor };
  }

  inSpace(operand: Operand, space: 'srgb' | 'linear'): Operand {
    if (operand.space === space || operand.space === 'black') return operand;
    return this.mapGently(operand, space, CONVERSIONS[space]);
  }

  enlarged(coarse: Coarse, space: ColorSpace): Operand {
    const { image, factor, shift } = coarse;
    const back = shift === NO_SHIFT ? shift : { x: -shift.x, y: -shift.y };
    const affects = (area: Rect): Rect => withinWorld(shifted(scaledRect(outset(area, 1), factor.x, factor.y), shift));
    const fine = this.operand(space, {
      sources: [image],
      bounds: affects(image.bounds),
      cost: 1,
      needs: (area) => outset(scaledRect(shifted(area, back), 1 / factor.x, 1 / factor.y), 1),
      affects,
      compute: (area, needed) => enlarge(image.getData(needed), factor, shift, area),
    });
    return { ...fine, coarse };
  }

  #mapImage(source: CachableRed, change: PixelMap, everywhere?: Rect | null): CachableRed {
    return this.image({
      sources: [source],
      bounds: everywhere ?? source.bounds,
      cost: 1.5,
      compute(area) {
        return change(source.getData(area));
      },
    });
  }
}
