import { TulisError } from '../../../core/errors.js';

/** What a promise of an animation stands for. The promise itself is made only for those who ask. */
export class Outcome {
  #state: 'pending' | 'reached' | 'cancelled';
  #listeners: ((reached: boolean) => void)[] | undefined;
  #promises: Map<unknown, Promise<unknown>> | undefined;

  constructor(isReached = false) {
    this.#state = isReached ? 'reached' : 'pending';
  }

  get isReached(): boolean {
    return this.#state === 'reached';
  }

  settle(reached: boolean): void {
    if (this.#state !== 'pending') return;
    this.#state = reached ? 'reached' : 'cancelled';
    for (const listener of this.#listeners?.splice(0) ?? []) listener(reached);
  }

  /** Always the same promise of the same `value`. A window gives its own `Class` and `reason`. */
  promise<T>(value: T, Class: PromiseConstructor = Promise, reason: () => unknown = cancellation): Promise<T> {
    this.#promises ??= new Map();
    const known = this.#promises.get(value);
    if (known) return known as Promise<T>;
    const promise = new Class<T>((resolve, reject) => {
      const follow = (reached: boolean): void => (reached ? resolve(value) : reject(reason()));
      this.#listeners ??= [];
      if (this.#state === 'pending') this.#listeners.push(follow);
      else follow(this.isReached);
    });
    // As in a browser, a cancelled animation is no unhandled rejection.
    promise.catch(() => {});
    this.#promises.set(value, promise);
    return promise;
  }
}

const cancellation = (): unknown => new TulisError('aborted', 'The animation was cancelled');
