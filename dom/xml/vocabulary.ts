import type { Budget } from '../../core/budget.js';

/** A tag's name, with what was last seen after it: generated files repeat themselves, so that is the first guess. */
export interface Tag {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  attributeNames: readonly string[];
  /** The lists that it had before that. */
  readonly earlierNames: (readonly string[])[];
  /** Whether any of `attributeNames` has a prefix or declares a namespace. */
  usesNamespaces: boolean;
  next: Tag | undefined;
}

const NAME_START =
  ':A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
/** https://www.w3.org/TR/xml/#NT-Name */
const NAME = new RegExp(`^[${NAME_START}][\\u0300-\\u036f${NAME_START}.\\d\\xb7\\u203f\\u2040-]*$`, 'u');
const ASCII_NAME = /^[:A-Z_a-z][\w:.-]*$/;
/** About what a distinct name costs in memory. */
const NAME_BYTES = 200;

/** The names of one document, each checked once. */
export class Vocabulary {
  readonly #names = new Map<string, string>();
  readonly #tags = new Map<string, Tag>();
  readonly #budget: Budget;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** The one copy of a name, or `undefined` where XML does not allow it. */
  name(written: string): string | undefined {
    let name = this.#names.get(written);
    if (name === undefined && (ASCII_NAME.test(written) || NAME.test(written))) {
      this.#budget.hold(NAME_BYTES);
      name = internalized(written);
      this.#names.set(name, name);
    }
    return name;
  }

  tag(written: string): Tag | undefined {
    const known = this.#tags.get(written);
    const name = known ? undefined : this.name(written);
    if (name === undefined) return known;
    const colon = name.indexOf(':');
    const prefix = colon < 0 ? '' : name.slice(0, colon);
    const localName = colon < 0 ? name : internalized(name.slice(colon + 1));
    const tag = {
      name,
      prefix,
      localName,
      attributeNames: [],
      earlierNames: [],
      usesNamespaces: false,
      next: undefined,
    };
    this.#tags.set(name, tag);
    return tag;
  }
}

/** Making a key is slow, and documents share most of their names. */
const knownNames = new Map<string, string>();
const MOST_KNOWN_NAMES = 1024;
const LONGEST_KNOWN_NAME = 64;

/** A property key is compared with the names in our code by pointer, where a slice of the source is by character. */
function internalized(name: string): string {
  const known = knownNames.get(name);
  if (known !== undefined) return known;
  const [key] = Object.keys(Object.assign(Object.create(null), { [name]: 0 }));
  if (knownNames.size < MOST_KNOWN_NAMES && key.length < LONGEST_KNOWN_NAME) knownNames.set(key, key);
  return key;
}
