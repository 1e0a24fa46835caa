/** Makes the first item now, and gives all of them. What fails at once thus fails before any output is opened. */
export async function started<T>(items: AsyncIterable<T>): Promise<AsyncIterable<T> & { first: T }> {
  const iterator = items[Symbol.asyncIterator]();
  const { value: first } = await iterator.next();
  return {
    first,
    async *[Symbol.asyncIterator]() {
      try {
        yield first;
        for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
      } finally {
        await iterator.return?.();
      }
    },
  };
}
