import { ClockDriver } from '../../bridge/animation/clock-driver.js';
import type { SVGAnimationEngine } from '../../bridge/animation/svg-animation-engine.js';
import type { Rect } from '../../geometry/rect.js';
import { requireOption } from '../options.js';
import type { Stage } from './stage.js';

export interface PlaybackListener {
  /** Runs after the time has moved, and before the frame is painted. */
  beforeFrame?(): void;
  /** Whether a frame is wanted even if nothing has changed. */
  awaitsFrame?(): boolean;
  /** A frame that differs from the last one is finished. */
  onFrame(dirty: Rect[]): void;
  /** A frame has failed, and playback has paused. */
  onError(error: unknown): void;
}

/** Paints a stage in real time, as often as its limit allows, and sleeps while nothing changes. */
export class Playback {
  readonly #stage: Stage;
  readonly #listener: PlaybackListener;
  readonly #engine: SVGAnimationEngine;
  readonly #driver: ClockDriver;
  readonly #stopListening: () => void;

  constructor(stage: Stage, listener: PlaybackListener) {
    this.#stage = stage;
    this.#listener = listener;
    this.#engine = stage.context.getAnimationEngine();
    this.#driver = new ClockDriver(this.#engine, {
      paints: true,
      step: () => this.#frame(),
      onError: (error) => listener.onError(error),
    });
    this.#stopListening = stage.onChange(() => this.requestFrame());
  }

  get playing(): boolean {
    return this.#driver.isRunning;
  }

  get currentTime(): number {
    return this.#engine.currentTime;
  }

  /** Sets the time. The next frame shows it. */
  seek(seconds: number): void {
    requireOption(Number.isFinite(seconds) && seconds >= 0, 'The time', 'a number, 0 or more', seconds);
    if (!this.#canAnimate()) return;
    this.#stage.job.budget.restart();
    this.#engine.setCurrentTime(seconds);
  }

  play(): void {
    if (this.#canAnimate()) this.#driver.start();
  }

  pause(): void {
    this.#driver.stop();
    this.#engine.pause();
  }

  /** While playing, has a frame painted as soon as the limit allows. */
  requestFrame(): void {
    if (!this.#driver.isOutdated) this.#driver.requestStep();
  }

  dispose(): void {
    this.#driver.dispose();
    this.#stopListening();
  }

  #canAnimate(): boolean {
    const { context } = this.#stage;
    if (!context.isDynamic()) context.warn('not-dynamic', 'Only a view in the dynamic mode can seek or play');
    return context.isDynamic();
  }

  #frame(): Promise<void> | void {
    this.#listener.beforeFrame?.();
    if (!this.playing) return;
    const painted = this.#stage.paintNow() ?? this.#stage.paint();
    if (!this.#listener.awaitsFrame?.()) this.#driver.markCurrent();
    return Array.isArray(painted) ? this.#finish(painted) : painted.then((dirty) => this.#finish(dirty));
  }

  #finish(dirty: Rect[]): void {
    if (dirty.length > 0) this.#listener.onFrame(dirty);
  }
}
