import { sameValue } from '../core/values.js';
import { LONGHANDS, type Longhand, type PropertyValues } from './properties/table.js';

export type CustomProperties = ReadonlyMap<string, string>;

/** Values sit in pages of 2 to this power. A style shares with its siblings the pages that it does not change. */
const PAGE_BITS = 4;
const IN_PAGE = (1 << PAGE_BITS) - 1;

type Pages = unknown[][];

function pagesOf(valueFor: (longhand: Longhand) => unknown): Pages {
  const pages: Pages = [];
  for (const longhand of LONGHANDS) {
    pages[longhand.index >> PAGE_BITS] ??= [];
    pages[longhand.index >> PAGE_BITS].push(valueFor(longhand));
  }
  return pages;
}

class StyleValues {
  readonly custom: CustomProperties;
  /** A slot for what a bridge works out from this style alone. */
  resolved: unknown;
  readonly #pages: Pages;
  readonly #shared: Pages;
  #forChildren: Pages | undefined;

  constructor(shared: Pages, custom: CustomProperties) {
    this.#pages = shared.slice();
    this.#shared = shared;
    this.custom = custom;
  }

  /** The value of the longhand with that index. */
  at(index: number): unknown {
    return this.#pages[index >> PAGE_BITS][index & IN_PAGE];
  }

  /** The style that a child has before its own declarations. */
  forChild(custom: CustomProperties = this.custom): ComputedStyle {
    this.#forChildren ??= pagesOf(({ inherited, initial, index }) => (inherited ? this.at(index) : initial));
    return new StyleValues(this.#forChildren, custom) as ComputedStyle;
  }

  /** @internal Only for a style that is still being computed. */
  set(index: number, value: unknown): void {
    const page = index >> PAGE_BITS;
    if (this.#pages[page] === this.#shared[page]) this.#pages[page] = this.#shared[page].slice();
    this.#pages[page][index & IN_PAGE] = value;
  }

  /** The computed value as CSS text. */
  format({ type, index }: Longhand): string {
    return type.format(this.at(index));
  }

  equals(other: StyleValues): boolean {
    if (!sameValue(this.#pages, other.#pages)) return false;
    const [a, b] = [this.custom, other.custom];
    return a === b || (a.size === b.size && [...a].every(([name, value]) => b.get(name) === value));
  }
}

for (const { key, index } of LONGHANDS) {
  Object.defineProperty(StyleValues.prototype, key, {
    get(this: StyleValues): unknown {
      return this.at(index);
    },
  });
}

/** The computed value of every property, such as `style.strokeWidth`. Immutable, and shared between like elements. */
export type ComputedStyle = StyleValues & PropertyValues;

const INITIAL_PAGES = pagesOf(({ initial }) => initial);

export function initialStyle(): ComputedStyle {
  return new StyleValues(INITIAL_PAGES, new Map()) as ComputedStyle;
}
