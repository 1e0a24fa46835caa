import type { BridgeContext } from '../../bridge/bridge-context.js';
import { hostOn } from '../../bridge/interaction/hit.js';
import type { Diagnostic } from '../../core/diagnostics.js';
import { messageOf } from '../../core/errors.js';
import type { Matrix } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import type { DynamicRenderer } from '../../renderer/dynamic-renderer.js';
import { toMatrix } from '../../renderer/static-renderer.js';
import { globalOf } from '../../svg-dom/jsdom/internals.js';
import { letMemoryGo } from '../event-loop.js';
import type { PictureLayout } from '../layout.js';
import type { Picture } from '../picture.js';
import type { ScriptRunner } from '../scripts/script-runner.js';
import { Emitter } from './emitter.js';
import type { LiveStage } from './live-stage.js';
import { Playback } from './playback.js';
import { disposedError, type Stage } from './stage.js';
import {
  checkKeyInput,
  checkPointerInput,
  type InputEvents,
  type KeyInput,
  type PointerInput,
  ViewInput,
} from './view-input.js';
import { ViewWindow } from './view-window.js';

export interface ViewEvents extends InputEvents {
  /** A frame that differs from the last one is finished. `milliseconds` is how long it took to build and paint. */
  frame: { dirty: Rect[]; milliseconds: number };
  warning: Diagnostic;
  /** Playback has failed and paused, or a DOM listener has thrown. */
  error: unknown;
}

/** A live document and its picture. `open` makes one. */
export class SvgView implements Disposable {
  /** Edit it with ordinary DOM calls. */
  readonly document: Document;
  readonly context: BridgeContext;
  readonly renderer: DynamicRenderer;
  readonly #stage: Stage;
  readonly #scripts: ScriptRunner | undefined;
  readonly #playback: Playback;
  readonly #events = new Emitter<ViewEvents>();
  /** A STATIC view has none. */
  readonly #input: ViewInput | undefined;
  /** A window that the caller gave is left as it is. */
  readonly #window: ViewWindow | undefined;
  /** A time that scripts have yet to reach. The promises between their timers need an update, which can wait. */
  #wantedTime: number | undefined;
  #frameStart = 0;
  #disposed = false;

