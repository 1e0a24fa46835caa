import type { TimedElement } from './timed-element.js';

/** Timed elements that play in parallel on one timeline. */
export class TimeContainer {
  readonly #children = new Set<TimedElement>();

  get children(): ReadonlySet<TimedElement> {
    return this.#children;
  }

  addChild(element: TimedElement): void {
    this.#children.add(element);
  }

  removeChild(element: TimedElement): void {
    this.#children.delete(element);
  }
}
