import { type Place, TulisError } from './errors.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { listBytes, SHORT_VALUE } from './list-cost.js';

/** Up to this many bytes, as stored, a document gets no more than the default time. */
const SMALL_INPUT = 2 ** 20;
/** Dense markup takes about this many times its size once it is built. */
const MEMORY_A_BYTE = 24;
const ELEMENTS_A_BYTE = 1 / 8;
/** About what an element takes in the scene. */
const ELEMENT_BYTES = 400;

/** Enforces the limits, the deadline and the abort signal of one job, from inside synchronous loops. */
export class Budget {
  readonly limits: Readonly<Limits>;
  readonly signal?: AbortSignal;
  readonly #spent = new Map<keyof Limits, number>();
  #started = performance.now();
  readonly #processorTime: () => number;
  #stepStarted: number | undefined;
  #processorTimeAtStep: number | undefined;
  /** How many times the default time a step may take, or `null` where the host has set it. */
  #patience: number | null;
  #retained = 0;
  /** The two limits that grow with the input, unless the host has set them. */
  #mostMemory: number;
  #mostElements: number;
  readonly #given: Partial<Limits>;
  #elements = 0;
  #memory = 0;
  #held = 0;
  #inputBytes = 0;
  #pass = 0;
  #ticks = 0;

  /** `processorTime` gives the milliseconds that the process has worked. */
  constructor(
    limits: Partial<Limits> = {},
    signal?: AbortSignal,
    processorTime: () => number = () => performance.now(),
  ) {
    const given = Object.entries(limits).filter(([, value]) => value !== undefined);
    for (const [name, value] of given) {
      if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
        const known = Object.keys(DEFAULT_LIMITS).join(', ');
        throw new TulisError('bad-option', `There is no limit named "${name}"; the limits are ${known}`);
      }
      if (typeof value !== 'number' || !(value >= 0)) {
        throw new TulisError('bad-option', `limits.${name} must be a number, 0 or more`);
      }
    }
    this.limits = { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
    this.signal = signal;
    this.#processorTime = processorTime;
    this.#patience = limits.stepMilliseconds === undefined ? 1 : null;
    this.#mostMemory = this.limits.memory;
    this.#mostElements = this.limits.elements;
    this.#given = { ...limits };
  }

  /** @internal Rises each time that the totals start again. */
  get pass(): number {
    return this.#pass;
  }

  /** Starts the clock and the running totals again, for the next frame or update. */
  restart(): void {
    this.#held = 0;
    this.resetTotals();
    this.#started = performance.now();
  }

  /** Starts the running totals again, for work that is about to be repeated. */
  resetTotals(): void {
    this.#pass++;
    this.#spent.clear();
    this.#elements = 0;
    this.#memory = this.#held;
  }

