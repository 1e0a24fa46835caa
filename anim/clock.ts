/** The time that playback follows. Tests give a fake one. */
export interface Clock {
  /** Milliseconds since some fixed moment. */
  now(): number;
  /** Calls back once, after a delay. Gives a function that cancels that. A weak wait keeps no process alive. */
  schedule(callback: () => void, milliseconds: number, weak?: boolean): () => void;
}

/** A longer delay would overflow, and fire at once. */
const LONGEST_DELAY = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => performance.now(),
  schedule(callback, milliseconds, weak) {
    const timer = setTimeout(callback, Math.min(milliseconds, LONGEST_DELAY));
    if (weak) timer.unref?.();
    return () => clearTimeout(timer);
  },
};
