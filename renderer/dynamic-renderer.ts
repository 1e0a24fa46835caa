import { sameValue } from '../core/values.js';
import { sameMatrix } from '../geometry/matrix.js';
import { intersection, type Rect } from '../geometry/rect.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { RootGraphicsNode } from '../gvt/root-graphics-node.js';
import type { UpdateTracker } from '../gvt/update-tracker.js';
import { mergeRegions } from './dirty-regions.js';
import { pixelsOf } from './painting/paint-job.js';
import type { View } from './scene-painter.js';
import { type Scroll, scrollOfMove, scrollOfView, shiftedBy } from './scroll.js';
import { type RendererOptions, StaticRenderer } from './static-renderer.js';

/**
 * Repaints only what changed, and keeps coverage, layers and filter results from frame to frame. A repainted frame is
 * byte for byte a fresh one. It starts double-buffered.
 *
 * @example
 * renderer.setTree(root); // a RootGraphicsNode
 * node.transform = [1, 0, 0, 1, 10, 0];
 * const dirty = renderer.repaintChanges();
 */
export class DynamicRenderer extends StaticRenderer {
  /** Pixels that are known to be out of date, kept until a repaint succeeds. */
  #stale: Rect[] | 'everything' = 'everything';
  /** What the frame was painted with, while it is all of one moment. */
  #shown: View | null = null;
  #isViewNew = false;
  #isByHand = false;

  constructor(options?: RendererOptions) {
    super(options);
    this.setDoubleBuffered(true);
  }

  override setTree(tree: GraphicsNode | null): void {
    const old = this.getTree();
    if (old instanceof RootGraphicsNode) old.stopTracking();
    super.setTree(tree);
    if (tree instanceof RootGraphicsNode) tree.track().view = this.getTransform();
  }

  override repaint(areas?: Rect | Iterable<Rect>): Rect[] {
    this.#shown = null;
    this.#isByHand = true;
    return super.repaint(areas);
  }

  /** Repaints what the tree's changes and new settings have outdated. Gives the rectangles of pixels painted. */
  repaintChanges(): Rect[] {
    const tracker = this.getTree()?.tracker;
    const { view, filters } = this.painter;
    if (filters.readsBackground && tracker?.hasChanges) this.flush();
    const scroll = this.#planScroll(tracker);
    const changes = tracker?.takeDirtyRegions() ?? [];
    for (const [node, damage] of tracker?.takeFilterDamage() ?? []) filters.absorb(node, damage);
    if (changes === 'everything' || this.offScreen.startsBlank) this.#stale = 'everything';
    const stale = this.#stale;
    if (stale !== 'everything') {
      for (const region of changes as Rect[]) stale.push(pixelsOf(region, view.matrix) as Rect);
    }
    this.#shown = null;
    this.#isByHand = false;
    if (scroll) this.#stale = 'everything';
    const painted =
      scroll && stale !== 'everything'
        ? this.#repaintScrolled(scroll, stale)
        : this.repaintPixels(stale === 'everything' ? [this.wholeArea] : stale);
    this.#stale = [];
    this.#shown = view;
    return painted;
  }

  /** @internal */
  protected override get keepsResults(): boolean {
    return true;
  }

  /** @internal */
  protected override get mayPaintMore(): boolean {
    return !this.#isByHand && this.painter.isExact;
  }

  protected override settingsChanged(): void {
    const tracker = this.getTree()?.tracker;
    if (tracker) tracker.view = this.getTransform();
    this.#stale = 'everything';
  }

  /** @internal Whether a new view outdates everything is decided at the next repaint. */
  protected override viewChanged(): void {
    const stale = this.#stale;
    this.settingsChanged();
    this.#stale = stale;
    this.#isViewNew = true;
  }

  /** @internal */
  protected override pixelsFlushed(areas: readonly Rect[]): void {
    if (this.#stale !== 'everything') this.#stale.push(...areas);
    this.#shown = null;
  }

  protected override regionsFor(areas: readonly Rect[]): Rect[] {
    return mergeRegions(areas);
  }

  #planScroll(tracker: UpdateTracker | null | undefined): Scroll | undefined {
    const shown = this.#shown;
    const { view, solo } = this.painter;
    const isViewNew = this.#isViewNew && !sameValue(shown, view);
    const canCopy = shown && this.painter.isExact && !this.offScreen.startsBlank && this.#stale !== 'everything';
    this.#isViewNew = false;
    if (isViewNew) {
      const isMoved = canCopy && sameValue(shown.background, view.background) && !sameMatrix(shown.matrix, view.matrix);
      const scroll = isMoved ? scrollOfView(this.wholeArea, shown.matrix, view.matrix) : undefined;
      if (scroll && sameValue(shown?.frame && shiftedBy(shown.frame, scroll.dx, scroll.dy), view.frame)) return scroll;
      this.#stale = 'everything';
      return undefined;
    }
    const move = canCopy && !solo ? tracker?.move : null;
    const area = move && intersection(this.wholeArea, view.frame ?? this.wholeArea);
    const scroll = move && area ? scrollOfMove(move, view.matrix, area) : undefined;
    if (scroll) tracker?.settleMove();
    return scroll;
  }

  /** What else has changed is repainted where it is, and where the copy has carried it. */
  #repaintScrolled(scroll: Scroll, changes: readonly Rect[]): Rect[] {
    const whole = this.wholeArea;
    const others = changes.flatMap((area) => intersection(area, whole) ?? []);
    const carried = others.flatMap((area) => intersection(shiftedBy(area, scroll.dx, scroll.dy), scroll.reused) ?? []);
    const dirty = this.regionsFor([scroll.changed, ...others]);
    this.paintFrame(dirty, this.regionsFor([...scroll.exposed, ...others, ...carried]), scroll);
    return dirty;
  }
}
