import type { ElementState, SourceElement } from '../../dom/source-element.js';

type Path = readonly SourceElement[];

/** A state such as `:hover`, which an element has while any of several pointers gives it. */
export class SharedState {
  readonly #state: ElementState;
  readonly #counts = new Map<SourceElement, number>();

  constructor(state: ElementState) {
    this.#state = state;
  }

  move(from: Path, to: Path): void {
    for (const element of to) this.#count(element, 1);
    for (const element of from) this.#count(element, -1);
  }

  #count(element: SourceElement, step: number): void {
    const count = (this.#counts.get(element) ?? 0) + step;
    if (count > 0) this.#counts.set(element, count);
    else this.#counts.delete(element);
    element.setState(this.#state, count > 0);
  }
}
