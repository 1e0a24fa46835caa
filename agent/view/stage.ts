import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { Bitmap } from '../../core/bitmap.js';
import { TulisError } from '../../core/errors.js';
import { sameValue } from '../../core/values.js';
import { IDENTITY, invert, type Matrix, type Point, transformPoint } from '../../geometry/matrix.js';
import { hasArea, intersection, type Rect, rect, roundOut, type Size } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { DynamicRenderer } from '../../renderer/dynamic-renderer.js';
import type { Job } from '../job.js';
import { aimRenderer, buildScene, layOut, type PictureLayout, setScreenTransform, sizeWindow } from '../layout.js';
import { type Options, requireOption, requirePositive } from '../options.js';
import { createPicture, type Picture } from '../picture.js';
import { Emitter } from './emitter.js';

export interface StageOptions extends Options {
  /**
   * What a picture with margins shows beyond the document's edge. With `visible`, a pan brings that in. The default is
   * `hidden`.
   */
  overflow?: 'hidden' | 'visible';
}

/** A built document on a double-buffered renderer: what a view and a run of frames have in common. */
export class Stage {
  readonly job: Job;
  readonly context: BridgeContext;
  readonly renderer: DynamicRenderer;
  readonly #changes = new Emitter<{ change: undefined }>();
  /** How to fail each wait that is under way. */
  readonly #waits = new Set<(error: TulisError) => void>();
  #options: StageOptions;
  /** What `setScale` has said. A picture of a chosen size would ignore it as an option. */
  #scale: number | undefined;
  /** The revision of the scene that the renderer was last aimed for, unless a setting has changed since. */
  #aimedAt: number | undefined;
  #isDisposed = false;
  #zoom: Matrix = IDENTITY;
  #aim: { layout: PictureLayout; zoom: Matrix } | undefined;

  private constructor(job: Job, context: BridgeContext) {
    this.job = job;
    this.context = context;
    this.renderer = new DynamicRenderer(job.rendererOptions);
    this.#options = job.options;
  }

  /** Builds the document, and paints nothing yet. */
  static async build(job: Job, context: BridgeContext): Promise<Stage> {
    const stage = new Stage(job, context);
    stage.renderer.setTree((await buildScene(context, job.options)).root);
    return stage;
  }

  /** The viewer's zoom and pan, in output pixels. */
  get zoom(): Matrix {
    return this.#zoom;
  }

  set zoom(zoom: Matrix) {
    this.#zoom = zoom;
    this.#changed();
  }

  /** Where the document lay in the picture at the last flush. */
  get layout(): PictureLayout | undefined {
    return this.#aim?.layout;
  }

  /** Listens for a new size or zoom. Gives a function that stops that. */
  onChange(listener: () => void): () => void {
    return this.#changes.on('change', listener);
  }

  resize(width: number, height: number): void {
    requirePositive('width', width ?? Number.NaN);
    requirePositive('height', height ?? Number.NaN);
    this.job.budget.check('outputPixels', width * height);
    this.#options = { ...this.#options, width, height };
    this.#changed();
  }

