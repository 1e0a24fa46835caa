import { messageOf, TulisError } from '../../core/errors.js';

// The engine asks for its parts in the middle of synchronous work, and a browser can only fetch them later. So a part
// that is not there starts to load and ends the attempt, and the call is made again once it has arrived.

/** The arrival of each part that an attempt under way has missed, by attempt. */
const attempts = new Set<Set<Promise<void>>>();

/** A part of the package that is downloaded when it is first needed. */
export class Part<T> {
  readonly #name: string;
  readonly #fetch: () => Promise<T>;
  #value: T | undefined;
  #arrival: Promise<void> | undefined;

  constructor(name: string, fetch: () => Promise<T>) {
    this.#name = name;
    this.#fetch = fetch;
  }

  /** Throws `not-loaded` until it is there. */
  get(): T {
    if (this.#value !== undefined) return this.#value;
    const arrival = this.load();
    for (const missed of attempts) missed.add(arrival);
    throw new TulisError('not-loaded', `Tulis has yet to load its ${this.#name}`);
  }

  load(): Promise<void> {
    if (this.#arrival) return this.#arrival;
    this.#arrival = this.#fetch().then(
      (value) => {
        this.#value = value;
      },
      (cause) => {
        this.#arrival = undefined;
        throw new TulisError('not-loaded', `Tulis cannot load its ${this.#name}: ${messageOf(cause)}`, { cause });
      },
    );
    // Those who wait for it hear of a failure, and there may be none.
    this.#arrival.catch(() => {});
    return this.#arrival;
  }
}

/**
 * Makes a call until it has lacked no part. It does not go by the error, which an extension may have caught, so a call
 * is also repeated when another has missed something meanwhile. `wait` lets the caller cut a wait short.
 */
export async function withParts<T>(
  attempt: () => Promise<T>,
  wait: (arrival: Promise<unknown>) => Promise<unknown>,
): Promise<T> {
  for (;;) {
    const missed = new Set<Promise<void>>();
    attempts.add(missed);
    try {
      const result = await attempt();
      if (missed.size === 0) return result;
    } catch (error) {
      if (missed.size === 0) throw error;
    } finally {
      attempts.delete(missed);
    }
    await wait(Promise.all(missed));
  }
}
