import type { Clock } from '../../anim/clock.js';

const MOST_MILLISECONDS = 500;
const MOST_PIXELS = 4;

/** Counts presses that follow each other closely in time and place. */
export class ClickCounter {
  readonly #clock: Clock;
  #last = { count: 0, button: -1, time: 0, x: 0, y: 0 };

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  get count(): number {
    return this.#last.count;
  }

  press(button: number, x: number, y: number, reach: number = MOST_PIXELS): void {
    const last = this.#last;
    const time = this.#clock.now();
    const isClose = time - last.time <= MOST_MILLISECONDS && Math.hypot(x - last.x, y - last.y) <= reach;
    this.#last = { count: isClose && button === last.button ? last.count + 1 : 1, button, time, x, y };
  }
}
