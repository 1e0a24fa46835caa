import type { SourceElement } from '../../dom/source-element.js';
import type { Size } from '../../geometry/rect.js';

/** The size, in user units, that percentages refer to. */
export type Viewport = Size;

/** The viewports that are open while their contents are built, and the last one that each element opened. */
export class ViewportStack {
  readonly #open: Viewport[] = [];
  readonly #byElement = new WeakMap<SourceElement, Viewport>();

  get current(): Viewport | undefined {
    return this.#open.at(-1);
  }

  open(element: SourceElement, viewport: Viewport): void {
    this.#open.push(viewport);
    this.#byElement.set(element, viewport);
  }

  close(): void {
    this.#open.pop();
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