  /** Lets steps take `factor` times as long, for a job that is large rather than hostile. */
  allowFor(factor: number): void {
    if (this.#patience !== null) this.#patience = Math.max(this.#patience, factor);
  }

  /** Gives more time and memory to a job with so many bytes of input, as stored. */
  allowForInput(bytes: number): void {
    this.#inputBytes = Math.max(this.#inputBytes, bytes);
    this.allowFor(bytes / SMALL_INPUT);
    const grown = (limit: 'memory' | 'elements', rate: number): number =>
      this.#given[limit] ?? this.limits[limit] + bytes * rate;
    this.#mostMemory = Math.max(this.#mostMemory, grown('memory', MEMORY_A_BYTE));
    this.#mostElements = Math.max(this.#mostElements, grown('elements', ELEMENTS_A_BYTE));
  }

  /** @internal Allows for a W3C DOM of the input as well, which costs several times what all the rest does. */
  allowForDom(): void {
    this.allowForInput(this.#inputBytes * 5);
  }

  /** Runs a synchronous step under its time limit. A step inside another shares that one's. */
  step<T>(run: () => T): T {
    if (this.#stepStarted !== undefined) return run();
    this.#stepStarted = performance.now();
    this.#processorTimeAtStep = undefined;
    try {
      return run();
    } catch (error) {
      // Shared resources can nest deeper than any one build sees.
      if (error instanceof RangeError && error.message.includes('call stack')) this.exceed('depth');
      throw error;
    } finally {
      this.#stepStarted = undefined;
      this.#retained = 0;
    }
  }

  /** Throws when one amount is over its limit. */
  check(limit: keyof Limits, amount: number, place?: Place): void {
    if (!(amount <= (limit === 'elements' ? this.#mostElements : this.limits[limit]))) this.exceed(limit, place);
  }

  exceed(limit: keyof Limits, place?: Place): never {
    const message = `The document exceeds the "${limit}" limit of ${this.limits[limit]}`;
    throw new TulisError('limit-exceeded', message, { limit, line: place?.line, column: place?.column });
  }

  /** Adds to a running total, and throws when that is over its limit. */
  spend(limit: keyof Limits, amount: number, place?: Place): void {
    if (limit === 'elements') {
      this.#elements += amount;
      if (!(this.#elements <= this.#mostElements)) this.exceed(limit, place);
      this.allocate(amount * ELEMENT_BYTES, place);
      return;
    }
    const total = (this.#spent.get(limit) ?? 0) + amount;
    this.#spent.set(limit, total);
    this.check(limit, total, place);
    this.tick();
  }

  /** @internal The estimate so far, in bytes. */
  get memory(): number {
    return this.#memory;
  }

  /** Counts memory that this pass is about to take. */
  allocate(bytes: number, place?: Place): void {
    this.#memory += bytes;
    if (!(this.#memory <= this.#mostMemory)) this.exceed('memory', place);
    this.tick();
  }

  /** Like `allocate`, for what a repeated pass finds still there: trees, style sheets and fonts. */
  hold(bytes: number, place?: Place): void {
    this.#held += bytes;
    this.allocate(bytes, place);
  }

  /** @internal Undoes a `hold`. */
  release(bytes: number): void {
    const freed = Math.min(bytes, this.#held);
    this.#held -= freed;
    this.#memory -= freed;
  }

  /** Counts what a value will take once it is parsed, whatever its grammar, where it is long enough to matter. */
  allocateList(text: string, place?: Place): void {
    if (text.length <= SHORT_VALUE) return;
    this.allocate(listBytes(text), place);
    this.checkpoint();
  }

  /** For a host's backend: counts pixels that it cannot free until the step ends. */
  retain(pixels: number): void {
    this.#retained += pixels;
    this.check('layerPixels', this.#retained);
  }

  /** A `checkpoint` that is cheap enough for an inner loop. */
  tick(): void {
    if ((++this.#ticks & 63) === 0) this.checkpoint();
  }

  /** Waits for work, but no longer than the job may last. */
  async race<T>(work: Promise<T>): Promise<T> {
    let wake = (): void => {};
    const interrupted = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const left = this.limits.milliseconds - (performance.now() - this.#started);
    const timer = left < 2 ** 31 - 3 ? setTimeout(wake, left + 2) : undefined;
    this.signal?.addEventListener('abort', wake);
    try {
      this.checkpoint();
      await Promise.race([work, interrupted]);
      this.checkpoint();
      return await work;
    } finally {
      clearTimeout(timer);
      this.signal?.removeEventListener('abort', wake);
    }
  }

  /** Throws when the job was aborted or is out of time. */
  checkpoint(): void {
    if (this.signal?.aborted) throw new TulisError('aborted', 'The job was aborted', { cause: this.signal.reason });
    const now = performance.now();
    this.check('milliseconds', now - this.#started);
    const allowed = this.limits.stepMilliseconds * (this.#patience ?? 1);
    const elapsed = now - (this.#stepStarted ?? now);
    // Asking for the processor time is a system call, which the many short steps are spared.
    if (elapsed <= allowed / 100) return;
    // A busy machine is not the document's fault, and the time up to here may all have been another's.
    this.#processorTimeAtStep ??= this.#processorTime() - allowed / 100;
    if (elapsed > allowed && this.#processorTime() - this.#processorTimeAtStep > allowed)
      this.exceed('stepMilliseconds');
  }
}
