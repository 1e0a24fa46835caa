import type { Clock } from '../../anim/clock.js';
import type { SVGAnimationEngine } from '../../bridge/animation/svg-animation-engine.js';
import type { Rect } from '../../geometry/rect.js';
import { requireOption } from '../options.js';
import type { Stage } from './stage.js';

export interface PlaybackListener {
  /** Runs after the time has moved, and before the frame is painted. */
  beforeFrame?(): void;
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
  readonly #clock: Clock;
  readonly #stops: ((() => void) | undefined)[];
  #timer: { dueAt: number; cancel(): void } | undefined;
  #isPlaying = false;
  #isPainting = false;
  /** Whether something has changed that the last frame does not show. */
  #isOutdated = false;

  constructor(stage: Stage, listener: PlaybackListener) {
    const { context } = stage;
    this.#stage = stage;
    this.#listener = listener;
    this.#engine = context.getAnimationEngine();
    this.#clock = context.userAgent.clock;
    const wake = (): void => this.requestFrame();
    this.#stops = [this.#engine.onChange(wake), context.getUpdateManager()?.onOutdated(wake), stage.onChange(wake)];
  }

  get playing(): boolean {
    return this.#isPlaying;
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
    if (!this.#canAnimate()) return;
    this.#isPlaying = true;
    this.#engine.unpause();
  }

  pause(): void {
    this.#stop();
    this.#engine.pause();
  }

  /** While playing, has a frame painted as soon as the limit allows. */
  requestFrame(): void {
    this.#isOutdated = true;
    this.#schedule();
  }

  dispose(): void {
    this.#stop();
    for (const stop of this.#stops) stop?.();
  }

  #canAnimate(): boolean {
    const { context } = this.#stage;
    if (!context.isDynamic()) context.warn('not-dynamic', 'Only a view in the dynamic mode can seek or play');
    return context.isDynamic();
  }

  #stop(): void {
    this.#isPlaying = false;
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  #schedule(): void {
    if (!this.#isPlaying || this.#isPainting) return;
    const now = this.#clock.now();
    const dueAt = Math.max(now + this.#idleSeconds() * 1000, this.#engine.limiter.nextFrameTime);
    if (this.#timer && (this.#timer.dueAt === dueAt || (this.#timer.dueAt <= now && dueAt <= now))) return;
    this.#timer?.cancel();
    this.#timer =
      dueAt === Infinity ? undefined : { dueAt, cancel: this.#clock.schedule(() => void this.#frame(), dueAt - now) };
  }

  /** How long the picture stays as it is. */
  #idleSeconds(): number {
    const engine = this.#engine;
    if (this.#isOutdated || (!engine.paused && engine.isMoving)) return 0;
    return Math.max(
      0,
      Math.min(engine.paused ? Infinity : engine.nextEventTime, engine.timers.nextTime) - engine.currentTime,
    );
  }

  /** All of it counts towards a limit on the CPU: timing, scripts, building, painting and the listeners. */
  async #frame(): Promise<void> {
    const stage = this.#stage;
    const started = this.#clock.now();
    this.#timer = undefined;
    this.#isPainting = true;
    try {
      stage.job.budget.restart();
      this.#engine.tick();
      this.#listener.beforeFrame?.();
      if (!this.#isPlaying) return;
      const painted = stage.paintNow() ?? stage.paint();
      this.#isOutdated = false;
      const dirty = Array.isArray(painted) ? painted : await painted;
      if (dirty.length > 0) this.#listener.onFrame(dirty);
    } catch (error) {
      this.#stop();
      this.#engine.halt();
      this.#listener.onError(error);
    } finally {
      this.#isPainting = false;
      this.#engine.limiter.recordFrame(started, this.#clock.now());
      this.#schedule();
    }
  }
}
