import { getOrCreate } from '../../core/collections.js';

/** Listeners by event name, where `Events` maps each name to what its listeners receive. */
export class Emitter<Events> {
  readonly #listeners = new Map<keyof Events, Set<(detail: never) => void>>();

  on<Name extends keyof Events>(name: Name, listener: (detail: Events[Name]) => void): () => void {
    const listeners = getOrCreate(this.#listeners, name, () => new Set());
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  /** Tells whether anyone was listening. */
  emit<Name extends keyof Events>(name: Name, detail: Events[Name]): boolean {
    const listeners = [...(this.#listeners.get(name) ?? [])];
    for (const listener of listeners) listener(detail as never);
    return listeners.length > 0;
  }

  clear(): void {
    this.#listeners.clear();
  }
}
