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
  readonly #stale: Set<GraphicsNode>;

  constructor(nodes: readonly GraphicsNode[]) {
    this.#stale = new Set(nodes);
  }

  /** Notes that a node is new or about to change. */
  touch(node: GraphicsNode): void {
    this.#stale.add(node);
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
    // Loading in bulk costs about a quarter as much a node as removing and inserting.
    const reload = this.#stale.size * 4 > this.#entries.size;
    for (const node of this.#stale) {
      const old = this.#entries.get(node);
      if (old && !reload) this.#tree.remove(old);
      const box = node.boundsInParent;
      if (!box) {
        this.#entries.delete(node);
        continue;
      }
      const entry = { minX: box.x, minY: box.y, maxX: box.x + box.width, maxY: box.y + box.height, node };
      this.#entries.set(node, entry);
      if (!reload) this.#tree.insert(entry);
    }
    if (reload) this.#tree.clear().load([...this.#entries.values()]);
    this.#stale.clear();
  }
}
