interface List {
  readonly length: number;
  /** A list that cannot be changed has only `item`. */
  item(index: number): unknown;
  getItem?(index: number): unknown;
  replaceItem?(item: unknown, index: number): unknown;
}

const indexOf = (key: string | symbol): number | undefined =>
  typeof key === 'string' && /^(0|[1-9]\d*)$/.test(key) ? Number(key) : undefined;

/** Gives a list its indexed properties, which follow it as it changes. */
export function indexed(target: object): object {
  const isItem = (key: string | symbol): boolean => indexOf(key) !== undefined && Number(key) < list.length;
  const itemAt = (key: string | symbol): unknown => (list.getItem ?? list.item).call(list, Number(key));
  const list: List = new Proxy(target, {
    get: (_, key, receiver) => (isItem(key) ? itemAt(key) : Reflect.get(target, key, receiver)),
    set(_, key, value, receiver): boolean {
      const index = indexOf(key);
      if (index === undefined) return Reflect.set(target, key, value, receiver);
      list.replaceItem?.(value, index);
      return list.replaceItem !== undefined;
    },
    has: (_, key) => isItem(key) || key in target,
    deleteProperty: (_, key) => !isItem(key) && Reflect.deleteProperty(target, key),
    ownKeys: () => [...Array.from({ length: list.length }, (_, index) => String(index)), ...Reflect.ownKeys(target)],
    getOwnPropertyDescriptor: (_, key) =>
      isItem(key)
        ? { value: itemAt(key), writable: true, enumerable: true, configurable: true }
        : Reflect.getOwnPropertyDescriptor(target, key),
  }) as List;
  return list;
}