  setScale(scale: number): void {
    requirePositive('The scale', scale ?? Number.NaN);
    const { width, height } = layOut(this.context, { ...this.#options, scale });
    this.job.budget.check('outputPixels', width * height);
    this.#options = { ...this.#options, scale };
    this.#scale = scale;
    this.#changed();
  }

  /** The size of the picture in the CSS pixels of client coordinates, with all edits applied. */
  get windowMetrics(): Size & { readonly pixelRatio: number } {
    if (!this.#isDisposed) this.flush();
    const { width, height, pixelRatio } = this.layout ?? { width: 0, height: 0, pixelRatio: 1 };
    return { width: width / pixelRatio, height: height / pixelRatio, pixelRatio };
  }

  /** Brings the scene and the renderer's settings up to date, without painting or waiting. */
  flush(): void {
    const { context, renderer } = this;
    const { updates } = context;
    updates?.flush();
    if (updates && updates.revision === this.#aimedAt) return;
    const aim = { layout: this.#layOut(), zoom: this.#zoom };
    const revision = updates?.revision;
    if (!sameValue(aim, this.#aim)) {
      renderer.updateOffScreen(aim.layout.width, aim.layout.height);
      aimRenderer(renderer, aim.layout, this.#options, aim.zoom);
      setScreenTransform(context, aim.layout, aim.zoom);
      this.#aim = aim;
    }
    this.#aimedAt = revision;
  }

  /** Applies edits, waits for the resources that they name, and repaints. Gives the rectangles that were painted. */
  async paint(): Promise<Rect[]> {
    this.job.budget.restart();
    for (;;) {
      const dirty = this.paintNow();
      if (dirty) return dirty;
      await this.whileOpen(this.context.loader.settled());
    }
  }

  /** Waits for work, but fails as soon as the stage is disposed. */
  whileOpen<T>(work: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#waits.add(reject);
      work.then(resolve, reject).then(() => this.#waits.delete(reject));
      if (this.#isDisposed) reject(disposedError());
    });
  }

  /** Applies edits and repaints, unless a resource has to be waited for. */
  paintNow(): Rect[] | undefined {
    if (this.#isDisposed) throw disposedError();
    this.job.budget.checkpoint();
    this.flush();
    return this.context.loader.hasPending ? undefined : this.renderer.repaintChanges();
  }

  /** A copy of the last finished frame, or of the whole pixels of it that an area touches. */
  snapshot(area?: Rect): Picture {
    const frame = this.renderer.getOffScreen() as Bitmap;
    return createPicture(
      area === undefined ? { ...frame, pixels: frame.pixels.slice() } : cutOut(frame, area),
      this.job.log.entries,
      { codecs: this.#options.codecs },
    );
  }

  /** From output pixels to the document's CSS pixels. */
  toDocument(x: number, y: number): Point | null {
    const inverse = invert(this.renderer.getTransform());
    return inverse && transformPoint(inverse, x, y);
  }

  /** The front-most node under a pixel, with all edits applied. */
  nodeAt(x: number, y: number): GraphicsNode | null {
    this.job.budget.restart();
    this.flush();
    const point = this.toDocument(x, y);
    return (point && this.renderer.getTree()?.nodeHitAt(point.x, point.y)) ?? null;
  }

  dispose(): void {
    this.#isDisposed = true;
    for (const fail of this.#waits) fail(disposedError());
    this.renderer.dispose();
    this.context.dispose();
  }

  #changed(): void {
    this.#aimedAt = undefined;
    this.#changes.emit('change', undefined);
  }

  #layOut(): PictureLayout {
    const { context } = this;
    const options = this.#options;
    const { width, height, overflow } = options;
    const ratio = width || height ? this.#scale : undefined;
    sizeWindow(
      context,
      ratio ? { ...options, width: width && width / ratio, height: height && height / ratio } : options,
    );
    context.updates?.flush();
    const layout = layOut(context, options);
    const frame = overflow === 'visible' ? rect(0, 0, layout.width, layout.height) : layout.frame;
    return { ...layout, frame, pixelRatio: ratio ?? layout.pixelRatio };
  }
}

export const disposedError = (): TulisError => new TulisError('disposed', 'The view has been disposed');

function cutOut({ width, height, pixels }: Bitmap, area: Rect): Bitmap {
  const isRect = [area?.x, area?.y, area?.width, area?.height].every(Number.isFinite) && hasArea(area);
  const part = isRect ? intersection(roundOut(area), rect(0, 0, width, height)) : null;
  requireOption(hasArea(part), 'The area', 'a rectangle that overlaps the picture', JSON.stringify(area));
  const { x, y, width: columns, height: rows } = part as Rect;
  const copy = new Uint8ClampedArray(columns * rows * 4);
  for (let row = 0, from = (y * width + x) * 4; row < rows; row++, from += width * 4)
    copy.set(pixels.subarray(from, from + columns * 4), row * columns * 4);
  return { width: columns, height: rows, pixels: copy };
}
