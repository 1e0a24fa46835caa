import { getOrCreate } from '../../core/collections.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { Test } from './compound.js';
import { positionOf } from './siblings.js';

/** What a key can be about, besides the value of an attribute. No attribute has such a name. */
export const Field = { localName: ' name', className: ' class', position: ' position', attribute: ' has' } as const;

/** Something that an element has, and can be looked up by. */
export interface Key {
  /** A `Field`, or the name of an attribute. */
  readonly field: string;
  readonly value: string | number;
}

/** Holds items by key, and finds those under all the keys of an element. */
export class KeyedItems<T> {
  readonly #byField = new Map<string, Map<string | number, T>>();

  at({ field, value }: Key, create: () => T): T {
    return getOrCreate(
      getOrCreate(this.#byField, field, () => new Map()),
      value,
      create,
    );
  }

  *all(): Iterable<T> {
    for (const byValue of this.#byField.values()) yield* byValue.values();
  }

  /** Adds to `found`. */
  collect(element: SourceElement, found: T[]): void {
    const byField = this.#byField;
    addTo(found, byField.get(Field.localName)?.get(element.localName));
    addTo(found, byField.get(Field.position)?.get(positionOf(element)));
    const byClass = byField.get(Field.className);
    const classes = byClass && element.get('class');
    if (classes) for (const name of classes.split(SPACES)) addTo(found, byClass.get(name));
    const byAttribute = byField.get(Field.attribute);
    const { names, texts } = element.attributes;
    for (let at = 0; at < names.length; at++) {
      addTo(found, byAttribute?.get(names[at]));
      addTo(found, byField.get(names[at])?.get(texts[at]));
    }
  }
}

function addTo<T>(found: T[], item: T | undefined): void {
  if (item !== undefined) found.push(item);
}

const SPACES = /[ \t\n\r\f]+/;

function hasWord(list: string, word: string): boolean {
  const isEdge = (at: number): boolean => at < 0 || at >= list.length || list.charCodeAt(at) <= 32;
  for (let at = list.indexOf(word); at >= 0; at = list.indexOf(word, at + 1)) {
    if (isEdge(at - 1) && isEdge(at + word.length)) return true;
  }
  return false;
}

/** https://drafts.csswg.org/selectors-4/#attribute-selectors */
const COMPARISONS: Readonly<Record<string, (actual: string, wanted: string) => boolean>> = {
  exists: () => true,
  equals: (actual, wanted) => actual === wanted,
  element: hasWord,
  hyphen: (actual, wanted) => actual === wanted || actual.startsWith(`${wanted}-`),
  start: (actual, wanted) => actual.startsWith(wanted),
  end: (actual, wanted) => actual.endsWith(wanted),
  any: (actual, wanted) => actual.includes(wanted),
};

export function attributeTest(
  name: string,
  action: string,
  value: string,
  ignoresCase: boolean,
): { test: Test; key?: Key } {
  const compare = COMPARISONS[action];
  if (!compare) throw new SyntaxError('The comparison is not known');
  const needsValue = action !== 'exists' && action !== 'equals' && action !== 'hyphen';
  if ((needsValue && value === '') || (action === 'element' && SPACES.test(value))) return { test: () => false };
  const wanted = ignoresCase ? value.toLowerCase() : value;
  // Of all animated attributes, selectors see `class` alone.
  const isClass = name === 'class';
  const test: Test = (element) => {
    const actual = isClass ? element.get(name) : element.attributes.get(name);
    return actual !== undefined && compare(ignoresCase ? actual.toLowerCase() : actual, wanted);
  };
  if (isClass)
    return action === 'element' && !ignoresCase ? { test, key: { field: Field.className, value } } : { test };
  const isExact = action === 'equals' && !ignoresCase;
  return { test, key: isExact ? { field: name, value } : { field: Field.attribute, value: name } };
}
