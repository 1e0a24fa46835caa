import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { Bitmap } from '../../core/bitmap.js';
import { sameValue } from '../../core/values.js';
import { IDENTITY, invert, type Matrix, type Point, transformPoint } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { DynamicRenderer } from '../../renderer/dynamic-renderer.js';
import type { Job } from '../job.js';
import { aimRenderer, buildScene, type Layout, layOut, setScreenTransform, sizeWindow } from '../layout.js';
import { type Options, requirePositive } from '../options.js';
import { createPicture, type Picture } from '../picture.js';
import { Emitter } from './emitter.js';

/** A built document on a double-buffered renderer: what a view and a run of frames have in common. */
export class Stage {
  readonly job: Job;
  readonly context: BridgeContext;
  readonly renderer: DynamicRenderer;
  readonly #changes = new Emitter<{ change: undefined }>();
  #options: Options;
  #zoom: Matrix = IDENTITY;
  #aim: { layout: Layout; zoom: Matrix } | undefined;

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
    this.#changes.emit('change', undefined);
  }

  /** Where the document lay in the picture at the last flush. */
  get layout(): Layout | undefined {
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
    this.#changes.emit('change', undefined);
  }

  /** Brings the scene and the renderer's settings up to date, without painting or waiting. */
  flush(): void {
    const { context, renderer } = this;
    context.updates?.flush();
    sizeWindow(context, this.#options);
    context.updates?.flush();
    const aim = { layout: layOut(context, this.#options), zoom: this.#zoom };
    if (sameValue(aim, this.#aim)) return;
    renderer.updateOffScreen(aim.layout.width, aim.layout.height);
    aimRenderer(renderer, aim.layout, this.#options, aim.zoom);
    setScreenTransform(context, aim.layout, aim.zoom);
    this.#aim = aim;
  }

  /** Applies edits, waits for the resources that they name, and repaints. Gives the rectangles that were painted. */
  async paint(): Promise<Rect[]> {
    this.job.budget.restart();
    for (;;) {
      const dirty = this.paintNow();
      if (dirty) return dirty;
      await this.context.loader.settled();
    }
  }

  /** Applies edits and repaints, unless a resource has to be waited for. */
  paintNow(): Rect[] | undefined {
    this.job.budget.checkpoint();
    this.flush();
    return this.context.loader.hasPending ? undefined : this.renderer.repaintChanges();
  }

  /** A copy of the last finished frame. */
  snapshot(): Picture {
    const frame = this.renderer.getOffScreen() as Bitmap;
    return createPicture({ ...frame, pixels: frame.pixels.slice() }, this.job.log.entries);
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
    this.renderer.dispose();
    this.context.dispose();
  }
}
