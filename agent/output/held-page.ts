import type { BridgeContext } from '../../bridge/bridge-context.js';
import { fitViewBox, parseAspectRatio } from '../../bridge/elements/view-box.js';
import { sameValue } from '../../core/values.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { hasArea, type Rect, rect, type Size } from '../../geometry/rect.js';

/** The page of a run of frames, and where the document lies on it at present. */
export interface HeldPage {
  readonly page: Rect;
  readonly toPage: Matrix;
  /** What the document covers, in its own pixels, where that is not all of the page. */
  readonly covered?: Rect;
}

const MOST_SAMPLES = 240;

const held = new WeakMap<BridgeContext, { page: Rect; sides: unknown }>();

/** The root's `width` and `height` as they are written. */
function sidesOf({ document: { root }, styles }: BridgeContext): unknown {
  const { width, height } = styles.styleOf(root);
  return [root.get('width'), root.get('height'), width, height];
}

const rectOf = (size: Size): Rect => (hasArea(size) ? rect(0, 0, size.width, size.height) : rect(0, 0, 1, 1));

/**
 * Keeps the page from following the document's size, so that all frames are of one size. It is that of the first
 * frame, or the largest that the root's `width` and `height` are animated to.
 */
export function holdPage(context: BridgeContext, count: number, seek?: (frame: number) => void): void {
  const { root } = context.document;
  const sizeNow = (): Size => {
    context.getUpdateManager()?.flush();
    return context.getDocumentSize();
  };
  let { width, height } = sizeNow();
  const sides = sidesOf(context);
  const isResized = root.children.some((child) => /^(width|height)$/.test(child.get('attributeName') ?? ''));
  if (isResized && seek) {
    const samples = Math.min(count - 1, MOST_SAMPLES);
    for (let sample = 1; sample <= samples; sample++) {
      seek(Math.round((sample * (count - 1)) / samples));
      const size = sizeNow();
      [width, height] = [Math.max(width, size.width), Math.max(height, size.height)];
    }
    seek(0);
  }
  held.set(context, { page: rectOf({ width, height }), sides: isResized ? null : sides });
}

/** As in a browser's window: a changing `viewBox` zooms and pans, and a changing size covers more or less of it. */
export function pageOf(context: BridgeContext, size: Size): HeldPage {
  const own = rectOf(size);
  const hold = held.get(context);
  if (!hold || sameValue(own, hold.page)) return { page: own, toPage: IDENTITY };
  const { page, sides } = hold;
  const { root } = context.document;
  if (root.get('viewBox') !== undefined && sameValue(sides, sidesOf(context))) {
    return { page, toPage: fitViewBox(own, page, parseAspectRatio(root.get('preserveAspectRatio') ?? '')) };
  }
  if (own.width > page.width + 1 || own.height > page.height + 1) {
    const message = 'The document grows beyond its first frame and is cut off there; give an area that holds it all';
    context.warn('outgrown-frame', message, root);
  }
  return { page, toPage: IDENTITY, covered: own };
}
