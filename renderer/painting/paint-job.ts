import type { Budget } from '../../core/budget.js';
import { type Rect, rect } from '../../geometry/rect.js';
import type { FilterResults } from '../filters/filter-results.js';
import type { RenderingHints } from '../rendering-hints.js';
import type { GraphicsBackend, Surface } from '../surface.js';
import type { PatternTiles } from './pattern-tiles.js';
import type { Route } from './route.js';

/** Anti-aliasing and hairlines reach this many pixels past a node's bounds. */
export const PIXEL_MARGIN = 2;

/** Layer sizes are rounded up to this, so that the pool finds a canvas that fits. */
const LAYER_STEP = 32;

/** For `limits.paintedNodes`, a layer counts as this many nodes, and one more for each so many pixels. */
const LAYER_NODES = 8;
const PIXELS_A_NODE = 2048;

/** A surface only records what is drawn. After this many pixels it is made to catch up, in sight of the time limit. */
const MOST_DEFERRED = 32 * 2 ** 20;

/** Where to paint: a surface, and the whole pixels of it that matter. */
export interface Target {
  readonly surface: Surface;
  readonly area: Rect;
}

export interface PaintSettings {
  readonly backend: GraphicsBackend;
  readonly hints: RenderingHints;
  readonly budget: Budget;
  readonly patterns: PatternTiles;
  readonly filters: FilterResults;
  /** To paint one node alone: for each group above it, the only child to paint. */
  readonly route?: Route;
  /**
   * Whether a pixel must come out the same whatever happens elsewhere in the scene. Rounding depends on a layer's
   * origin, so each layer then covers its whole parent surface rather than just its content.
   */
  readonly repeatable: boolean;
}

/** The state of one pass over a scene. */
export class PaintJob {
  readonly settings: PaintSettings;
  #layerPixels = 0;
  #paintedNodes = 0;
  readonly #deferred = new Map<Surface, number>();

  constructor(settings: PaintSettings) {
    this.settings = settings;
  }

  countNodes(count: number): void {
    this.#paintedNodes += count;
    this.settings.budget.check('paintedNodes', this.#paintedNodes);
    this.settings.budget.tick();
  }

  /** Counts a pass over these pixels as the nodes that would take as long. */
  countPixels({ width, height }: Rect): void {
    this.countNodes(LAYER_NODES + (width * height) / PIXELS_A_NODE);
  }

  /** Notes that so many pixels were drawn on a surface. */
  noteDrawn(surface: Surface, pixels: number): void {
    const deferred = (this.#deferred.get(surface) ?? 0) + pixels;
    this.#deferred.set(surface, deferred > MOST_DEFERRED ? 0 : deferred);
    if (deferred <= MOST_DEFERRED) return;
    surface.readPixels(rect(surface.bounds.x, surface.bounds.y, 1, 1));
    this.settings.budget.checkpoint();
  }

  /** Bounds for a surface that holds `area`. */
  layerBoundsFor(area: Rect): Rect {
    const roundUp = (length: number): number => Math.ceil(length / LAYER_STEP) * LAYER_STEP;
    return rect(area.x, area.y, roundUp(area.width), roundUp(area.height));
  }

  /** Lends `use` a transparent layer over `area` of the parent. */
  withLayer<T>(parent: Target, area: Rect, use: (layer: Target) => T): T {
    const bounds = this.settings.repeatable ? parent.surface.bounds : this.layerBoundsFor(area);
    return this.withSurface(bounds, (surface) => use({ surface, area }));
  }

  /** Lends `use` a transparent surface, counted against the limit on layers. */
  withSurface<T>(bounds: Rect, use: (surface: Surface) => T): T {
    const pixels = bounds.width * bounds.height;
    this.settings.budget.check('layerPixels', this.#layerPixels + pixels);
    this.settings.budget.checkpoint();
    this.countPixels(bounds);
    const surface = this.settings.backend.createSurface(bounds);
    this.#layerPixels += pixels;
    try {
      return use(surface);
    } finally {
      this.#layerPixels -= pixels;
      this.#deferred.delete(surface);
      surface.release();
    }
  }
}
