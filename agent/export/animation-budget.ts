import { TulisError } from '../../core/errors.js';
import { DEFAULT_LIMITS, type Limits } from '../../core/limits.js';
import type { Frame } from '../frames.js';
import type { Options } from '../options.js';
import { requireTimeout, startTimer, timeoutError } from './timeout.js';

/** Milliseconds of work after which the pace is taken to hold. The first frames also pay for compiling. */
const SETTLING_TIME = 5000;

type JobLimit = keyof Pick<Limits, 'animationPixels' | 'animationMilliseconds'>;

/** Bounds a whole exported animation. The other limits start afresh with each frame. */
export class AnimationBudget {
  /** What each part of the job must run with, so that the timeout stops it. */
  readonly options: Pick<Options, 'signal' | 'limits'>;
  readonly #limits: Partial<Limits>;
  readonly #timeout: number;
  readonly #started = performance.now();
  readonly #timer: ReturnType<typeof setTimeout> | undefined;
  #paceSince: { time: number; usage: { user: number; system: number } } | undefined;

  constructor({
    limits,
    signal,
    duration,
    timeout = Number.POSITIVE_INFINITY,
  }: Pick<Options, 'limits' | 'signal'> & { duration?: number; timeout?: number }) {
    requireTimeout(timeout);
    this.#timeout = timeout;
    // A length that the host chose is not the document's doing, so then only limits that the host set apply.
    const limitOf = (name: JobLimit): number | undefined =>
      limits?.[name] ?? (duration === undefined ? DEFAULT_LIMITS[name] : undefined);
    this.#limits = {
      animationPixels: limitOf('animationPixels'),
      animationMilliseconds: limitOf('animationMilliseconds'),
    };
    this.options = { limits, signal };
    if (!Number.isFinite(timeout)) return;
    const stop = new AbortController();
    this.#timer = startTimer(() => stop.abort(), timeout);
    this.options = {
      signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
      limits: { ...limits, milliseconds: Math.min(limits?.milliseconds ?? timeout, timeout) },
    };
  }

  /** Throws as soon as a frame shows that the whole will be too much. */
  check({ width, height, index, count }: Frame): void {
    if (performance.now() - this.#started > this.#timeout) throw timeoutError(this.#timeout);
    this.#check('animationPixels', width * height * count, `${count} frames of ${width}x${height} pixels`);
    this.#paceSince ??= { time: performance.now(), usage: process.cpuUsage() };
    // The lesser of the two counts neither a busy machine nor this process's other threads.
    const { user, system } = process.cpuUsage(this.#paceSince.usage);
    const spent = Math.min((user + system) / 1000, performance.now() - this.#paceSince.time);
    const expected = spent < SETTLING_TIME ? spent : (spent / index) * count;
    this.#check('animationMilliseconds', index > 0 ? expected : 0, `${count} frames at this pace`);
  }

  /** The error to throw for one that ended the job, since a timeout shows as an abort or as a frame's limit. */
  explain(error: unknown): unknown {
    const isStop = error instanceof TulisError && (error.code === 'aborted' || error.limit === 'milliseconds');
    return isStop && performance.now() - this.#started >= this.#timeout - 1 ? timeoutError(this.#timeout) : error;
  }

  dispose(): void {
    clearTimeout(this.#timer);
  }

  #check(limit: JobLimit, amount: number, what: string): void {
    const most = this.#limits[limit];
    if (most === undefined || amount <= most) return;
    const advice = 'give a duration, a smaller size or a higher limit';
    throw new TulisError('limit-exceeded', `${what} exceed the "${limit}" limit of ${most}; ${advice}`, { limit });
  }
}
