import { containsRect, hasArea, type Rect, union } from '../geometry/rect.js';

/**
 * A list of regions that can merge its members.
 *
 * @example renderer.repaint(new RectListManager([before, after]).merge())
 */
export class RectListManager implements Iterable<Rect> {
  #rects: Rect[] = [];

  constructor(rects: Iterable<Rect> = []) {
    for (const area of rects) this.add(area);
  }

  get size(): number {
    return this.#rects.length;
  }

  get bounds(): Rect | null {
    return this.#rects.reduce<Rect | null>(union, null);
  }

  /** Adds a region, unless it has no area. */
  add(area: Rect): this {
    if (hasArea(area)) this.#rects.push(area);
    return this;
  }

  /**
   * Replaces two regions by their bounds wherever that covers no more than they do, plus `overhead`: the fixed cost of
   * handling one more region, as an area.
   */
  merge(overhead = 0): this {
    const areaOf = ({ width, height }: Rect): number => width * height;
    for (let before = Number.POSITIVE_INFINITY; this.#rects.length < before; ) {
      before = this.#rects.length;
      const merged: Rect[] = [];
      for (const next of this.#rects) {
        const index = merged.findLastIndex(
          (kept) =>
            containsRect(kept, next) || areaOf(union(kept, next) ?? kept) <= areaOf(kept) + areaOf(next) + overhead,
        );
        if (index < 0) merged.push(next);
        else merged[index] = union(merged[index], next) ?? next;
      }
      this.#rects = merged;
    }
    return this;
  }

  [Symbol.iterator](): Iterator<Rect> {
    return this.#rects[Symbol.iterator]();
  }
}
