import type { DocumentTimers } from '../../anim/document-timers.js';

const TICKS_A_SECOND = 60;
/** Timers are rounded to microseconds, which must not put a tick after the frame that it belongs to. */
const SLACK = 1e-6;

/**
 * Runs `requestAnimationFrame` callbacks 60 times a second of the document's time, whatever the rate of painting. So a
 * script that counts frames gives the same picture in a still, an export and a view.
 */
export class AnimationFrames {
  readonly #timers: DocumentTimers;
  readonly #now: () => number;
  readonly #callbacks = new Set<() => void>();
  #lastTick = -1;
  #next: { tick: number; cancel(): void } | undefined;

  constructor(timers: DocumentTimers, now: () => number) {
    this.#timers = timers;
    this.#now = now;
  }

  /** Gives a function that cancels the request. */
  request(callback: () => void): () => void {
    this.#callbacks.add(callback);
    if (!this.#next) {
      // After a seek backwards the last tick lies far ahead, and must not be waited for.
      const present = this.#presentTick();
      const tick = this.#lastTick === present ? present + 1 : present;
      const delay = tick / TICKS_A_SECOND - SLACK - this.#now();
      this.#next = { tick, cancel: this.#timers.set(() => this.#run(), delay) };
    }
    return () => this.#callbacks.delete(callback);
  }

  /** For a picture that is taken between two ticks, runs the later one now, so that motion is shown exactly. */
  runEarly(): void {
    if (this.#next && this.#next.tick <= this.#presentTick()) this.#run();
  }

  #presentTick(): number {
    return Math.max(0, Math.ceil((this.#now() - SLACK) * TICKS_A_SECOND));
  }

  #run(): void {
    this.#next?.cancel();
    this.#next = undefined;
    this.#lastTick = this.#presentTick();
    for (const callback of [...this.#callbacks]) if (this.#callbacks.delete(callback)) callback();
  }
}
