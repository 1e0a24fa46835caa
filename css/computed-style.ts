import { sameValue } from '../core/values.js';
import { LONGHANDS, type Longhand, type PropertyValues } from './properties/table.js';
import { Change, changeOfLonghand } from './style-changes.js';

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

/** For each page, where it has properties that are not inherited. */
const UNINHERITED = pagesOf(({ inherited }) => inherited).map((page) => page.flatMap((is, at) => (is ? [] : at)));

/** Whether a child would have just these values. */
function isAllInherited(page: unknown[], number: number): boolean {
  const initial = INITIAL_PAGES[number];
  return page === initial || UNINHERITED[number].every((at) => page[at] === initial[at]);
}

/** A page with its properties that are not inherited put back to their initial values. */
function inheritedPage(page: unknown[], number: number): unknown[] {
  const initial = INITIAL_PAGES[number];
  if (isAllInherited(page, number)) return page;
  const values = page.map((value, at) => (LONGHANDS[(number << PAGE_BITS) + at].inherited ? value : initial[at]));
  return values.every((value, at) => value === initial[at]) ? initial : values;
}

class StyleValues {
  readonly custom: CustomProperties;
  /** A slot for what a bridge works out from this style alone. */
  resolved: unknown;
  readonly #pages: Pages;
  readonly #shared: Pages;
  #forChildren: Pages | undefined;
  #passesOnAll: boolean | undefined;
  /** The longhands that are not inherited, but that some element of the document takes from its parent by name. */
  readonly #explicitlyInherited: Set<number>;
  /** Where animated values that children do not inherit were put over another style: that style, and their indices. */
  #over: { readonly base: StyleValues; readonly indices: readonly number[] } | undefined;

  constructor(shared: Pages, custom: CustomProperties, explicitlyInherited: Set<number>) {
    this.#explicitlyInherited = explicitlyInherited;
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
    this.#forChildren ??= this.#pages.map(inheritedPage);
    return new StyleValues(this.#forChildren, custom, this.#explicitlyInherited) as ComputedStyle;
  }

  /** @internal Whether a child with no declarations has this very style. */
  get passesOnAll(): boolean {
    this.#passesOnAll ??= this.custom.size === 0 && this.#pages.every(isAllInherited);
    return this.#passesOnAll;
  }

  /** @internal Notes that a child says `inherit` of a longhand. */
  noteHeir({ index, inherited }: Longhand): void {
    if (!inherited) this.#explicitlyInherited.add(index);
  }

  /** @internal This style with other values for some longhands, none of which others are measured against. */
  withValues(indices: readonly number[], values: readonly unknown[]): ComputedStyle {
    const style = new StyleValues(this.#pages, this.custom, this.#explicitlyInherited);
    let inherits = false;
    for (let at = 0; at < indices.length; at++) {
      style.set(indices[at], values[at]);
      inherits ||= LONGHANDS[indices[at]].inherited;
    }
    if (!inherits) style.#over = { base: this, indices };
    return style as ComputedStyle;
  }

  /** @internal A style that gives children the same as this one, and that outlasts the frames of an animation. */
  get heritage(): ComputedStyle {
    const over = this.#over;
    const named = this.#explicitlyInherited;
    if (!over || (named.size > 0 && over.indices.some((index) => named.has(index)))) return this as never;
    return over.base.heritage;
  }

  /** @internal The kinds of `Change` between another style and this one. */
  changesFrom(other: StyleValues): number {
    if (other === this) return Change.none;
    let changes = this.#hasSameCustom(other) ? Change.none : Change.other | Change.children;
    for (let page = 0; page < this.#pages.length; page++) {
      const a = this.#pages[page];
      const b = other.#pages[page];
      if (a === b) continue;
      for (let at = 0; at < a.length; at++) {
        if (a[at] === b[at] || sameValue(a[at], b[at])) continue;
        const index = (page << PAGE_BITS) + at;
        changes |= changeOfLonghand(index);
        if (this.#explicitlyInherited.size > 0 && this.#explicitlyInherited.has(index)) changes |= Change.children;
      }
    }
    return changes;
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
    return sameValue(this.#pages, other.#pages) && this.#hasSameCustom(other);
  }

  #hasSameCustom({ custom: b }: StyleValues): boolean {
    const a = this.custom;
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
  return new StyleValues(INITIAL_PAGES, new Map(), new Set()) as ComputedStyle;
}
