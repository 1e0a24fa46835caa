import type { Bitmap } from '../core/bitmap.js';
import { Budget } from '../core/budget.js';
import type { Color } from '../core/color.js';
import { TulisError } from '../core/errors.js';
import { createBitmap } from '../formats/bitmap.js';
import { IDENTITY, type Matrix } from '../geometry/matrix.js';
import { intersection, type Rect, rect, roundOut, transformRect } from '../geometry/rect.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { place } from '../raster/placement.js';
import { rasterBackend } from '../raster/rasteriser.js';
import type { GraphicsBackend } from '../raster/surface.js';
import { OffScreen } from './off-screen.js';
import { RectListManager } from './rect-list-manager.js';
import { DEFAULT_RENDERING_HINTS, type RenderingHints } from './rendering-hints.js';
import { ScenePainter, type View } from './scene-painter.js';
import type { Scroll } from './scroll.js';

/** A picture in strips may spend `limits.filterWork` on each so many pixels. */
const PASS_PIXELS = 8 * 2 ** 20;

export interface RendererOptions {
  hints?: Partial<RenderingHints>;
  transform?: ArrayLike<number>;
  backend?: GraphicsBackend;
  budget?: Budget;
}

/** Checks six numbers from outside and copies them. */
export function toMatrix(values: ArrayLike<number>): Matrix {
  const matrix: Matrix = [values?.[0], values?.[1], values?.[2], values?.[3], values?.[4], values?.[5]];
  if (values?.length === 6 && matrix.every(Number.isFinite)) return matrix;
  throw new TulisError('bad-option', 'A transform must be six finite numbers: a, b, c, d, e, f');
}

/**
 * Paints a scene into an off-screen bitmap. A pixel has the same bytes in whatever area it is painted.
 *
 * @example
 * const renderer = new StaticRenderer();
 * renderer.setTree(scene);
 * renderer.updateOffScreen(640, 480);
 * renderer.repaint();
 * const { pixels } = renderer.getOffScreen();
 */
export class StaticRenderer {
  protected readonly offScreen = new OffScreen();
  /** @internal */
  protected readonly painter: ScenePainter;
  readonly #budget: Budget;
  #transform: Matrix;

