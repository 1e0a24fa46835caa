import { getOrCreate } from '../../core/collections.js';
import { sameValue } from '../../core/values.js';
import type { ElementInstance } from './element-instance.js';

interface Reading {
  readonly read: () => unknown;
  readonly value: unknown;
}

/** The few answers that depend on ancestors' transforms or bounds, which are set after their descendants are built. */
export class LateReads {
  #readings = new Map<ElementInstance, Reading[]>();

  record<T>(instance: ElementInstance, read: () => T): T {
    const value = read();
    getOrCreate(this.#readings, instance, () => []).push({ read, value });
    if (instance.scope.detached) instance.context.dependencies.preventSharing();
    return value;
  }

  has(instance: ElementInstance): boolean {
    return this.#readings.size > 0 && this.#readings.has(instance);
  }

  forget(instance: ElementInstance): void {
    if (this.#readings.size > 0) this.#readings.delete(instance);
  }

  /** The instances whose answers are no longer true. */
  outdated(): ElementInstance[] {
    if (this.#readings.size === 0) return [];
    const changed = ({ read, value }: Reading): boolean => !sameValue(read(), value);
    return [...this.#readings].filter(([, readings]) => readings.some(changed)).map(([instance]) => instance);
  }

  /** Runs `build` with a list of its own, for a resource that is finished at once. Its user then reads for it. */
  apart<T>(user: ElementInstance | null, build: () => T): T {
    const outer = this.#readings;
    const inner = new Map<ElementInstance, Reading[]>();
    this.#readings = inner;
    try {
      return build();
    } finally {
      this.#readings = outer;
      for (const [instance, readings] of inner) {
        if (!instance.scope.detached) getOrCreate(outer, instance, () => []).push(...readings);
        else if (user) getOrCreate(outer, user, () => []).push(...readings);
      }
    }
  }

  clear(): void {
    this.#readings.clear();
  }
}
