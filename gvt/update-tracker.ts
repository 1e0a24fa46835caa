import { IDENTITY, type Matrix, multiply, type Point } from '../geometry/matrix.js';
import { intersection, outset, type Rect, transformRect } from '../geometry/rect.js';
import { clipBounds } from './effects.js';
import { filterPixelOf } from './filter/filter-space.js';
import type { GraphicsNode } from './graphics-node.js';

/** Past this many regions, repainting everything is cheaper than working them out, and memory stays bounded. */
const MOST_REGIONS = 20_000;

/** Records where changed nodes were, and works out where they are now. */
export class UpdateTracker {
  /** From the space that the root is painted in to pixels. How far a filter reaches depends on it. */
  view: Matrix = IDENTITY;
  readonly #root: GraphicsNode;
  readonly #changed = new Set<GraphicsNode>();
  #regions: Rect[] = [];
  #everything = false;

  constructor(root: GraphicsNode) {
    this.#root = root;
  }

  get hasChanges(): boolean {
    return this.#everything || this.#changed.size > 0 || this.#regions.length > 0;
  }

  nodeWillChange(node: GraphicsNode): void {
    if (this.#isCovered(node)) return;
    this.#addRegionOf(node);
    this.#changed.add(node);
  }

  nodeAdded(node: GraphicsNode): void {
    if (!this.#isCovered(node)) this.#changed.add(node);
  }

  nodeWillBeRemoved(node: GraphicsNode): void {
    if (!this.#isCovered(node)) this.#addRegionOf(node);
    this.#changed.delete(node);
  }

  everythingChanged(): void {
    this.#everything = true;
    this.#changed.clear();
    this.#regions = [];
  }

  /** The regions that changed since the last call, in the space that the root is painted in. */
  takeDirtyRegions(): Rect[] | 'everything' {
    for (const node of this.#changed) this.#addRegionOf(node);
    const regions = this.#everything ? 'everything' : this.#regions;
    this.#changed.clear();
    this.#regions = [];
    this.#everything = false;
    return regions;
  }

  /** A changed node has its old region recorded and its new one to come, and both hold its descendants'. */
  #isCovered(node: GraphicsNode): boolean {
    for (let at: GraphicsNode | null = node; at; at = at.parent) if (this.#changed.has(at)) return true;
    return this.#everything;
  }

  /** A filter's region is often far larger than what it paints there. */
  #inkOf(node: GraphicsNode): Rect | null {
    const { filter, clip } = node.effects;
    if (!filter || clip || !node.boundsInParent) return node.boundsInParent;
    return transformRect(node.transform, filter.outputBounds(node.contentBounds, this.#pixelOf(node)));
  }

  #pixelOf(node: GraphicsNode): Point {
    return filterPixelOf(multiply(this.view, node.globalTransform));
  }

  #addRegionOf(node: GraphicsNode): void {
    let region = node.visible ? this.#inkOf(node) : null;
    let top = node;
    for (let group = node.parent; group && region; top = group, group = group.parent) {
      const { filter, clip } = group.effects;
      if (filter) region = filter.dirtyRegion(region, this.#pixelOf(group));
      // A hairline has bounds of no area, yet paints.
      if (clip && region) region = intersection(outset(region, 1e-6), clipBounds(clip));
      region = transformRect(group.transform, region);
    }
    if (region && top === this.#root) this.#regions.push(region);
    if (this.#regions.length > MOST_REGIONS) this.everythingChanged();
  }
}
