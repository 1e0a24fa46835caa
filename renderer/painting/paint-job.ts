import type { Budget } from '../../core/budget.js';
import type { Matrix } from '../../geometry/matrix.js';
import { outset, type Rect, roundOut, transformRect } from '../../geometry/rect.js';
import type { Canvas, CanvasSource } from '../../raster/canvas.js';
import type { DisplayList } from '../display-list/display-list.js';
import type { FilterResults } from '../filters/filter-results.js';
import type { RenderingHints } from '../rendering-hints.js';
import type { KeptLayers } from './kept-layers.js';
import type { PatternTiles } from './pattern-tiles.js';

/** A filter's own pixels, and the hairlines of a host's surface, reach this many pixels past a node's bounds. */
export const PIXEL_MARGIN = 2;

/** For `limits.paintedNodes`, a layer counts as this many nodes, and one more for each so many pixels. */
const LAYER_NODES = 8;
const PIXELS_A_NODE = 2048;

/** Where to paint: a canvas, and the whole pixels of it that matter. */
export interface Target {
  readonly canvas: Canvas;
  readonly area: Rect;
}

export interface PaintSettings {
  readonly list: DisplayList;
  readonly canvases: CanvasSource;
  readonly hints: RenderingHints;
  readonly budget: Budget;
  readonly patterns: PatternTiles;
  readonly filters: FilterResults;
  /** There only where the scene is tracked, and so will be painted again. */
  readonly layers: KeptLayers | null;
}

/** The device pixels that painting inside `bounds` can touch. */
export function pixelsOf(bounds: Rect | null, matrix: Matrix): Rect | null {
  return bounds && roundOut(outset(transformRect(matrix, bounds), PIXEL_MARGIN));
}

/** The state of one pass over a scene. */
export class PaintJob {
  readonly settings: PaintSettings;
  paintedNodes = 0;
  readonly #mostNodes: number;
  #layerPixels = 0;

  constructor(settings: PaintSettings) {
    this.settings = settings;
    this.#mostNodes = settings.budget.limits.paintedNodes;
  }

  countNodes(count: number): void {
    this.paintedNodes += count;
    if (this.paintedNodes > this.#mostNodes) this.settings.budget.exceed('paintedNodes');
    this.settings.budget.tick();
  }

  /** A painted canvas, which is the caller's to release. */
  paintCanvas(area: Rect, paint: (target: Target) => void): Canvas {
    const pixels = area.width * area.height;
    this.settings.budget.check('layerPixels', this.#layerPixels + pixels);
    this.countNodes(LAYER_NODES + pixels / PIXELS_A_NODE);
    const canvas = this.settings.canvases.createCanvas(area);
    this.#layerPixels += pixels;
    try {
      paint({ canvas, area });
      return canvas;
    } catch (error) {
      canvas.release();
      throw error;
    } finally {
      this.#layerPixels -= pixels;
    }
  }

  /** Lends `use` a transparent canvas. */
  withLayer<T>(area: Rect, use: (layer: Target) => T): T {
    let result: T | undefined;
    this.paintCanvas(area, (layer) => {
      result = use(layer);
    }).release();
    return result as T;
  }
}
