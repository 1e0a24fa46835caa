import type { SourceElement } from '../../dom/source-element.js';
import type { Size } from '../../geometry/rect.js';

/** The size, in user units, that percentages refer to. */
export type Viewport = Size;

/** The viewports that are open while their contents are built, and the last one that each element opened. */
export class ViewportStack {
  readonly #open: Viewport[] = [];
  readonly #openers: SourceElement[] = [];
  readonly #byElement = new WeakMap<SourceElement, Viewport>();

  get current(): Viewport | undefined {
    return this.#open.length > 0 ? this.#open[this.#open.length - 1] : undefined;
  }

  open(element: SourceElement, viewport: Viewport): void {
    // Most groups only pass on their parent's, which `around` then finds.
    const passesOn = viewport === this.current && element.parent === this.#openers[this.#openers.length - 1];
    if (!passesOn) this.#byElement.set(element, viewport);
    this.#open.push(viewport);
    this.#openers.push(element);
  }

  close(): void {
    this.#open.pop();
    this.#openers.pop();
  }

  remove(element: SourceElement): void {
    this.#byElement.delete(element);
  }

  /** The viewport that an element lies in. */
  around(element: SourceElement): Viewport | undefined {
    let viewport = this.current;
    for (let at = element.parent; at && !viewport; at = at.parent) viewport = this.#byElement.get(at);
    return viewport;
  }
}
