import type { Matrix, Point } from '../geometry/matrix.js';
import type { FillRule, Path } from '../geometry/path.js';
import type { Pen } from '../geometry/pen.js';
import type { Rect } from '../geometry/rect.js';
import type { RasterImage } from '../gvt/image-node.js';
import { type CanvasSource, figureOf } from './canvas.js';
import { CoverageStore } from './coverage-store.js';
import { currentQueue } from './engine.js';
import { ImageTextures } from './image-textures.js';
import { Keeper } from './kept-memory.js';
import { type CanvasStores, RasterCanvas } from './raster-canvas.js';
import { forgetLastPath, type Outlining } from './shape-command.js';
import type { Compositing, GraphicsBackend, Ink, Surface } from './surface.js';

/** The rasteriser, for one renderer. With `keepsCoverage` it keeps that of the figures that are drawn again. */
export class Rasteriser implements CanvasSource {
  readonly #keeper = new Keeper();
  readonly #stores: CanvasStores;

  constructor(keepsCoverage = false) {
    const keeper = this.#keeper;
    this.#stores = { images: new ImageTextures(keeper), coverage: keepsCoverage ? new CoverageStore(keeper) : null };
  }

  createCanvas(bounds: Rect): RasterCanvas {
    return new RasterCanvas(currentQueue(), this.#stores, bounds);
  }

  forget(): void {
    this.#keeper.clear();
    forgetLastPath();
  }
}

/** The rasteriser behind the interface that hosts implement, for those that wrap it. */
class RasterSurface implements Surface {
  readonly bounds: Rect;
  readonly #canvas: RasterCanvas;
  #isReleased = false;

  constructor(canvas: RasterCanvas) {
    this.#canvas = canvas;
    this.bounds = canvas.bounds;
  }

  /** A host's wrapper may be a proxy, or have this object as its prototype, and private fields follow neither. */
  readonly canvas = (): RasterCanvas => this.#canvas;
  readonly save = (): void => this.#canvas.save();
  readonly restore = (): void => this.#canvas.restore();
  readonly clip = (path: Path, rule: FillRule, matrix: Matrix, antialias: boolean): void =>
    this.#canvas.clip(path, rule, matrix, antialias);
  readonly fill = (path: Path, rule: FillRule, matrix: Matrix, ink: Ink): void => this.#draw(path, rule, matrix, ink);
  readonly stroke = (path: Path, pen: Pen, matrix: Matrix, ink: Ink): void => this.#draw(path, pen, matrix, ink);
  readonly drawImage = (image: RasterImage, matrix: Matrix, opacity: number, smooth: boolean): void =>
    this.#canvas.drawImage(image, matrix, opacity, smooth);
  readonly drawSurface = (source: Surface, area: Rect, opacity: number, compositing: Compositing, to?: Point): void =>
    this.#canvas.drawCanvas(canvasOf(source), area, opacity, compositing, to);
  readonly drawResampled = (source: Surface, area: Rect, matrix: Matrix, smooth: boolean): void =>
    this.#canvas.drawResampled(canvasOf(source), area, matrix, smooth);
  readonly readPixels = (area: Rect): Uint8ClampedArray => this.#canvas.readStraight(area);
  readonly writePixels = (area: Rect, pixels: Uint8ClampedArray): void => this.#canvas.writeStraight(area, pixels);
  readonly release = (): void => {
    if (!this.#isReleased) this.#canvas.release();
    this.#isReleased = true;
  };

  #draw(path: Path, outlining: Outlining, matrix: Matrix, { brush, opacity, antialias }: Ink): void {
    const own = brush.kind === 'tile' ? { ...brush, tile: canvasOf(brush.tile) } : brush;
    this.#canvas.draw(figureOf(path, outlining), matrix, own, opacity, antialias);
  }
}

const canvasOf = (surface: Surface): RasterCanvas => (surface as RasterSurface).canvas();

let shared: Rasteriser | undefined;

/** The default of `Services.graphicsBackend`. A renderer that is given this very object draws on canvases directly. */
export const rasterBackend: GraphicsBackend = Object.freeze({
  createSurface(bounds: Rect): Surface {
    shared ??= new Rasteriser();
    return new RasterSurface(shared.createCanvas(bounds));
  },
});
