const NO_NAMES: readonly string[] = [];

/** From this many attributes on, a search goes through an index. */
const MANY = 32;
const INDICES = new WeakMap<readonly string[], Map<string, number>>();

/**
 * An element's attributes in order. It acts as a `Map`, at a third of the memory: elements that are written alike
 * share one list of names, which is therefore never changed in place.
 */
export class AttributeMap implements Map<string, string> {
  /** @internal */
  names: readonly string[];
  /** @internal The value of each of `names`. */
  texts: string[];

  constructor(names: readonly string[] = NO_NAMES, texts: string[] = []) {
    this.names = names;
    this.texts = texts;
  }

  get size(): number {
    return this.names.length;
  }

  get [Symbol.toStringTag](): string {
    return 'Map';
  }

  get(name: string): string | undefined {
    const at = indexIn(this.names, name);
    return at < 0 ? undefined : this.texts[at];
  }

  has(name: string): boolean {
    return indexIn(this.names, name) >= 0;
  }

  set(name: string, value: string): this {
    const { names } = this;
    const at = indexIn(names, name);
    this.texts[at < 0 ? names.length : at] = value;
    if (at >= 0) return this;
    this.names = [...names, name];
    const index = names.length < MANY ? undefined : INDICES.get(names);
    if (index && INDICES.delete(names)) INDICES.set(this.names, index.set(name, names.length));
    return this;
  }

  delete(name: string): boolean {
    const at = indexIn(this.names, name);
    if (at < 0) return false;
    this.names = this.names.toSpliced(at, 1);
    this.texts.splice(at, 1);
    return true;
  }

  clear(): void {
    this.names = NO_NAMES;
    this.texts = [];
  }

  forEach(visit: (value: string, name: string, map: Map<string, string>) => void, self?: unknown): void {
    for (const [name, value] of this) visit.call(self, value, name, this);
  }

  keys(): MapIterator<string> {
    return this.names.values();
  }

  values(): MapIterator<string> {
    return this.texts.values();
  }

  entries(): MapIterator<[string, string]> {
    return this.names.map((name, at): [string, string] => [name, this.texts[at]]).values();
  }

  [Symbol.iterator](): MapIterator<[string, string]> {
    return this.entries();
  }
}

function indexIn(names: readonly string[], name: string): number {
  if (names.length >= MANY) return indexFor(names).get(name) ?? -1;
  for (let at = 0; at < names.length; at++) if (names[at] === name) return at;
  return -1;
}

function indexFor(names: readonly string[]): Map<string, number> {
  const index = INDICES.get(names) ?? new Map(names.map((name, at) => [name, at]));
  INDICES.set(names, index);
  return index;
}
