import { IDENTITY, type Matrix, multiply, type Point } from '../geometry/matrix.js';
import { intersection, outset, type Rect, transformRect } from '../geometry/rect.js';
import { clipBounds, type Effects } from './effects.js';
import { filterPixelOf } from './filter/filter-space.js';
import type { GraphicsNode } from './graphics-node.js';

/** Past this many regions, repainting everything is cheaper than working them out, and memory stays bounded. */
const MOST_REGIONS = 20_000;

/** More edits than this inside one filter are not worth following tile by tile. */
const MOST_DAMAGE = 32;

/** A node of which nothing but the transform has changed. */
export interface Move {
  readonly node: GraphicsNode;
  readonly from: Matrix;
}

/** All that changed in a filtered group's own space, since it had this revision. */
export interface FilterDamage {
  readonly revision: number;
  readonly regions: Rect[];
}

interface Before extends Move {
  readonly region: Rect;
  readonly revision: number;
  readonly effects: Effects;
}

/** Records where changed nodes were, and works out where they are now. */
export class UpdateTracker {
  /** From the space that the root is painted in to pixels. How far a filter reaches depends on it. */
  view: Matrix = IDENTITY;
  readonly #root: GraphicsNode;
  readonly #changed = new Set<GraphicsNode>();
  #regions: Rect[] = [];
  #everything = false;
  /** The largest of the changed nodes, as it was. */
  #largest: Before | null = null;
  /** `null` where some change is not known. */
  readonly #damage = new Map<GraphicsNode, FilterDamage | null>();

  constructor(root: GraphicsNode) {
    this.#root = root;
  }

  get hasChanges(): boolean {
    return this.#everything || this.#changed.size > 0 || this.#regions.length > 0;
  }

  /** The largest change, where that is a move. */
  get move(): Move | null {
    const before = this.#largest;
    if (!before) return null;
    const { node, revision, effects } = before;
    if (node.revision !== revision || node.effects !== effects || !node.visible) return null;
    for (let group = node.parent; group; group = group.parent) if (this.#changed.has(group)) return null;
    return before;
  }

  /** Leaves the move out of the dirty regions, for a renderer that has dealt with it. */
  settleMove(): void {
    if (!this.#largest) return;
    const { node, region } = this.#largest;
    this.#changed.delete(node);
    this.#regions.splice(this.#regions.indexOf(region), 1);
    this.#largest = null;
  }

  nodeWillChange(node: GraphicsNode): void {
    if (this.#isCovered(node)) return;
    const region = this.#addRegionOf(node);
    this.#changed.add(node);
    const largest = this.#largest?.region;
    if (region && (!largest || region.width * region.height > largest.width * largest.height)) {
      this.#largest = { node, region, from: node.transform, revision: node.revision, effects: node.effects };
    }
  }

  nodeAdded(node: GraphicsNode): void {
    this.#membersWillChange(node);
    if (!this.#isCovered(node)) this.#changed.add(node);
  }

  nodeWillBeRemoved(node: GraphicsNode): void {
    this.#membersWillChange(node);
    if (!this.#isCovered(node)) this.#addRegionOf(node);
    this.#changed.delete(node);
    for (let at = this.#largest?.node ?? null; at; at = at.parent) if (at === node) this.#largest = null;
  }

  everythingChanged(): void {
    this.#everything = true;
    this.#changed.clear();
    this.#damage.clear();
    this.#regions = [];
    this.#largest = null;
  }

  /** The regions that changed since the last call, in the space that the root is painted in. */
  takeDirtyRegions(): Rect[] | 'everything' {
    for (const node of this.#changed) this.#addRegionOf(node);
    const regions = this.#everything ? 'everything' : this.#regions;
    this.#changed.clear();
    this.#regions = [];
    this.#everything = false;
    this.#largest = null;
    return regions;
  }

  /** What changed inside filtered groups, up to the last call of `takeDirtyRegions`. */
  takeFilterDamage(): [GraphicsNode, FilterDamage][] {
    const known = [...this.#damage].filter((entry): entry is [GraphicsNode, FilterDamage] => entry[1] !== null);
    this.#damage.clear();
    return known;
  }

  /** A filter on a lone shape is worked out in a cheaper way, so gaining or losing a second changes all its result. */
  #membersWillChange(node: GraphicsNode): void {
    for (let group = node.parent; group && group.children.length <= 2; group = group.parent) {
      if (!group.effects.filter) continue;
      this.nodeWillChange(group);
      this.#damage.set(group, null);
      if (this.#largest?.node === group) this.#largest = null;
    }
  }

  /** A changed node has its old region recorded and its new one to come, and both hold its descendants'. */
  #isCovered(node: GraphicsNode): boolean {
    let cover: GraphicsNode | null = node;
    while (cover && !this.#changed.has(cover)) cover = cover.parent;
    for (let at = node; cover && at !== cover && at.parent; at = at.parent) {
      if (at.parent.effects.filter) this.#damage.set(at.parent, null);
    }
    return cover !== null || this.#everything;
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

  #noteDamage(group: GraphicsNode, region: Rect): void {
    const damage = this.#damage.get(group);
    if (damage === undefined) this.#damage.set(group, { revision: group.revision, regions: [region] });
    else if (damage && damage.regions.push(region) > MOST_DAMAGE) this.#damage.set(group, null);
  }

  #addRegionOf(node: GraphicsNode): Rect | null {
    let region = node.visible ? this.#inkOf(node) : null;
    let top = node;
    for (let group = node.parent; group && region; top = group, group = group.parent) {
      const { filter, clip } = group.effects;
      if (filter) this.#noteDamage(group, region);
      if (filter) region = filter.dirtyRegion(region, this.#pixelOf(group));
      // A hairline has bounds of no area, yet paints.
      if (clip && region) region = intersection(outset(region, 1e-6), clipBounds(clip));
      region = transformRect(group.transform, region);
    }
    if (!region || top !== this.#root) return null;
    if (this.#regions.push(region) <= MOST_REGIONS) return region;
    this.everythingChanged();
    return null;
  }
}
