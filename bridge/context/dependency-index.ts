import { getOrCreate } from '../../core/collections.js';

/** Something that can change: an element with its subtree, an id, a resource on its way, or a shared result. */
export type DependencySource = object | string;

export interface Dependent {
  /** Kept by the index. */
  sources: Set<DependencySource> | undefined;
  invalidate(): void;
}

/** A result, kept under its owner with those that the owner has for other keys. */
class Shared implements Dependent {
  value: unknown;
  sources: Set<DependencySource> | undefined;
  readonly owner: object;
  readonly key: string;
  readonly #index: DependencyIndex;

  constructor(index: DependencyIndex, owner: object, key: string) {
    this.#index = index;
    this.owner = owner;
    this.key = key;
  }

  invalidate(): void {
    this.#index.forget(this);
    this.#index.notify(this);
  }
}

/** Records, in reverse, who read what, so that an edit reaches exactly its users. It also shares their results. */
export class DependencyIndex {
  /** When off, results are still shared, but nothing is recorded. */
  recording = false;
  readonly #dependents = new Map<DependencySource, Set<Dependent>>();
  /** Nearly every owner has one result, which then needs no map. */
  #shared = new WeakMap<object, Shared | Map<string, Shared>>();
  readonly #maybeUnused = new Set<Shared>();
  #current: Dependent | null = null;
  #preventions = 0;

  /** Runs `read`, and makes `dependent` depend on what that reads. */
  track<T>(dependent: Dependent | null, read: () => T): T {
    const outer = this.swapCurrent(dependent);
    try {
      return read();
    } finally {
      this.swapCurrent(outer);
    }
  }

  /** The two halves of `track`, for recursion that cannot spare its stack frames. Gives the one that was current. */
  swapCurrent(dependent: Dependent | null): Dependent | null {
    const outer = this.#current;
    this.#current = dependent;
    return outer;
  }

  /** Tells whether that was recorded. */
  dependOn(source: DependencySource): boolean {
    const dependent = this.#current;
    if (!this.recording || !dependent) return false;
    dependent.sources ??= new Set();
    dependent.sources.add(source);
    getOrCreate(this.#dependents, source, () => new Set()).add(dependent);
    return true;
  }

  hasDependents(source: DependencySource): boolean {
    return this.#dependents.has(source);
  }

  notify(source: DependencySource): void {
    const dependents = this.#dependents.get(source);
    if (dependents) for (const dependent of [...dependents]) dependent.invalidate();
  }

  /** Forgets what a dependent has read. */
  release(dependent: Dependent): void {
    if (!dependent.sources) return;
    for (const source of dependent.sources) {
      const others = this.#dependents.get(source);
      others?.delete(dependent);
      if (others?.size !== 0) continue;
      this.#dependents.delete(source);
      if (source instanceof Shared) this.#maybeUnused.add(source);
    }
    dependent.sources = undefined;
  }

  /** Computes a result once for all who ask with the same owner and key, until something that it read changes. */
  share<T>(owner: object, key: string, compute: () => T): T {
    const known = this.#shared.get(owner);
    let shared = known instanceof Map ? known.get(key) : known;
    if (shared?.key !== key) {
      const preventionsBefore = this.#preventions;
      shared = new Shared(this, owner, key);
      shared.value = this.track(shared, compute);
      if (this.#preventions === preventionsBefore) this.#keep(shared);
    }
    this.dependOn(shared);
    return shared.value as T;
  }

  #keep(shared: Shared): void {
    const known = this.#shared.get(shared.owner);
    const all = known instanceof Shared ? new Map([[known.key, known]]) : known;
    this.#shared.set(shared.owner, all?.set(shared.key, shared) ?? shared);
  }

  /** @internal */
  forget(shared: Shared): void {
    const known = this.#shared.get(shared.owner);
    if (known === shared) this.#shared.delete(shared.owner);
    else if (known instanceof Map && known.get(shared.key) === shared) known.delete(shared.key);
    this.release(shared);
  }

  /** Keeps the results now being computed from being shared, since they depend on who asks. */
  preventSharing(): void {
    this.#preventions++;
  }

  /** Drops the shared results that have lost their last user. */
  sweep(): void {
    for (const shared of this.#maybeUnused) {
      this.#maybeUnused.delete(shared);
      if (!this.#dependents.has(shared)) this.forget(shared);
    }
  }

  /** Makes every result be computed afresh. */
  forgetShared(): void {
    this.#shared = new WeakMap();
  }

  clear(): void {
    this.forgetShared();
    this.#dependents.clear();
    this.#maybeUnused.clear();
  }
}
