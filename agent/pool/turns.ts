/** Lets a number of jobs run at once, and the rest wait in the order they came. */
export class Turns {
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(count: number) {
    this.#free = count;
  }

  /** A job whose signal is aborted while it waits leaves the queue at once. */
  async take<T>(signal: AbortSignal, job: () => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    if (this.#free > 0) this.#free--;
    else {
      await new Promise<void>((start, leave) => {
        this.#waiting.add(start);
        signal.addEventListener('abort', () => this.#waiting.delete(start) && leave(signal.reason));
      });
    }
    try {
      return await job();
    } finally {
      const [next] = this.#waiting;
      if (this.#waiting.delete(next)) next();
      else this.#free++;
    }
  }
}
