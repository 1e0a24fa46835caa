import { Budget } from '../core/budget.js';
import type { Color } from '../core/color.js';
import { TulisError } from '../core/errors.js';
import { IDENTITY, type Matrix } from '../geometry/matrix.js';
import { intersection, type Rect, rect, roundOut, transformRect } from '../geometry/rect.js';
import { rectPath } from '../geometry/shapes.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { colorPaint } from '../gvt/paint.js';
import { RootGraphicsNode } from '../gvt/root-graphics-node.js';
import { FilterResults } from './filters/filter-results.js';
import { OffScreen } from './off-screen.js';
import { PaintJob, type Target } from './painting/paint-job.js';
import { paintNode } from './painting/paint-node.js';
import { PatternTiles } from './painting/pattern-tiles.js';
import { routeTo } from './painting/route.js';
import { RectListManager } from './rect-list-manager.js';
import { DEFAULT_RENDERING_HINTS, type RenderingHints } from './rendering-hints.js';
import { skiaBackend } from './skia/skia-surface.js';
import type { Bitmap, GraphicsBackend } from './surface.js';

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
 * Paints a scene into an off-screen bitmap, each requested area in one pass.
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
  /** See `PaintSettings.repeatable`. */
  protected readonly repeatable: boolean = false;
  protected readonly filters: FilterResults;
  readonly #backend: GraphicsBackend;
  readonly #budget: Budget;
  readonly #patterns = new PatternTiles();
  #tree: GraphicsNode | null = null;
  #transform: Matrix;
  #hints: RenderingHints;
  #background: Color | null = null;
  #frame: Rect | null = null;
  #solo: GraphicsNode | null = null;

  constructor({ hints, transform, backend = skiaBackend, budget = new Budget() }: RendererOptions = {}) {
    this.#hints = { ...DEFAULT_RENDERING_HINTS, ...hints };
    this.#transform = transform ? toMatrix(transform) : IDENTITY;
    this.#backend = backend;
    this.#budget = budget;
    this.filters = new FilterResults(budget);
  }

  getTree(): GraphicsNode | null {
    return this.#tree;
  }

  setTree(tree: GraphicsNode | null): void {
    this.#tree = tree;
    this.flush();
  }

  getTransform(): Matrix {
    return this.#transform;
  }

  /** Sets the transform from user space to pixels. `null` is the identity. */
  setTransform(transform: ArrayLike<number> | null): void {
    this.#transform = transform ? toMatrix(transform) : IDENTITY;
    this.settingsChanged();
  }

  getRenderingHints(): RenderingHints {
    return this.#hints;
  }

  /** Replaces all hints. Those left out take their defaults. */
  setRenderingHints(hints: Partial<RenderingHints>): void {
    this.#hints = { ...DEFAULT_RENDERING_HINTS, ...hints };
    this.flush();
  }

  /** Sets the colour behind everything. */
  setBackground(color: Color | null): void {
    this.#background = color;
    this.settingsChanged();
  }

  /** Confines the scene to a rectangle of pixels. The background still fills the rest. */
  setFrame(frame: Rect | null): void {
    this.#frame = frame && roundOut(frame);
    this.settingsChanged();
  }

  /** Paints only this node, under the transforms and effects of its ancestors. `null` paints the whole tree. */
  setSolo(node: GraphicsNode | null): void {
    if (node === this.#solo) return;
    this.#solo = node;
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
    if (!areas) return this.repaintPixels([this.wholeArea]);
    const list = Symbol.iterator in areas ? [...areas] : [areas];
    return this.repaintPixels(list.map((area) => roundOut(transformRect(this.#transform, area))));
  }

  /** Forgets cached pixels. Caches are not kept by place, so naming areas drops them all too. */
  flush(_areas?: Rect | Iterable<Rect>): void {
    this.#patterns.clear();
    this.filters.clear();
    this.settingsChanged();
  }

  /** Paints a rectangle of pixels, which need not lie in the bitmap, and gives them as straight RGBA. */
  paintRegion(region: Rect): Uint8ClampedArray {
    this.#startPass();
    return this.#budget.step(() => this.#paint(region));
  }

  /** Paints a picture of any size from the top down, `rows` at a time. The tree must not change meanwhile. */
  *paintStrips(width: number, height: number, rows: number): Generator<Bitmap> {
    const stripsInPass = Math.ceil(PASS_PIXELS / (width * rows));
    for (let strip = 0; strip * rows < height; strip++) {
      if (strip % stripsInPass === 0) this.#startPass();
      const region = rect(0, strip * rows, width, Math.min(rows, height - strip * rows));
      yield { width, height: region.height, pixels: this.#budget.step(() => this.#paint(region)) };
    }
  }

  dispose(): void {
    this.setTree(null);
    this.offScreen.dispose();
  }

  protected get wholeArea(): Rect {
    return rect(0, 0, this.offScreen.width, this.offScreen.height);
  }

  /** Called when pixels painted so far may no longer be what a repaint would give. */
  protected settingsChanged(): void {}

  /** The rectangles to paint, one pass each, so as to cover `areas`. */
  protected regionsFor(areas: readonly Rect[]): Rect[] {
    return [...new RectListManager(areas).merge()];
  }

  protected repaintPixels(areas: readonly Rect[]): Rect[] {
    const whole = this.wholeArea;
    if (whole.width === 0) throw new TulisError('bad-option', 'Set a size with updateOffScreen before painting');
    const regions = this.regionsFor(areas.flatMap((area) => intersection(area, whole) ?? []));
    this.#startPass();
    if (regions.length > 0) this.#budget.step(() => this.offScreen.draw(regions, (region) => this.#paint(region)));
    return [...new RectListManager(regions).merge()];
  }

  #startPass(): void {
    // Only a renderer that tracks changes knows when the background of a kept result is out of date.
    if (!this.repeatable) this.filters.clear();
    this.filters.restart();
  }

  #paint(region: Rect): Uint8ClampedArray {
    const job = new PaintJob({
      backend: this.#backend,
      hints: this.#hints,
      budget: this.#budget,
      patterns: this.#patterns,
      filters: this.filters,
      route: routeTo(this.#solo, this.#tree),
      repeatable: this.repeatable,
    });
    return job.withSurface(region, (surface) => {
      this.#paintScene(job, { surface, area: region });
      return surface.readPixels(region);
    });
  }

  #paintScene(job: PaintJob, target: Target): void {
    const { surface } = target;
    const tree = this.#tree;
    const area = this.#frame ? intersection(target.area, this.#frame) : target.area;
    const fill = (onto: Target, color: Color | null): void => {
      const ink = color && { brush: colorPaint(color), opacity: 1, antialias: false };
      if (ink) onto.surface.fill(rectPath(onto.area), 'nonzero', IDENTITY, ink);
    };
    fill(target, this.#background);
    fill(target, tree instanceof RootGraphicsNode && !this.#solo ? tree.background : null);
    if (!tree || !area) return;
    if (area.width < target.area.width || area.height < target.area.height) {
      surface.clip(rectPath(area), 'nonzero', IDENTITY, false);
    }
    paintNode(job, { surface, area }, tree, this.#transform);
  }
}
