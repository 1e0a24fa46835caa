import { MinHeap, type Timed } from './min-heap.js';

interface Timer extends Timed {
  callback: (() => void) | undefined;
}

/** A timer that sets itself again with no delay must still let the timeline move. */
const SHORTEST_DELAY = 0.001;

/** Timers that follow a document's timeline instead of real time. */
export class DocumentTimers {
  readonly #now: () => number;
  readonly #onAdded: () => void;
  readonly #timers = new MinHeap<Timer>();
  #shifted = 0;
  #count = 0;
  #isRunning = false;

  constructor(now: () => number, onAdded: () => void) {
    this.#now = now;
    this.#onAdded = onAdded;
  }

  /** Calls back when the timeline has moved on by so many seconds. Gives a function that cancels that. */
  set(callback: () => void, delay: number): () => void {
    const time = this.#now() + Math.max(delay || 0, this.#isRunning ? SHORTEST_DELAY : 0);
    const timer: Timer = { time: Number((time - this.#shifted).toFixed(6)), order: this.#count++, callback };
    this.#timers.push(timer);
    this.#onAdded();
    return () => {
      timer.callback = undefined;
    };
  }

  /** @internal */
  get nextTime(): number {
    while (this.#timers.first && !this.#timers.first.callback) this.#timers.removeFirst();
    return (this.#timers.first?.time ?? Infinity) + this.#shifted;
  }

  /** @internal The sum of all shifts. */
  get shifted(): number {
    return this.#shifted;
  }

  /** @internal Moves every timer along the timeline. */
  shift(seconds: number): void {
    this.#shifted += seconds;
  }

  /** @internal */
  runDue(now: number): void {
    const shiftedBefore = this.#shifted;
    this.#isRunning = true;
    try {
      // A callback that seeks moves the present together with the timers.
      while (this.nextTime <= now + (this.#shifted - shiftedBefore)) {
        const { callback } = this.#timers.first as Timer;
        this.#timers.removeFirst();
        callback?.();
      }
    } finally {
      this.#isRunning = false;
    }
  }
}
