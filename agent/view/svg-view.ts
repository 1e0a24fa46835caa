import { setImmediate as nextTurn } from 'node:timers/promises';
import type { BridgeContext } from '../../bridge/bridge-context.js';
import { hostOn } from '../../bridge/interaction/hit.js';
import type { Diagnostic } from '../../core/diagnostics.js';
import { TulisError } from '../../core/errors.js';
import type { Rect } from '../../geometry/rect.js';
import type { DynamicRenderer } from '../../renderer/dynamic-renderer.js';
import { toMatrix } from '../../renderer/static-renderer.js';
import type { Picture } from '../picture.js';
import { Emitter } from './emitter.js';
import type { LiveDocument } from './live-document.js';
import type { Stage } from './stage.js';
import {
  checkKeyInput,
  checkPointerInput,
  type InputEvents,
  type KeyInput,
  type PointerInput,
  ViewInput,
} from './view-input.js';

export interface ViewEvents extends InputEvents {
  /** A frame that differs from the last one is finished. */
  frame: { dirty: Rect[] };
  warning: Diagnostic;
  /** Work that nobody awaits has failed. */
  error: unknown;
}

/** A live document and its picture. `open` makes one. */
export class SvgView implements Disposable {
  /** Edit it with ordinary DOM calls. */
  readonly document: Document;
  readonly context: BridgeContext;
  readonly renderer: DynamicRenderer;
  readonly #stage: Stage;
  readonly #live: LiveDocument;
  readonly #events = new Emitter<ViewEvents>();
  /** A STATIC view has none. */
  readonly #input: ViewInput | undefined;
  #disposed = false;

  /** @internal */
  constructor(stage: Stage, live: LiveDocument) {
    this.#stage = stage;
    this.#live = live;
    this.document = live.document;
    this.context = stage.context;
    this.renderer = stage.renderer;
    if (this.context.isInteractive()) this.#input = new ViewInput(stage, live.document, this.#events);
    stage.job.onWarning = (warning) => this.#events.emit('warning', warning);
  }

  /** Applies edits, paints what they changed, and swaps the buffers. `dirty` is in pixels. */
  async update(): Promise<{ dirty: Rect[] }> {
    // Native memory is freed only when the event loop turns, which a caller's `await` loop would never let it.
    await nextTurn();
    this.#alive();
    this.#input?.refresh();
    const dirty = await this.#alive().paint();
    if (dirty.length > 0) this.#events.emit('frame', { dirty });
    return { dirty };
  }

  /** A copy of the last finished frame. */
  snapshot(): Picture {
    return this.#alive().snapshot();
  }

  /** Sets the size of the picture, from the next update on. */
  resize(width: number, height: number): void {
    this.#alive().resize(width, height);
  }

  /** Zooms and pans, from the next update on. The matrix `[a, b, c, d, e, f]` applies to the fitted picture's pixels. */
  setTransform(matrix: ArrayLike<number>): void {
    this.#alive().zoom = toMatrix(matrix);
  }

  /** The front-most element under a pixel; for a copy, its `use`. Always `null` in the static mode. */
  elementAt(x: number, y: number): Element | null {
    this.#alive();
    return hostOn(this.#input?.hitAt(x, y)?.path ?? []);
  }

  /** Tells the view what the mouse has done. DOM events fire at once; the picture follows at the next update. */
  pointer(input: PointerInput): void {
    this.#alive();
    checkPointerInput(input);
    this.#input?.pointer(input);
  }

  /** Tells the view of a key. Its events go to the element that has focus, or else to the root. */
  key(input: KeyInput): void {
    this.#alive();
    checkKeyInput(input);
    this.#input?.key(input);
  }

  /** Adds a listener. Gives a function that removes it. */
  on<Name extends keyof ViewEvents>(event: Name, listener: (detail: ViewEvents[Name]) => void): () => void {
    return this.#events.on(event, listener);
  }

  /** Frees the buffers and removes every listener. A document that the caller gave stays usable. */
  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.#events.clear();
    this.#stage.dispose();
    this.#live.close();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #alive(): Stage {
    if (this.#disposed) throw new TulisError('disposed', 'The view has been disposed');
    return this.#stage;
  }
}
