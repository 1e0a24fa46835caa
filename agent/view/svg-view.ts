import type { BridgeContext } from '../../bridge/bridge-context.js';
import { hostOn } from '../../bridge/interaction/hit.js';
import type { Diagnostic } from '../../core/diagnostics.js';
import { messageOf, TulisError } from '../../core/errors.js';
import type { Rect } from '../../geometry/rect.js';
import type { DynamicRenderer } from '../../renderer/dynamic-renderer.js';
import { toMatrix } from '../../renderer/static-renderer.js';
import { letMemoryGo } from '../node/event-loop.js';
import type { Picture } from '../picture.js';
import type { ScriptRunner } from '../scripts/script-runner.js';
import { Emitter } from './emitter.js';
import type { LiveStage } from './live-stage.js';
import { Playback } from './playback.js';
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
  /** A time that scripts have yet to reach. The promises between their timers need an update, which can wait. */
  #wantedTime: number | undefined;
  #frameStart = 0;
  #disposed = false;

  /** @internal */
  constructor({ stage, document, scripts }: LiveStage) {
    this.#stage = stage;
    this.#scripts = scripts;
    this.document = document;
    this.context = stage.context;
    this.renderer = stage.renderer;
    if (this.context.isInteractive()) this.#input = new ViewInput(stage, document, this.#events);
    this.#playback = new Playback(stage, {
      beforeFrame: () => this.#beginFrame(),
      onFrame: (dirty) => this.#finishFrame(dirty),
      onError: (error) => this.#fail(error),
    });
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
    this.#alive().job.budget.restart();
    const time = this.#wantedTime;
    this.#wantedTime = undefined;
    // Once the view plays, playback has the clock.
    await (this.playing
      ? this.#scripts?.settled()
      : this.#scripts?.seek(time ?? this.currentTime, () => !this.playing));
    this.#alive();
    this.#beginFrame();
    const dirty = await this.#alive().paint();
    if (dirty.length > 0) this.#finishFrame(dirty);
    return { dirty };
  }

  /** A copy of the last finished frame. */
  snapshot(): Picture {
    return this.#alive().snapshot();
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

  /** The front-most element under a pixel; for a copy, its `use`. Always `null` in the static mode. */
  elementAt(x: number, y: number): Element | null {
    this.#alive();
    return hostOn(this.#input?.hitAt(x, y)?.path ?? []);
  }

  /** Tells the view what the mouse has done. DOM events fire at once; the picture follows at the next update. */
  pointer(input: PointerInput): void {
    this.#alive();
    checkPointerInput(input);
    this.#reachWantedTime();
    this.#input?.pointer(input);
  }

  /** Tells the view of a key. Its events go to the element that has focus, or else to the root. */
  key(input: KeyInput): void {
    this.#alive();
    checkKeyInput(input);
    this.#reachWantedTime();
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
    this.#input?.refresh();
  }

  #finishFrame(dirty: Rect[]): void {
    this.#events.emit('frame', { dirty, milliseconds: performance.now() - this.#frameStart });
  }

  /** With nobody listening, a failure still shows among the warnings. */
  #fail(error: unknown): void {
    if (!this.#events.emit('error', error))
      this.context.warn('playback-failed', `Playback stopped: ${messageOf(error)}`);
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
    if (this.#disposed) throw new TulisError('disposed', 'The view has been disposed');
    return this.#stage;
  }
}
