import type { PointerEvents } from '../core/keywords.js';
import { sameValue } from '../core/values.js';
import {
  IDENTITY,
  invert,
  isInvertible,
  type Matrix,
  multiply,
  sameMatrix,
  transformPoint,
} from '../geometry/matrix.js';
import { containsPoint, intersection, type Rect, transformRect, union } from '../geometry/rect.js';
import type { CompositeGraphicsNode } from './composite-graphics-node.js';
import { clipBounds, clipContains, type Effects, NO_EFFECTS } from './effects.js';
import type { UpdateTracker } from './update-tracker.js';

/**
 * A node of the scene graph. Setting a property to an equal value changes nothing; any other change marks the old
 * and new places of the node as dirty. Bounds are cached, and are in the node's own space unless their name says so.
 */
export abstract class GraphicsNode {
  parent: CompositeGraphicsNode | null = null;
  /** Rises from back to front among siblings. Kept by the parent. */
  order = 0;
  /** The URL that this node links to, for output formats that have links. */
  link: string | null = null;
  /** @internal The renderer's operations for this node, which it checks against `revision`. */
  recording: object | undefined;
  #revision = 0;
  #transform: Matrix = IDENTITY;
  #effects: Effects = NO_EFFECTS;
  #visible = true;
  #pointerEvents: PointerEvents = 'auto';
  #geometryBounds: Rect | null | undefined;
  #strokeBounds: Rect | null | undefined;
  #contentBounds: Rect | null | undefined;
  #boundsInParent: Rect | null | undefined;

  /** @internal Rises with every change to the node's content, which leaves out its own transform and effects. */
  get revision(): number {
    return this.#revision;
  }

  /** From this node's space to its parent's. */
  get transform(): Matrix {
    return this.#transform;
  }

  set transform(transform: Matrix) {
    if (sameMatrix(transform, this.#transform)) return;
    this.#placementWillChange();
    this.#transform = transform;
  }

  get effects(): Effects {
    return this.#effects;
  }

  set effects(effects: Effects) {
    if (sameValue(effects, this.#effects)) return;
    this.#placementWillChange();
    this.#effects = effects;
  }

  /** Changes some effects and keeps the rest. */
  setEffects(changes: Partial<Effects>): void {
    this.effects = { ...this.#effects, ...changes };
  }

  /** An invisible node paints nothing, but keeps its geometry. */
  get visible(): boolean {
    return this.#visible;
  }

  set visible(visible: boolean) {
    if (visible === this.#visible) return;
    this.#placementWillChange();
    this.#visible = visible;
  }

  get pointerEvents(): PointerEvents {
    return this.#pointerEvents;
  }

  set pointerEvents(pointerEvents: PointerEvents) {
    if (pointerEvents === this.#pointerEvents) return;
    this.invalidateBounds();
    this.#pointerEvents = pointerEvents;
  }

  /** The bounding box of the geometry alone. */
  get geometryBounds(): Rect | null {
    if (this.#geometryBounds === undefined) this.#geometryBounds = this.computeGeometryBounds();
    return this.#geometryBounds;
  }

  /** The bounding box with half the width of strokes around it. */
  get strokeBounds(): Rect | null {
    if (this.#strokeBounds === undefined) this.#strokeBounds = this.computeStrokeBounds();
    return this.#strokeBounds;
  }

  /** Holds all that the node paints before its effects, and all that a pointer can hit. */
  get contentBounds(): Rect | null {
    if (this.#contentBounds === undefined) this.#contentBounds = this.computeContentBounds();
    return this.#contentBounds;
  }

  /** Holds all that the node paints after its filter and clip, and all that a pointer can hit. */
  get paintedBounds(): Rect | null {
    const { filter, clip } = this.#effects;
    const content = this.contentBounds;
    const filtered = filter ? union(content, filter.regionFor(content)) : content;
    return clip ? intersection(filtered, clipBounds(clip)) : filtered;
  }

  get boundsInParent(): Rect | null {
    if (this.#boundsInParent === undefined) {
      const bounds = isInvertible(this.#transform) ? transformRect(this.#transform, this.paintedBounds) : null;
      this.#boundsInParent =
        bounds && Number.isFinite(bounds.x + bounds.y + bounds.width + bounds.height) ? bounds : null;
    }
    return this.#boundsInParent;
  }

  /** From this node's space to the space that its tree is painted in. */
  get globalTransform(): Matrix {
    return this.parent ? multiply(this.parent.globalTransform, this.#transform) : this.#transform;
  }

  /** The front-most leaf under a point, which is given in the parent's space. */
  nodeHitAt(x: number, y: number): GraphicsNode | null {
    const bounds = this.boundsInParent;
    const inverse = bounds && containsPoint(bounds, x, y) ? invert(this.#transform) : null;
    if (!inverse) return null;
    const local = transformPoint(inverse, x, y);
    const { clip } = this.#effects;
    return clip && !clipContains(clip, local.x, local.y) ? null : this.hitContent(local.x, local.y);
  }

  /** The tracker of the tree that this node is in, if that has one. */
  get tracker(): UpdateTracker | null {
    return this.parent ? this.parent.tracker : null;
  }

  protected abstract computeGeometryBounds(): Rect | null;
  protected abstract computeContentBounds(): Rect | null;
  protected abstract hitContent(x: number, y: number): GraphicsNode | null;

  protected computeStrokeBounds(): Rect | null {
    return this.geometryBounds;
  }

  /** To be called just before a change to what the node paints. */
  protected contentWillChange(): void {
    this.tracker?.nodeWillChange(this);
    this.invalidateBounds();
  }

  protected invalidateBounds(): void {
    this.#revision++;
    this.#geometryBounds = this.#strokeBounds = this.#contentBounds = this.#boundsInParent = undefined;
    this.parent?.childWillChange(this);
  }

  /** A moved or faded node keeps the bounds of its content. */
  #placementWillChange(): void {
    this.tracker?.nodeWillChange(this);
    this.#boundsInParent = undefined;
    this.parent?.childWillChange(this);
  }
}
