// A move by whole pixels leaves each pixel of the moved content as it was. Where all else that is painted is the same at
// both places, the finished frame can be copied.
import { invert, type Matrix } from '../geometry/matrix.js';
import { intersection, outset, type Rect, rect, rectFromEdges, transformRect, union } from '../geometry/rect.js';
import { isUprightRectangle } from '../geometry/shapes.js';
import { CompositeGraphicsNode } from '../gvt/composite-graphics-node.js';
import { type Clip, NO_EFFECTS } from '../gvt/effects.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { ShapeNode } from '../gvt/shape-node.js';
import type { Move } from '../gvt/update-tracker.js';
import { differByWholePixels, place } from '../raster/placement.js';
import { areaOf, around } from './dirty-regions.js';
import { isShown } from './display-list/display-list.js';
import { PIXEL_MARGIN, pixelsOf } from './painting/paint-job.js';

/** With more nodes that stay put, repainting around them costs about what the copy saves. */
const MOST_BYSTANDERS = 64;

export interface Scroll {
  readonly dx: number;
  readonly dy: number;
  /** All pixels that the move may change. */
  readonly changed: Rect;
  /** The part of those that is copied from the last frame. */
  readonly reused: Rect;
  /** What has to be painted after the copy. */
  readonly exposed: Rect[];
}

export const shiftedBy = ({ x, y, width, height }: Rect, dx: number, dy: number): Rect =>
  rect(x + dx, y + dy, width, height);

function scrollWithin(changed: Rect, steady: Rect | null, from: Matrix, to: Matrix): Scroll | undefined {
  if (!steady || !differByWholePixels(from, to)) return undefined;
  const [dx, dy] = [to[4] - from[4], to[5] - from[5]];
  const reused = intersection(steady, shiftedBy(steady, dx, dy));
  return reused ? { dx, dy, changed, reused, exposed: around(changed, reused) } : undefined;
}

/** For a new view of the whole scene. */
export function scrollOfView(whole: Rect, from: Matrix, to: Matrix): Scroll | undefined {
  return scrollWithin(whole, whole, from, to);
}

/** For one node's move. `shown` is the part of the device that the scene is painted in. */
export function scrollOfMove({ node, from }: Move, view: Matrix, shown: Rect): Scroll | undefined {
  const chain: GraphicsNode[] = [];
  for (let at: GraphicsNode | null = node; at; at = at.parent) chain.unshift(at);
  const levels: { group: CompositeGraphicsNode; matrix: Matrix; inner: GraphicsNode }[] = [];
  let matrix = view;
  let steady: Rect | null = shown;
  for (const inner of chain.slice(1)) {
    const group = inner.parent as CompositeGraphicsNode;
    const { filter, masks, clip } = group.effects;
    if (filter || masks.length > 0 || !isShown(group)) return undefined;
    matrix = place(matrix, group.transform);
    if (clip) steady = intersection(steady, insideOf(clip, matrix));
    levels.push({ group, matrix, inner });
  }
  const [before, after] = [place(matrix, from), place(matrix, node.transform)];
  const changed = intersection(shown, union(pixelsOf(node.paintedBounds, before), pixelsOf(node.paintedBounds, after)));
  const scroll = changed && scrollWithin(changed, intersection(steady, changed), before, after);
  if (!scroll) return undefined;
  const uneven: Rect[] = [];
  for (const level of levels)
    if (!findUneven(level.group, level.matrix, level.inner, changed, uneven)) return undefined;
  for (const area of uneven) {
    // The edge of a plain rectangle spoils every copy that crosses it, not only those from and to it.
    const part = intersection(union(area, shiftedBy(area, scroll.dx, scroll.dy)), scroll.reused);
    if (part) scroll.exposed.push(part);
  }
  return scroll.exposed.reduce((sum, part) => sum + areaOf(part), 0) < areaOf(changed) / 2 ? scroll : undefined;
}

/** Collects where the other children of a group differ from place to place. Gives up where they are many. */
function findUneven(
  group: CompositeGraphicsNode,
  matrix: Matrix,
  moved: GraphicsNode | null,
  area: Rect,
  uneven: Rect[],
): boolean {
  const inverse = invert(matrix);
  const others = inverse && group.childrenIn(transformRect(inverse, outset(area, PIXEL_MARGIN)));
  if (!others || others.length > MOST_BYSTANDERS) return false;
  for (const other of others) {
    if (other === moved || !isShown(other)) continue;
    const placed = place(matrix, other.transform);
    if (other instanceof CompositeGraphicsNode && other.effects === NO_EFFECTS) {
      if (!findUneven(other, placed, null, area, uneven)) return false;
      continue;
    }
    const reached = intersection(area, pixelsOf(other.boundsInParent, matrix));
    if (reached) uneven.push(...around(reached, intersection(reached, evenPartOf(other, placed))));
    if (uneven.length > 4 * MOST_BYSTANDERS) return false;
  }
  return true;
}

/** Where a plain rectangle paints every pixel alike. */
function evenPartOf(node: GraphicsNode, matrix: Matrix): Rect | null {
  if (!(node instanceof ShapeNode) || node.markers.length > 0) return null;
  const { path, style, effects } = node;
  if (effects.filter || effects.clip || effects.masks.length > 0 || !isUprightRectangle(path, matrix)) return null;
  if ((style.fill && style.fill.kind !== 'color') || (style.stroke && style.penSpace) || !path.bounds) return null;
  const inner = outset(path.bounds, style.stroke ? -style.pen.width : 0);
  return inner.width > 0 && inner.height > 0 ? wholePixelsIn(transformRect(matrix, inner)) : null;
}

function insideOf(clip: Clip, matrix: Matrix): Rect | null {
  if (clip.kind === 'transform') return insideOf(clip.clip, place(matrix, clip.transform));
  if (clip.kind === 'path') {
    return clip.path.bounds && isUprightRectangle(clip.path, matrix)
      ? wholePixelsIn(transformRect(matrix, clip.path.bounds))
      : null;
  }
  const parts = clip.clips.map((part) => insideOf(part, matrix));
  return clip.kind === 'intersection' && parts.length > 0 ? parts.reduce(intersection) : null;
}

function wholePixelsIn({ x, y, width, height }: Rect): Rect {
  return rectFromEdges(
    Math.ceil(x - 1e-6),
    Math.ceil(y - 1e-6),
    Math.floor(x + width + 1e-6),
    Math.floor(y + height + 1e-6),
  );
}
