import { type Rect, rect } from '../geometry/rect.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { RootGraphicsNode } from '../gvt/root-graphics-node.js';
import { pixelsOf } from './painting/paint-node.js';
import { type RendererOptions, StaticRenderer } from './static-renderer.js';

const TILE_SIZE = 128;

/**
 * Repaints only what changed. Anti-aliasing depends on the clip, so it paints whole tiles of a fixed grid, each always
 * in the same way: a repainted frame is byte for byte a fresh one. It starts double-buffered.
 *
 * @example
 * renderer.setTree(root); // a RootGraphicsNode
 * node.transform = [1, 0, 0, 1, 10, 0];
 * const dirty = renderer.repaintChanges();
 */
export class DynamicRenderer extends StaticRenderer {
  protected override readonly repeatable: boolean = true;
  /** Pixels that are known to be out of date, kept until a repaint succeeds. */
  #stale: Rect[] | 'everything' = 'everything';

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

  /** Repaints what the tree's changes and new settings have outdated. Gives the rectangles of pixels painted. */
  repaintChanges(): Rect[] {
    const tracker = this.getTree()?.tracker;
    if (this.filters.readsBackground && tracker?.hasChanges) this.flush();
    const changes = tracker?.takeDirtyRegions() ?? [];
    if (changes === 'everything' || this.#stale === 'everything' || this.offScreen.startsBlank) {
      this.#stale = 'everything';
    } else {
      this.#stale = this.#stale.concat(changes.flatMap((region) => pixelsOf(region, this.getTransform()) ?? []));
    }
    const painted = this.repaintPixels(this.#stale === 'everything' ? [this.wholeArea] : this.#stale);
    this.#stale = [];
    return painted;
  }

  protected override settingsChanged(): void {
    const tracker = this.getTree()?.tracker;
    if (tracker) tracker.view = this.getTransform();
    this.#stale = 'everything';
  }

  protected override regionsFor(areas: readonly Rect[]): Rect[] {
    const { width, height } = this.wholeArea;
    const columns = Math.ceil(width / TILE_SIZE);
    const tiles = new Set<number>();
    for (const area of areas) {
      for (let row = Math.floor(area.y / TILE_SIZE); row * TILE_SIZE < area.y + area.height; row++) {
        for (let column = Math.floor(area.x / TILE_SIZE); column * TILE_SIZE < area.x + area.width; column++) {
          tiles.add(row * columns + column);
        }
      }
    }
    return [...tiles]
      .sort((a, b) => a - b)
      .map((tile) => {
        const x = (tile % columns) * TILE_SIZE;
        const y = Math.floor(tile / columns) * TILE_SIZE;
        return rect(x, y, Math.min(TILE_SIZE, width - x), Math.min(TILE_SIZE, height - y));
      });
  }
}
