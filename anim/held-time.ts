import type { Clock } from './clock.js';

/** Should the clock's callback be late, a time is still not held past the first microtask for longer than a frame. */
const LONGEST_HOLD = 1000 / 60;

/** Keeps a time for the rest of the task, the promises that it settles included. */
export class HeldTime {
  readonly #clock: Clock;
  #time: number | undefined;
  #since = 0;
  #isInFirstRun = false;
  #isReleaseDue = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get time(): number | undefined {
    return this.#isInFirstRun || this.#clock.now() - this.#since < LONGEST_HOLD ? this.#time : undefined;
  }

  hold(time: number): void {
    this.#time = time;
    this.#since = this.#clock.now();
    if (!this.#isInFirstRun) queueMicrotask(this.#endFirstRun);
    if (!this.#isReleaseDue) this.#clock.schedule(this.#release, 0, true);
    this.#isInFirstRun = this.#isReleaseDue = true;
  }

  readonly #endFirstRun = (): void => {
    this.#isInFirstRun = false;
    this.#since = this.#clock.now();
  };

  readonly #release = (): void => {
    this.#time = undefined;
    this.#isReleaseDue = false;
  };
}
