import { getOrCreate } from '../../core/collections.js';
import { sameValue } from '../../core/values.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';

interface Kept {
  readonly inputs: unknown;
  readonly value: unknown;
}

type Shelves = Map<object, Map<string, Kept[]>>;

/** Keeps nodes from one painting to the next, so that what has not changed is neither made nor drawn again. */
export class NodeCache {
  #old: Shelves = new Map();
  #new: Shelves = new Map();

  /** What was made for the same turn of an owner and a role last time, if that was from equal inputs. */
  keep<T>(owner: object, role: string, inputs: unknown, create: () => T): T {
    const shelf = getOrCreate(
      getOrCreate(this.#new, owner, () => new Map()),
      role,
      () => [],
    );
    const old = this.#old.get(owner)?.get(role)?.[shelf.length];
    const kept = old && sameValue(old.inputs, inputs) ? old : { inputs, value: create() };
    shelf.push(kept);
    return kept.value as T;
  }

  /** Lets go of all that the painting which has just ended did not ask for. */
  sweep(): void {
    this.#old = this.#new;
    this.#new = new Map();
  }
}

/** Gives a group these children, and leaves alone those that it has in the right order. */
export function updateChildren(group: CompositeGraphicsNode, nodes: readonly GraphicsNode[]): void {
  const wanted = new Set(nodes);
  for (const child of group.children.toReversed()) if (!wanted.has(child)) group.remove(child);
  for (const [index, node] of nodes.entries())
    if (group.children[index] !== node) group.add(node, group.children[index] ?? null);
}
