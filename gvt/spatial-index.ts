import RBush, { type BBox } from 'rbush';
import { type Rect, rectFromEdges } from '../geometry/rect.js';
import type { GraphicsNode } from './graphics-node.js';

interface Entry extends BBox {
  readonly node: GraphicsNode;
}

/** An R-tree over the children of one group. Changes are applied at the next question. */
export class SpatialIndex {
  readonly #tree = new RBush<Entry>();
  readonly #entries = new Map<GraphicsNode, Entry>();
  readonly #stale = new Set<GraphicsNode>();

  constructor(nodes: readonly GraphicsNode[]) {
    this.#tree.load(nodes.flatMap((node) => this.#enter(node) ?? []));
  }

  /** Notes that a node is new or about to change. Loading a new index costs a quarter as much a node as updating. */
  touch(node: GraphicsNode): 'mostly-stale' | 'usable' {
    return this.#stale.add(node).size * 4 > this.#entries.size ? 'mostly-stale' : 'usable';
  }

  remove(node: GraphicsNode): void {
    this.#stale.delete(node);
    const entry = this.#entries.get(node);
    if (entry) this.#tree.remove(entry);
    this.#entries.delete(node);
  }

  get bounds(): Rect | null {
    this.#refresh();
    const { minX, minY, maxX, maxY }: BBox = this.#tree.toJSON();
    return this.#entries.size > 0 ? rectFromEdges(minX, minY, maxX, maxY) : null;
  }

  /** The nodes that touch `area`, back to front. */
  search(area: Rect): GraphicsNode[] {
    this.#refresh();
    return this.#tree
      .search({ minX: area.x, minY: area.y, maxX: area.x + area.width, maxY: area.y + area.height })
      .map((entry) => entry.node)
      .sort((a, b) => a.order - b.order);
  }

  #refresh(): void {
    if (this.#stale.size === 0) return;
    for (const node of this.#stale) {
      this.remove(node);
      const entry = this.#enter(node);
      if (entry) this.#tree.insert(entry);
    }
  }

  #enter(node: GraphicsNode): Entry | undefined {
    const box = node.boundsInParent;
    if (!box) return undefined;
    const entry = { minX: box.x, minY: box.y, maxX: box.x + box.width, maxY: box.y + box.height, node };
    this.#entries.set(node, entry);
    return entry;
  }
}
