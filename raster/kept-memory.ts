/** For coverage, layers, pattern tiles and decoded images, of all renderers on a thread together. */
export const KEPT_BYTES = 256 * 2 ** 20;
/** What an entry costs beside its pixels. */
const OVERHEAD = 256;

let clock = 0;

interface Entry {
  readonly lastUse: number;
  drop(): void;
}

/** Something that was costly to work out, and may be taken away at any `keep`. */
export class Kept<T> {
  readonly bytes: number;
  lastUse = clock++;
  #value: T | null;
  #release: ((value: T) => void) | null;
  readonly #siblings: Set<Entry>;

  constructor(value: T, bytes: number, release: (value: T) => void, siblings: Set<Entry>) {
    this.#value = value;
    this.bytes = bytes + OVERHEAD;
    this.#release = release;
    this.#siblings = siblings;
  }

  /** The value, or `null` once it is gone. */
  use(): T | null {
    this.lastUse = clock++;
    return this.#value;
  }

  drop(): void {
    if (this.#value === null) return;
    this.#release?.(this.#value);
    this.#value = this.#release = null;
    this.#siblings.delete(this);
    Keeper.bytes -= this.bytes;
  }
}

/** What one renderer keeps. It refers to no scene, so one that is never disposed costs no more than the limit. */
export class Keeper {
  static limit: number = KEPT_BYTES;
  static bytes = 0;
  static readonly #all = new Set<Keeper>();
  readonly #entries = new Set<Entry>();

  /** Drops what was used longest ago, until no more than `bytes` are kept. */
  static evictTo(bytes: number): void {
    const entries = [...Keeper.#all].flatMap((keeper) => [...keeper.#entries]).sort((a, b) => a.lastUse - b.lastUse);
    for (const entry of entries) if (Keeper.bytes > bytes) entry.drop();
    for (const keeper of Keeper.#all) if (keeper.#entries.size === 0) Keeper.#all.delete(keeper);
  }

  keep<T>(value: T, bytes: number, release: (value: T) => void): Kept<T> {
    const entry = new Kept(value, bytes, release, this.#entries);
    // An eighth goes at a time, so that sorting is rare.
    if (Keeper.bytes + entry.bytes > Keeper.limit) Keeper.evictTo(Keeper.limit * 0.875 - entry.bytes);
    Keeper.bytes += entry.bytes;
    Keeper.#all.add(this);
    this.#entries.add(entry);
    return entry;
  }

  clear(): void {
    for (const entry of this.#entries) entry.drop();
    Keeper.#all.delete(this);
  }
}
