import type { Rect } from '../../geometry/rect.js';

/** What the scene graph needs to know of a filter. All rectangles are in the space of the filtered node. */
export interface Filter {
  /** Where the result can be anything but transparent, given where the source is. */
  outputBounds(source: Rect | null): Rect | null;
  /** Where the result can change when the source changes inside `changed`. */
  dirtyRegion(changed: Rect): Rect | null;
}
