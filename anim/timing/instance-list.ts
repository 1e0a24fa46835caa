import type { Ticks } from './clock-value.js';

/** Input this far back is forgotten, so that a view can run for ever. */
const MOST_INPUTS = 1024;

/** The index of the first time that is `least` or later. */
function indexFrom(times: readonly Ticks[], least: Ticks): number {
  let low = 0;
  for (let high = times.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (times[middle] < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

function insert(times: Ticks[], time: Ticks): void {
  times.splice(indexFrom(times, time + 1), 0, time);
}

/** The moments at which an element may begin, or may end. They are kept apart by origin, which decides how long they last. */
export class InstanceList {
  /** From offsets and wallclock times. */
  #written: Ticks[] = [];
  /** From events and method calls. They outlast a seek. */
  readonly #input: Ticks[] = [];
  /** From the intervals of other elements. A replay makes them again. */
  #derived: Ticks[] = [];

  /** Whether the attribute has given any time. */
  get hasScheduled(): boolean {
    return this.#written.length + this.#derived.length > 0;
  }

  reset(written: Ticks[]): void {
    this.#written = written.sort((a, b) => a - b || 0);
    this.#derived = [];
  }

  addInput(time: Ticks): void {
    insert(this.#input, time);
    if (this.#input.length > MOST_INPUTS) this.#input.shift();
  }

  addDerived(time: Ticks): void {
    insert(this.#derived, time);
  }

  removeDerived(time: Ticks): void {
    const index = indexFrom(this.#derived, time + 1) - 1;
    if (this.#derived[index] === time) this.#derived.splice(index, 1);
  }

  /** Drops derived times that can no longer matter, but for the last. */
  forgetBefore(time: Ticks): void {
    const count = indexFrom(this.#derived, time) - 1;
    if (count > 8 && count * 2 > this.#derived.length) this.#derived.splice(0, count);
  }

  /** The first time that is `least` or later. */
  firstFrom(least: Ticks): Ticks | undefined {
    return earlier(earlier(firstOf(this.#written, least), firstOf(this.#input, least)), firstOf(this.#derived, least));
  }

  /** Every time that is `least` or later. */
  allFrom(least: Ticks): Ticks[] {
    return [this.#written, this.#input, this.#derived].flatMap((times) => times.slice(indexFrom(times, least)));
  }
}

function firstOf(times: readonly Ticks[], least: Ticks): Ticks | undefined {
  const index = indexFrom(times, least);
  return index < times.length ? times[index] : undefined;
}

function earlier(a: Ticks | undefined, b: Ticks | undefined): Ticks | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}
