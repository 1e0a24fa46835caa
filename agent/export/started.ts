export interface Started<T> extends AsyncIterable<T> {
  readonly first: T;
  /** Lets the source clean up, should the items never be read. */
  stop(): Promise<unknown>;
}

/** Makes the first item now, and gives all of them. What fails at once thus fails before any output is opened. */
export async function started<T>(items: AsyncIterable<T>): Promise<Started<T>> {
  const iterator = items[Symbol.asyncIterator]();
  const { value: first } = await iterator.next();
  const stop = async (): Promise<unknown> => iterator.return?.();
  return {
    first,
    stop,
    async *[Symbol.asyncIterator]() {
      try {
        yield first;
        for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield next.value;
      } finally {
        await stop();
      }
    },
  };
}
