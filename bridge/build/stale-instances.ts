import { Change } from '../../css/style-changes.js';
import type { ElementInstance } from './element-instance.js';

/** The instances that wait to be built again, each with the kinds of `Change` that it has to follow. */
export class StaleInstances {
  #byDepth: ElementInstance[][] = [];

  get isEmpty(): boolean {
    return this.#byDepth.length === 0;
  }

  /** With no kind of change, only a new style has it built. */
  add(instance: ElementInstance, changes: number = Change.none): void {
    instance.outdated |= changes;
    if (instance.isQueued) return;
    instance.isQueued = true;
    this.#byDepth[instance.depth] ??= [];
    this.#byDepth[instance.depth].push(instance);
  }

  /** Visits all that wait now, outermost first. One that is built meanwhile, with its parent, is passed over. */
  drain(visit: (instance: ElementInstance) => void): void {
    const levels = this.#byDepth;
    this.#byDepth = [];
    for (const level of levels) {
      for (const instance of level ?? []) {
        if (!instance.isQueued) continue;
        instance.isQueued = false;
        if (!instance.disposed) visit(instance);
      }
    }
  }

  clear(): void {
    this.drain((instance) => {
      instance.outdated = Change.none;
    });
  }
}
