import type { Color } from '../core/color.js';
import { sameValue } from '../core/values.js';
import { CompositeGraphicsNode } from './composite-graphics-node.js';
import type { GraphicsNode } from './graphics-node.js';
import { UpdateTracker } from './update-tracker.js';

/** The top of a scene. It can track what changes below it. */
export class RootGraphicsNode extends CompositeGraphicsNode {
  #tracker: UpdateTracker | null = null;
  #background: Color | null = null;

  constructor(children: Iterable<GraphicsNode> = []) {
    // Adding a child asks for the tracker, whose field exists only once the base is constructed.
    super();
    for (const child of children) this.add(child);
  }

  override get tracker(): UpdateTracker | null {
    return this.#tracker ?? super.tracker;
  }

  /** Starts recording dirty regions, if that has not begun. */
  track(): UpdateTracker {
    this.#tracker ??= new UpdateTracker(this);
    return this.#tracker;
  }

  stopTracking(): void {
    this.#tracker = null;
  }

  /** Fills the whole output behind the scene. */
  get background(): Color | null {
    return this.#background;
  }

  set background(color: Color | null) {
    if (sameValue(color, this.#background)) return;
    this.#background = color;
    this.#tracker?.everythingChanged();
  }
}
