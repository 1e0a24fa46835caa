import type { Clock } from '../../anim/clock.js';
import type { SVGAnimationEngine } from './svg-animation-engine.js';

/** Whom a driver moves the clock for, in real time. */
export interface Follower {
  /** Whether it wants a step for each frame while values move, and not only for events and timers. */
  readonly paints: boolean;
  /** Runs after the time has moved. It calls `markCurrent` once it has taken in all changes so far. */
  step(): Promise<void> | void;
  /** A step has failed, and the driver has stopped. */
  onError(error: unknown): void;
}

/** Whom a driver moves the clock for, with no regard to real time. */
export interface Stepper {
  isWanted(): boolean;
  /** Runs at each stop, and lets what the timers have started settle. */
  settle(isLast: boolean): Promise<void>;
}

/** Moves a document's clock: in real time for a playing view or a window, and timer by timer for scripts. */
export class ClockDriver {
  readonly #engine: SVGAnimationEngine;
  readonly #clock: Clock;
  readonly #follower: Follower;
  readonly #stops: ((() => void) | undefined)[];
  #timer: { dueAt: number; cancel(): void } | undefined;
  #isRunning = false;
  #isStepping = false;
  /** Whether something has changed that the last step did not see. */
  #isOutdated = false;

  constructor(engine: SVGAnimationEngine, follower: Follower) {
    this.#engine = engine;
    this.#clock = engine.context.userAgent.clock;
    this.#follower = follower;
    const wake = (): void => this.requestStep();
    this.#stops = [engine.onChange(wake), engine.context.getUpdateManager()?.onOutdated(wake)];
  }

  /** Plays up to a time at once, and stops at each timer. Gives how far the timers have moved the time themselves. */
  static async playTo(engine: SVGAnimationEngine, seconds: number, stepper: Stepper): Promise<number> {
    const { timers, context } = engine;
    let drift = 0;
    for (let isLast = false; stepper.isWanted() && (!isLast || timers.nextTime <= seconds + drift); ) {
      const goal = seconds + drift;
      const next = Math.min(goal, Math.max(engine.currentTime, timers.nextTime));
      isLast = next === goal;
      context.userAgent.budget.checkpoint();
      engine.advanceTo(next);
      // Real time has no part in this, even if a script has called `unpauseAnimations`.
      engine.halt();
      await stepper.settle(isLast);
      drift += engine.currentTime - next;
    }
    return drift;
  }

  get isRunning(): boolean {
    return this.#isRunning;
  }

  get isOutdated(): boolean {
    return this.#isOutdated;
  }

  start(): void {
    this.#isRunning = true;
    this.#engine.unpause();
  }

  /** Takes no more steps, and leaves the engine's clock as it is. */
  stop(): void {
    this.#isRunning = false;
    this.#timer?.cancel();
    this.#timer = undefined;
  }

  /** While it runs, has a step taken as soon as the limit allows. */
  requestStep(): void {
    this.#isOutdated = true;
    this.#schedule();
  }

  markCurrent(): void {
    this.#isOutdated = false;
  }

  dispose(): void {
    this.stop();
    for (const stop of this.#stops) stop?.();
  }

  #schedule(): void {
    if (!this.#isRunning || this.#isStepping) return;
    const { paints } = this.#follower;
    const now = this.#clock.now();
    const idle = this.#idleSeconds() * 1000;
    // A timer that fires a fraction early would only have to be set again.
    const dueAt = paints ? Math.max(now + idle, this.#engine.limiter.nextFrameTime) : now + Math.ceil(idle);
    if (this.#timer && (this.#timer.dueAt === dueAt || (this.#timer.dueAt <= now && dueAt <= now))) return;
    this.#timer?.cancel();
    this.#timer = undefined;
    if (dueAt < Infinity)
      this.#timer = { dueAt, cancel: this.#clock.schedule(() => void this.#step(), dueAt - now, !paints) };
  }

  /** How long nothing happens that the follower cares for. */
  #idleSeconds(): number {
    const engine = this.#engine;
    const { paints } = this.#follower;
    if (this.#isOutdated || (paints && !engine.paused && engine.isMoving)) return 0;
    const next = Math.min(engine.paused ? Infinity : engine.nextEventTime, engine.timers.nextTime);
    return Math.max(paints ? 0 : 1e-3, next - engine.currentTime);
  }

  /** All of it counts towards a limit on the CPU: timing, scripts, building, painting and the listeners. */
  async #step(): Promise<void> {
    const engine = this.#engine;
    const started = this.#clock.now();
    this.#timer = undefined;
    this.#isStepping = true;
    try {
      engine.context.userAgent.budget.restart();
      engine.tick();
      const rest = this.#follower.step();
      if (rest) await rest;
    } catch (error) {
      this.stop();
      engine.halt();
      this.#follower.onError(error);
    } finally {
      this.#isStepping = false;
      if (this.#follower.paints) engine.limiter.recordFrame(started, this.#clock.now());
      this.#schedule();
    }
  }
}