  constructor({ hints, transform, backend = rasterBackend, budget = new Budget() }: RendererOptions = {}) {
    this.#transform = transform ? toMatrix(transform) : IDENTITY;
    this.#budget = budget;
    this.painter = new ScenePainter(backend, budget, this.keepsResults);
    this.painter.hints = { ...DEFAULT_RENDERING_HINTS, ...hints };
    this.painter.view = { ...this.painter.view, matrix: place(IDENTITY, this.#transform) };
  }

  getTree(): GraphicsNode | null {
    return this.painter.tree;
  }

  setTree(tree: GraphicsNode | null): void {
    this.painter.tree = tree;
    this.flush();
  }

  getTransform(): Matrix {
    return this.#transform;
  }

  /** Sets the transform from user space to pixels. `null` is the identity. */
  setTransform(transform: ArrayLike<number> | null): void {
    this.#transform = transform ? toMatrix(transform) : IDENTITY;
    this.#changeView({ matrix: place(IDENTITY, this.#transform) });
  }

  getRenderingHints(): RenderingHints {
    return this.painter.hints;
  }

  /** Replaces all hints. Those left out take their defaults. */
  setRenderingHints(hints: Partial<RenderingHints>): void {
    this.painter.hints = { ...DEFAULT_RENDERING_HINTS, ...hints };
    this.flush();
  }

  /** Sets the colour behind everything. */
  setBackground(color: Color | null): void {
    this.#changeView({ background: color && { ...color } });
  }

  /** Confines the scene to a rectangle of pixels. The background still fills the rest. */
  setFrame(frame: Rect | null): void {
    this.#changeView({ frame: frame && roundOut(frame) });
  }

  /** Paints only this node, under the transforms and effects of its ancestors. `null` paints the whole tree. */
  setSolo(node: GraphicsNode | null): void {
    if (node === this.painter.solo) return;
    this.painter.solo = node;
    this.flush();
  }

  isDoubleBuffered(): boolean {
    return this.offScreen.doubleBuffered;
  }

  /** With two buffers, `getOffScreen` gives only finished frames, and a failed repaint changes nothing. */
  setDoubleBuffered(doubleBuffered: boolean): void {
    this.offScreen.doubleBuffered = doubleBuffered;
  }

  /** Sets the size of the bitmap. It shows after the next repaint, or after `clearOffScreen` with one buffer. */
  updateOffScreen(width: number, height: number): void {
    if (!Number.isInteger(width) || !Number.isInteger(height) || width < 1 || height < 1) {
      throw new TulisError('bad-option', `The size must be whole pixels, 1 or more, not ${width} x ${height}`);
    }
    this.#budget.check('outputPixels', width * height);
    this.offScreen.width = width;
    this.offScreen.height = height;
  }

  /** Makes the bitmap transparent: at once with one buffer, and at the next repaint with two. */
  clearOffScreen(): void {
    this.offScreen.clear();
    this.settingsChanged();
  }

  /** The bitmap itself, not a copy: later repaints reuse its memory. `null` until there is one. */
  getOffScreen(): Bitmap | null {
    return this.offScreen.visible;
  }

  /** Repaints areas of user space, or everything. Gives the rectangles of pixels that were painted. */
  repaint(areas?: Rect | Iterable<Rect>): Rect[] {
    return this.repaintPixels(areas ? this.#toPixels(areas) : [this.wholeArea]);
  }

  /** Forgets what was kept for areas of user space, or for everything, so that it is worked out again. */
  flush(areas?: Rect | Iterable<Rect>): void {
    if (!areas) {
      this.painter.forget();
      this.settingsChanged();
      return;
    }
    const flushed = this.#toPixels(areas).flatMap((area) => intersection(area, this.wholeArea) ?? []);
    for (const area of flushed) this.painter.forget(area);
    this.pixelsFlushed(flushed);
  }

  /** Paints a rectangle of pixels, which need not lie in the bitmap, and gives them as straight RGBA. */
  paintRegion(region: Rect): Uint8ClampedArray {
    this.painter.startPass();
    return this.#paintApart(region).pixels;
  }

  /** Paints a picture of any size from the top down, `rows` at a time. The tree must not change meanwhile. */
  *paintStrips(width: number, height: number, rows: number): Generator<Bitmap> {
    const stripsInPass = Math.ceil(PASS_PIXELS / (width * rows));
    for (let strip = 0; strip * rows < height; strip++) {
      if (strip % stripsInPass === 0) this.painter.startPass();
      yield this.#paintApart(rect(0, strip * rows, width, Math.min(rows, height - strip * rows)));
    }
  }

  dispose(): void {
    this.setTree(null);
    this.offScreen.dispose();
    this.painter.dispose();
  }

  protected get wholeArea(): Rect {
    return rect(0, 0, this.offScreen.width, this.offScreen.height);
  }

  /** @internal Only a renderer that tracks changes knows when what it has kept is out of date. */
  protected get keepsResults(): boolean {
    return false;
  }

  /** Called when pixels painted so far may no longer be what a repaint would give. */
  protected settingsChanged(): void {}

  /** @internal */
  protected viewChanged(): void {
    this.settingsChanged();
  }

  /** @internal */
  protected pixelsFlushed(_areas: readonly Rect[]): void {
    this.settingsChanged();
  }

  /** The rectangles to paint, one pass each, so as to cover `areas`. */
  protected regionsFor(areas: readonly Rect[]): Rect[] {
    return [...new RectListManager(areas).merge()];
  }

  protected repaintPixels(areas: readonly Rect[]): Rect[] {
    const whole = this.wholeArea;
    if (whole.width === 0) throw new TulisError('bad-option', 'Set a size with updateOffScreen before painting');
    const inside: Rect[] = [];
    for (const area of areas) {
      const part = intersection(area, whole);
      if (part) inside.push(part);
    }
    const regions = this.regionsFor(inside);
    if (regions.length > 0) this.paintFrame(regions, regions);
    return regions;
  }

  /** @internal Makes a frame that is new in `dirty`, by painting `regions` after the scroll, if there is one. */
  protected paintFrame(dirty: readonly Rect[], regions: readonly Rect[], scroll?: Scroll): void {
    this.painter.startPass();
    const painted = this.mayPaintMore ? this.painter.cheapestCover(regions) : regions;
    const replaced = scroll || painted === regions ? dirty : painted;
    this.offScreen.draw(replaced, (frame) => this.painter.paint(painted, frame, { x: 0, y: 0 }), scroll);
  }

  /** @internal Whether the pixels around the regions are up to date, so that painting them again changes nothing. */
  protected get mayPaintMore(): boolean {
    return false;
  }

  #changeView(changes: Partial<View>): void {
    this.painter.view = { ...this.painter.view, ...changes };
    this.viewChanged();
  }

  #toPixels(areas: Rect | Iterable<Rect>): Rect[] {
    const list = Symbol.iterator in areas ? [...areas] : [areas];
    return list.map((area) => roundOut(transformRect(this.#transform, area)));
  }

  #paintApart(region: Rect): Bitmap {
    const bitmap = createBitmap(region.width, region.height);
    this.painter.paint([region], bitmap, region);
    return bitmap;
  }
}
