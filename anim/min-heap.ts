export interface Timed {
  readonly time: number;
  /** Decides between equal times. */
  readonly order: number;
}

const isBefore = (a: Timed, b: Timed): boolean => a.time < b.time || (a.time === b.time && a.order < b.order);

/** A queue that gives its earliest entry first. */
export class MinHeap<Entry extends Timed> {
  readonly #entries: Entry[] = [];

  get first(): Entry | undefined {
    return this.#entries[0];
  }

  push(entry: Entry): void {
    const entries = this.#entries;
    let at = entries.length;
    for (; at > 0 && isBefore(entry, entries[(at - 1) >> 1]); at = (at - 1) >> 1) entries[at] = entries[(at - 1) >> 1];
    entries[at] = entry;
  }

  removeFirst(): void {
    const entries = this.#entries;
    const last = entries.pop();
    if (!last || entries.length === 0) return;
    let at = 0;
    for (let child = 1; child < entries.length; at = child, child = 2 * child + 1) {
      if (child + 1 < entries.length && isBefore(entries[child + 1], entries[child])) child++;
      if (!isBefore(entries[child], last)) break;
      entries[at] = entries[child];
    }
    entries[at] = last;
  }
}
