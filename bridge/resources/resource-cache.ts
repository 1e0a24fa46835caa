import type { Budget } from '../../core/budget.js';
import { getOrCreate } from '../../core/collections.js';
import type { Resource } from './document-loader.js';

/** About how many bytes of resources that are not needed at present are kept for when they come back. */
const KEPT_BYTES = 32 * 2 ** 20;
const ENTRY_BYTES = 4096;

interface Entry {
  readonly kind: string;
  readonly address: string;
  /** Weak once it has been let go of. Then it lasts for as long as the scene shows it. */
  held: Resource | WeakRef<object>;
  /** The budget's pass in which it was last asked for. */
  pass: number;
}

/** The resources of one job. A live document can go through any number, so those that may be dropped are, in time. */
export class ResourceCache {
  readonly #budget: Budget;
  readonly #byKind = new Map<string, Map<string, Entry>>();
  /** From the least recently used on. */
  readonly #droppable = new Set<Entry>();
  readonly #weak = new Set<Entry>();
  #trimmedIn = -1;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  has(kind: string, address: string): boolean {
    return this.#byKind.get(kind)?.has(address) ?? false;
  }

  get(kind: string, address: string): Resource | undefined {
    const entry = this.#byKind.get(kind)?.get(address);
    if (!entry) return undefined;
    entry.pass = this.#budget.pass;
    if (entry.held instanceof WeakRef) {
      const value = entry.held.deref();
      this.#weak.delete(entry);
      if (!value) return undefined;
      entry.held = { state: 'ready', value, code: 'bad-resource', bytes: 0, pixelBytes: KEPT_BYTES / 8 };
    } else if (!this.#droppable.delete(entry)) return entry.held;
    this.#droppable.add(entry);
    return entry.held;
  }

  set(kind: string, address: string, resource: Resource, mayDrop: boolean): void {
    this.#trim();
    const entry = { kind, address, held: resource, pass: this.#budget.pass };
    getOrCreate(this.#byKind, kind, () => new Map()).set(address, entry);
    if (mayDrop) this.#droppable.add(entry);
  }

  delete(kind: string, address: string): void {
    const entry = this.#byKind.get(kind)?.get(address);
    if (!entry) return;
    this.#byKind.get(kind)?.delete(address);
    this.#droppable.delete(entry);
    this.#weak.delete(entry);
  }

  /** Spares what this pass and the one before have asked for: a build that waits for resources takes two. */
  #trim(): void {
    const { pass } = this.#budget;
    if (pass === this.#trimmedIn) return;
    this.#trimmedIn = pass;
    for (const { kind, address, held } of this.#weak)
      if (!(held as WeakRef<object>).deref()) this.delete(kind, address);
    let total = 0;
    for (const entry of [...this.#droppable].reverse()) {
      const { state, value, bytes, pixelBytes, isWanted } = entry.held as Resource;
      total += ENTRY_BYTES + entry.address.length + bytes + pixelBytes;
      if (total <= KEPT_BYTES || entry.pass >= pass - 1 || (state === 'pending' && isWanted?.() !== false)) continue;
      this.#budget.release(bytes);
      // The address of an embedded one is as large as the resource, which is quickly made from it again.
      if (typeof value !== 'object' || !value || /^data:/i.test(entry.address)) this.delete(entry.kind, entry.address);
      else {
        entry.held = new WeakRef(value);
        this.#droppable.delete(entry);
        this.#weak.add(entry);
      }
    }
  }
}
