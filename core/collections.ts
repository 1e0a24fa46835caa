interface MapLike<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function getOrCreate<K, V>(map: MapLike<K, V>, key: K, create: () => NoInfer<V>): V {
  let value = map.get(key);
  if (value === undefined) {
    value = create();
    map.set(key, value);
  }
  return value;
}

/** A list with no room to grow. One that was filled by `push` has room for 17 items, which counts where many are kept. */
export function exact<T>(items: T[]): T[] {
  return items.length === 1 ? [items[0]] : items.slice();
}

/** A copy of a string. A slice keeps all of the text that it was cut from alive, so a lasting cache must hold none. */
export function copyOfText(text: string): string {
  return ` ${text}`.slice(1);
}

/** A map that keeps between one and two times `capacity` of its most recently used entries. */
export class RecentCache<K, V> {
  readonly #capacity: number;
  #young = new Map<K, V>();
  #old = new Map<K, V>();

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: K): V | undefined {
    const young = this.#young.get(key);
    if (young !== undefined) return young;
    const old = this.#old.get(key);
    if (old !== undefined) this.set(key, old);
    return old;
  }

  set(key: K, value: V): void {
    if (this.#young.size >= this.#capacity) {
      this.#old = this.#young;
      this.#young = new Map();
    }
    this.#young.set(typeof key === 'string' ? (copyOfText(key) as K) : key, value);
  }
}
