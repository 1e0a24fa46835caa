import type { Budget } from '../../core/budget.js';
import { editCount, type SourceElement } from '../../dom/source-element.js';
import type { Key } from './selector-keys.js';
import { nextElement, positionOf, previousElement } from './siblings.js';

export type Test = (element: SourceElement) => boolean;
export type Combinator = 'descendant' | 'child' | 'adjacent' | 'sibling';

/** Counts the elements that the test of one selector visits. */
export class Steps {
  readonly #budget: Budget;
  #taken = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  restart(): void {
    this.#taken = 0;
  }

  take(): void {
    if (++this.#taken > this.#budget.limits.selectorSteps) this.#budget.exceed('selectorSteps');
    this.#budget.tick();
  }

  /** Charges for the memory of so many answers. */
  keep(answers: number): void {
    this.#budget.allocate(answers * ANSWER_BYTES);
  }

  /** Keeps what a costly function gives for each element, until a tree is edited. */
  remembering<T>(compute: (element: SourceElement) => T): (element: SourceElement) => T {
    let known = new WeakMap<SourceElement, T>();
    let knownAt = -1;
    return (element) => {
      if (knownAt !== editCount()) [known, knownAt] = [new WeakMap(), editCount()];
      let result = known.get(element);
      if (result === undefined) {
        this.keep(1);
        result = compute(element);
        known.set(element, result);
      }
      return result;
    };
  }
}

const ANSWER_BYTES = 64;
/** Up to this many, siblings are searched afresh for each element. */
const FEW_SIBLINGS = 16;
/** An index needs one good key, and nesting could double their number at each level. */
const MOST_KEYS = 8;

/** A failure says how far it reaches, so that no combinator tries what cannot help. That keeps matching polynomial. */
const Outcome = { match: 0, failsHere: 1, failsForEarlierSiblings: 2, failsForAncestors: 3 } as const;
type Outcome = (typeof Outcome)[keyof typeof Outcome];

/** The simple selectors between two combinators, and through `#left` all that comes before them. */
export class Compound {
  localName: string | undefined;
  /** What a matching element must have. */
  readonly keys: Key[] = [];
  /** What one of its ancestors must have. */
  ancestorKeys: readonly Key[] = [];
  /** What the element just before it must have. */
  readonly previousKeys: readonly Key[] = [];
  /** How many compounds end here. */
  readonly length: number;
  readonly #tests: Test[] = [];
  readonly #steps: Steps;
  readonly #left: Compound | undefined;
  readonly #combinator: Combinator | undefined;
  /** The position of the first of an element's children that `#left` matches. */
  readonly #firstLeft: ((parent: SourceElement) => number) | undefined;

  /** Unless it `isAbsolute`, what `left` matches depends on more than the tree. */
  constructor(steps: Steps, left?: Compound, combinator?: Combinator, isAbsolute = true) {
    this.#steps = steps;
    this.#left = left;
    this.#combinator = combinator;
    this.length = (left?.length ?? 0) + 1;
    if (!left) return;
    const climbs = combinator === 'descendant' || combinator === 'child';
    this.ancestorKeys = climbs ? [...left.keys, ...left.ancestorKeys].slice(0, MOST_KEYS) : left.ancestorKeys;
    if (combinator === 'adjacent') this.previousKeys = left.keys;
    if (combinator !== 'sibling' || !isAbsolute) return;
    this.#firstLeft = steps.remembering(
      ({ children }) => children.findIndex((child) => left.matches(child)) + 1 || Number.POSITIVE_INFINITY,
    );
  }

  add(test: Test, key?: Key): void {
    this.#tests.push(test);
    if (key) this.keys.push(key);
  }

  /** Requires a whole other selector to match the same element. */
  include(other: Compound): void {
    this.#tests.push((element) => other.matches(element));
    this.keys.push(...other.keys.slice(0, MOST_KEYS));
    this.ancestorKeys = [...this.ancestorKeys, ...other.ancestorKeys].slice(0, MOST_KEYS);
  }

  matches(element: SourceElement): boolean {
    return this.#match(element) === Outcome.match;
  }

  /** For a relative selector: whether it matches any of the elements that its combinators can reach from `anchor`. */
  matchesFrom(anchor: SourceElement): boolean {
    const path: (Combinator | undefined)[] = [];
    for (let at: Compound = this; at.#left; at = at.#left) path.unshift(at.#combinator);
    const count = (kind: Combinator): number => path.filter((combinator) => combinator === kind).length;
    const depth = path.includes('descendant') ? Number.POSITIVE_INFINITY : count('child');
    if (path[0] === 'descendant' || path[0] === 'child') return this.#matchesBelow(anchor, depth);
    let reach = path.includes('sibling') ? Number.POSITIVE_INFINITY : count('adjacent');
    for (let at = nextElement(anchor); at && reach-- > 0; at = nextElement(at)) {
      if (this.matches(at) || this.#matchesBelow(at, depth)) return true;
    }
    return false;
  }

  #matchesBelow({ children }: SourceElement, depth: number): boolean {
    return depth > 0 && children.some((child) => this.matches(child) || this.#matchesBelow(child, depth - 1));
  }

  #match(element: SourceElement): Outcome {
    this.#steps.take();
    if (this.localName !== undefined && element.localName !== this.localName) return Outcome.failsHere;
    for (const test of this.#tests) if (!test(element)) return Outcome.failsHere;
    const left = this.#left;
    if (!left) return Outcome.match;
    const { parent } = element;
    if (!parent) return Outcome.failsForAncestors;
    if (this.#combinator === 'child') {
      const outcome = left.#match(parent);
      return outcome === Outcome.failsHere ? Outcome.failsForEarlierSiblings : outcome;
    }
    if (this.#combinator === 'descendant') {
      for (let at: SourceElement | null = parent; at; at = at.parent) {
        const outcome = left.#match(at);
        if (outcome === Outcome.match || outcome === Outcome.failsForAncestors) return outcome;
      }
      return Outcome.failsForAncestors;
    }
    if (this.#firstLeft && parent.children.length > FEW_SIBLINGS) {
      return this.#firstLeft(parent) < positionOf(element) ? Outcome.match : Outcome.failsForEarlierSiblings;
    }
    for (let at = previousElement(element); at; at = previousElement(at)) {
      const outcome = left.#match(at);
      if (outcome !== Outcome.failsHere || this.#combinator === 'adjacent') return outcome;
    }
    return Outcome.failsForEarlierSiblings;
  }
}

export function anyTest(compounds: readonly Compound[]): Test {
  return (element) => compounds.some((compound) => compound.matches(element));
}