  /** @internal */
  constructor({ stage, document, scripts, ownsWindow }: LiveStage) {
    this.#stage = stage;
    this.#scripts = scripts;
    this.document = document;
    this.context = stage.context;
    this.renderer = stage.renderer;
    if (this.context.isInteractive()) this.#input = new ViewInput(stage, document, this.#events);
    this.#playback = new Playback(stage, {
      beforeFrame: () => this.#beginFrame(),
      awaitsFrame: () => this.#window?.awaitsFrame ?? false,
      onFrame: (dirty) => this.#finishFrame(dirty),
      onError: (error) => this.#report(error, 'playback-failed', 'Playback stopped'),
    });
    if (ownsWindow) {
      this.#window = new ViewWindow(globalOf(document), stage, {
        requestFrame: () => this.#playback.requestFrame(),
        onError: (error) => this.#report(error, 'script-error', 'A frame callback has failed'),
      });
    }
    // An edit that a hit test or a measurement applies at once never leaves the scene outdated, but still needs a frame.
    if (this.#input) this.context.onDispose(this.context.document.observe(() => this.#playback.requestFrame()));
    stage.job.onWarning = (warning) => this.#events.emit('warning', warning);
    if (!scripts) this.#catchListenerErrors();
  }

  /** Seconds on the document's timeline. */
  get currentTime(): number {
    return this.#wantedTime ?? this.#playback.currentTime;
  }

  get playing(): boolean {
    return this.#playback.playing;
  }

  /** Applies edits, paints what they changed, and swaps the buffers. `dirty` is in pixels. */
  async update(): Promise<{ dirty: Rect[] }> {
    await letMemoryGo();
    const stage = this.#alive();
    const scripts = this.#scripts;
    const time = this.#wantedTime;
    stage.job.budget.restart();
    this.#wantedTime = undefined;
    // Once the view plays, playback has the clock.
    if (scripts)
      await stage.whileOpen(
        this.playing ? scripts.settled() : scripts.seek(time ?? this.currentTime, () => !this.playing),
      );
    this.#alive();
    this.#beginFrame();
    const dirty = await this.#alive().paint();
    if (dirty.length > 0) this.#finishFrame(dirty);
    return { dirty };
  }

  /**
   * A copy of the last finished frame, or of one rectangle of it. That is widened to whole pixels, and cut to the picture.
   *
   * @example for (const area of dirty) surface.put(view.snapshot(area).pixels, area);
   */
  snapshot(area?: Rect): Picture {
    return this.#alive().snapshot(area);
  }

  /** The document as it is now, as XML. Animated values are no part of it. */
  serialize(): string {
    this.#alive();
    const root = this.context.document.root.host as Element;
    const { XMLSerializer } = globalOf(this.document);
    return new XMLSerializer().serializeToString(root === this.document.documentElement ? this.document : root);
  }

  /** Sets the time. The next frame shows it. */
  seek(seconds: number): void {
    this.#alive();
    const canWait = !this.playing && Number.isFinite(seconds) && seconds >= this.currentTime;
    if (canWait && this.#scripts?.hasTimerBy(seconds)) {
      this.#wantedTime = seconds;
      return;
    }
    this.#reachWantedTime();
    this.#playback.seek(seconds);
  }

  /** Runs the clock, and paints whatever changes without a call of `update`. Listen for `frame`. */
  play(): void {
    this.#alive();
    this.#reachWantedTime();
    this.#playback.play();
  }

  pause(): void {
    this.#alive();
    this.#playback.pause();
  }

  /** Sets the size of the picture, from the next update on. */
  resize(width: number, height: number): void {
    this.#alive().resize(width, height);
  }

  /** Zooms and pans, from the next update on. The matrix `[a, b, c, d, e, f]` applies to the fitted picture's pixels. */
  setTransform(matrix: ArrayLike<number>): void {
    this.#alive().zoom = toMatrix(matrix);
  }

  /** The zoom and pan, as `setTransform` takes them. */
  getTransform(): Matrix {
    return [...this.#alive().zoom];
  }

  /**
   * The part of the document that is shown, in its CSS pixels, and the matrix that fits it into the picture before any
   * zoom. Edits and a new size count at once.
   */
  getFit(): { area: Rect; transform: Matrix } {
    const stage = this.#alive();
    stage.job.budget.restart();
    stage.flush();
    const { own, transform } = stage.layout as PictureLayout;
    return { area: { ...own }, transform: [...transform] };
  }

  /**
   * Sets how many of the picture's pixels make a CSS pixel, from the next update on. A picture of the document's own
   * size grows by that; one of a chosen size stays as it is, and its window shrinks.
   */
  setScale(scale: number): void {
    this.#alive().setScale(scale);
  }

  /** The front-most element under a pixel; for a copy, its `use`. Always `null` in the static mode. */
  elementAt(x: number, y: number): Element | null {
    this.#alive();
    return hostOn(this.#input?.hitAt(x, y)?.path ?? []);
  }

  /**
   * Tells the view what a mouse, pen or finger has done. DOM events fire at once; the picture follows at the next update.
   * Gives false where a listener has prevented the default.
   */
  pointer(input: PointerInput): boolean {
    this.#alive();
    checkPointerInput(input);
    this.#reachWantedTime();
    return this.#input?.pointer(input) ?? true;
  }

  /**
   * Tells the view of a key. Its events go to the element that has focus, or else to the root. Gives false where a
   * listener has prevented the default.
   */
  key(input: KeyInput): boolean {
    this.#alive();
    checkKeyInput(input);
    this.#reachWantedTime();
    return this.#input?.key(input) ?? true;
  }

  /** Adds a listener. Gives a function that removes it. */
  on<Name extends keyof ViewEvents>(event: Name, listener: (detail: ViewEvents[Name]) => void): () => void {
    return this.#events.on(event, listener);
  }

  /** Frees the buffers and removes every listener. A waiting `update` fails. A document that the caller gave stays usable. */
  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.#events.clear();
    this.#playback.dispose();
    this.#stage.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #reachWantedTime(): void {
    const time = this.#wantedTime;
    this.#wantedTime = undefined;
    if (time !== undefined) this.#playback.seek(time);
  }

  #beginFrame(): void {
    this.#frameStart = performance.now();
    this.#window?.beginFrame();
    if (!this.#disposed) this.#input?.refresh();
  }

  #finishFrame(dirty: Rect[]): void {
    this.#events.emit('frame', { dirty, milliseconds: performance.now() - this.#frameStart });
  }

  /** With nobody listening, a failure still shows among the warnings. */
  #report(error: unknown, code: string, what: string): void {
    if (!this.#events.emit('error', error)) this.context.warn(code, `${what}: ${messageOf(error)}`);
  }

  /** With nobody listening, the window prints the error as it would without a view. */
  #catchListenerErrors(): void {
    const window = this.document.defaultView;
    const onError = (event: ErrorEvent): void => {
      if ('error' in event && this.#events.emit('error', event.error)) event.preventDefault();
    };
    window?.addEventListener('error', onError);
    this.context.onDispose(() => window?.removeEventListener('error', onError));
  }

  #alive(): Stage {
    if (this.#disposed) throw disposedError();
    return this.#stage;
  }
}
