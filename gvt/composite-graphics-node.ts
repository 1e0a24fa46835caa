import { containsRect, type Rect, rect, touches, transformRect, unionOf } from '../geometry/rect.js';
import { GraphicsNode } from './graphics-node.js';
import { SpatialIndex } from './spatial-index.js';

/** Below this many children, testing each is faster than keeping an index. */
const INDEXED_FROM = 64;

/** Building an index takes as long as testing every child this many times. */
const SCANS_AN_INDEX = 8;
/** For more than this share of a group's area, too, testing each child is faster. */
const INDEXED_SHARE = 1 / 8;

/**
 * A group of nodes, painted in order.
 *
 * @example
 * const group = new CompositeGraphicsNode([background, marker]);
 * group.setEffects({ opacity: 0.5 });
 */
export class CompositeGraphicsNode extends GraphicsNode {
  readonly #children: GraphicsNode[] = [];
  #index: SpatialIndex | null = null;
  /** Small areas that were asked for since the children last changed at large. */
  #scans = 0;

  constructor(children: Iterable<GraphicsNode> = []) {
    super();
    for (const child of children) this.add(child);
  }

  /** From back to front. */
  get children(): readonly GraphicsNode[] {
    return this.#children;
  }

  /** Puts a node just behind `before`, or in front of all. It leaves the parent that it had. */
  add(node: GraphicsNode, before: GraphicsNode | null = null): void {
    if (before && before.parent !== this) throw new RangeError('The node to insert before is not in this group');
    if (node === before) return;
    for (let ancestor: GraphicsNode | null = this; ancestor; ancestor = ancestor.parent) {
      if (ancestor === node) throw new RangeError('A group cannot contain itself');
    }
    node.parent?.remove(node);
    const children = this.#children;
    const at = before ? this.#indexOf(before) : children.length;
    const behind = at > 0 ? children[at - 1].order : (before?.order ?? 0) - 2;
    node.order = before ? (behind + before.order) / 2 : behind + 1;
    if (before) children.splice(at, 0, node);
    else children.push(node);
    // Halving the gap runs out of precision after some fifty insertions at one place.
    if (node.order === behind || node.order === before?.order) {
      for (const [index, child] of children.entries()) child.order = index;
    }
    node.parent = this;
    this.childWillChange(node);
    this.tracker?.nodeAdded(node);
  }

  remove(node: GraphicsNode): void {
    if (node.parent !== this) return;
    this.tracker?.nodeWillBeRemoved(node);
    this.#children.splice(this.#indexOf(node), 1);
    this.#index?.remove(node);
    node.parent = null;
    this.invalidateBounds();
  }

  /** Replaces all children, and leaves alone those at the start that stay the same. */
  setChildren(nodes: readonly GraphicsNode[]): void {
    const children = this.#children;
    let kept = 0;
    while (kept < nodes.length && nodes[kept] === children[kept]) kept++;
    while (children.length > kept) this.remove(children[children.length - 1]);
    for (const node of nodes.slice(kept)) this.add(node);
  }

  /** The children that may paint in `area` of this group's space, back to front. */
  childrenIn(area: Rect): readonly GraphicsNode[] {
    const bounds = this.contentBounds;
    if (!bounds) return [];
    if (containsRect(area, bounds)) return this.#children;
    const children = this.#children;
    if (children.length >= INDEXED_FROM && area.width * area.height <= bounds.width * bounds.height * INDEXED_SHARE) {
      if (++this.#scans > SCANS_AN_INDEX) this.#index ??= new SpatialIndex(children);
      if (this.#index) return this.#index.search(area);
    }
    const found: GraphicsNode[] = [];
    for (const child of children) {
      const { boundsInParent } = child;
      if (!boundsInParent || touches(boundsInParent, area)) found.push(child);
    }
    return found;
  }

  /** Called by a child whose bounds are about to change. */
  childWillChange(child: GraphicsNode): void {
    if (this.#index?.touch(child) === 'mostly-stale') {
      this.#index = null;
      this.#scans = 0;
    }
    this.invalidateBounds();
  }

  protected computeGeometryBounds(): Rect | null {
    return unionOf(this.#children, (child) => transformRect(child.transform, child.geometryBounds));
  }

  protected override computeStrokeBounds(): Rect | null {
    return unionOf(this.#children, (child) => transformRect(child.transform, child.strokeBounds));
  }

  protected computeContentBounds(): Rect | null {
    return this.#index ? this.#index.bounds : unionOf(this.#children, (child) => child.boundsInParent);
  }

  protected hitContent(x: number, y: number): GraphicsNode | null {
    const candidates = this.childrenIn(rect(x, y, 0, 0));
    for (let i = candidates.length - 1; i >= 0; i--) {
      const hit = candidates[i].nodeHitAt(x, y);
      if (hit) return hit;
    }
    return null;
  }

  #indexOf(child: GraphicsNode): number {
    let low = 0;
    for (let high = this.#children.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.#children[middle].order < child.order) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
