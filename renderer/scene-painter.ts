import type { Bitmap } from '../core/bitmap.js';
import type { Budget } from '../core/budget.js';
import type { Color } from '../core/color.js';
import { IDENTITY, type Matrix, type Point } from '../geometry/matrix.js';
import { intersection, type Rect } from '../geometry/rect.js';
import { rectPath } from '../geometry/shapes.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { colorPaint } from '../gvt/paint.js';
import { RootGraphicsNode } from '../gvt/root-graphics-node.js';
import { type Canvas, type CanvasSource, figureOf } from '../raster/canvas.js';
import { drawWithin, trimMemory } from '../raster/engine.js';
import { rasterBackend } from '../raster/rasteriser.js';
import type { GraphicsBackend } from '../raster/surface.js';
import { areaOf, boundsOf } from './dirty-regions.js';
import { DisplayList } from './display-list/display-list.js';
import { routeTo } from './display-list/route.js';
import { partsOf } from './filters/filter-reds.js';
import { FilterResults } from './filters/filter-results.js';
import { canvasesOf } from './host-canvas.js';
import { forgetArea } from './painting/forget-area.js';
import { KeptLayers } from './painting/kept-layers.js';
import { PaintJob, type Target } from './painting/paint-job.js';
import { PatternTiles } from './painting/pattern-tiles.js';
import { playNode } from './painting/play.js';
import { DEFAULT_RENDERING_HINTS, type RenderingHints } from './rendering-hints.js';

/** A larger region is painted in strips, so that the rasteriser's memory stays small. */
const MOST_PIXELS = 8 * 2 ** 20;
/** Setting out to paint a region takes as long as painting this many nodes, and so do this many pixels. */
const NODES_A_REGION = 10;
const PIXELS_A_NODE = 1500;

/** How the scene lies on the device. */
export interface View {
  readonly matrix: Matrix;
  /** The scene is confined to these pixels. */
  readonly frame: Rect | null;
  readonly background: Color | null;
}

/** Paints regions of a scene, and holds what is kept between them. */
export class ScenePainter {
  readonly filters: FilterResults;
  /** Whether a pixel is the same in whatever region it is painted, which a host's backend does not promise. */
  readonly isExact: boolean;
  tree: GraphicsNode | null = null;
  solo: GraphicsNode | null = null;
  view: View = { matrix: IDENTITY, frame: null, background: null };
  hints: RenderingHints = DEFAULT_RENDERING_HINTS;
  readonly #budget: Budget;
  readonly #canvases: CanvasSource;
  readonly #patterns = new PatternTiles();
  readonly #layers: KeptLayers | null;
  /** How many nodes a pixel took, when most of the scene was last painted. */
  #density = 0;

  /** With `keepsResults`, the caller has to flush what no revision tells of. */
  constructor(backend: GraphicsBackend, budget: Budget, keepsResults: boolean) {
    this.#budget = budget;
    this.#canvases = canvasesOf(backend, keepsResults);
    this.#layers = keepsResults ? new KeptLayers() : null;
    this.filters = new FilterResults(budget, keepsResults);
    this.isExact = backend === rasterBackend;
  }

  /** Starts counting `limits.filterWork` anew. */
  startPass(): void {
    if (!this.#layers) this.filters.clear();
    this.filters.restart();
  }

  /** One region in place of many, where painting what lies between them is cheaper than setting out for each. */
  cheapestCover(regions: readonly Rect[]): readonly Rect[] {
    if (regions.length < 2) return regions;
    const bounds = boundsOf(regions);
    const between = areaOf(bounds) - regions.reduce((sum, region) => sum + areaOf(region), 0);
    return between * (this.#density + 1 / PIXELS_A_NODE) < (regions.length - 1) * NODES_A_REGION ? [bounds] : regions;
  }

  /** Paints regions of the device into a bitmap whose corner is at `corner`. */
  paint(regions: readonly Rect[], bitmap: Bitmap, corner: Point): void {
    const finished: Canvas[] = [];
    let waitingPixels = 0;
    const copyOut = (): void => {
      for (const canvas of finished) canvas.copyTo(bitmap, corner);
      for (const canvas of finished.splice(0)) canvas.release();
      waitingPixels = 0;
    };
    this.play((job) => {
      try {
        for (const region of regions) {
          for (const strip of partsOf(region, region.width, Math.ceil(this.#mostPixels / region.width))) {
            const before = job.paintedNodes;
            finished.push(job.paintCanvas(strip, (target) => this.#paintScene(job, target)));
            if (areaOf(strip) * 2 > bitmap.width * bitmap.height)
              this.#density = (job.paintedNodes - before) / areaOf(strip);
            waitingPixels += areaOf(strip);
            if (waitingPixels >= MOST_PIXELS) copyOut();
          }
        }
        copyOut();
      } finally {
        for (const canvas of finished) canvas.release();
      }
    });
  }

  /** Runs one pass under the budget. If it fails, some of what was kept in it may never have been drawn. */
  play<T>(pass: (job: PaintJob) => T): T {
    const job = new PaintJob({
      list: new DisplayList(this.#layers !== null, routeTo(this.solo, this.tree)),
      canvases: this.#canvases,
      hints: this.hints,
      budget: this.#budget,
      patterns: this.#patterns,
      filters: this.filters,
      layers: this.#layers,
    });
    try {
      return this.#budget.step(() => drawWithin(this.#budget, () => pass(job)));
    } catch (error) {
      this.#patterns.clear();
      this.#layers?.clear();
      throw error;
    }
  }

  /** Drops what was kept for an area of the device, or for all of it. */
  forget(area?: Rect): void {
    const caches = { layers: this.#layers, filters: this.filters, patterns: this.#patterns };
    if (area) {
      if (this.tree) forgetArea(caches, this.tree, this.view.matrix, area);
      return;
    }
    for (const cache of Object.values(caches)) cache?.clear();
    this.#canvases.forget();
  }

  dispose(): void {
    this.forget();
    trimMemory();
  }

  /** A view has always fitted many layers within the limit, whatever its size. */
  get #mostPixels(): number {
    return this.#layers ? Math.min(MOST_PIXELS, Math.max(this.#budget.limits.layerPixels / 16, 2 ** 14)) : MOST_PIXELS;
  }

  #paintScene(job: PaintJob, { canvas, area: region }: Target): void {
    const { tree, view } = this;
    const fill = (color: Color | null): void => {
      if (color) canvas.draw(figureOf(rectPath(region), 'nonzero'), IDENTITY, colorPaint(color), 1, false);
    };
    fill(view.background);
    fill(tree instanceof RootGraphicsNode && !this.solo ? tree.background : null);
    const area = view.frame ? intersection(region, view.frame) : region;
    if (tree && area) {
      if (areaOf(area) < areaOf(region)) canvas.confine(area);
      playNode(job, { canvas, area }, tree, view.matrix);
    }
    canvas.finish();
  }
}
