import type { ComputedStyle } from '../css/computed-style.js';
import { type Rect, rect, rectFromEdges, union } from '../geometry/rect.js';
import type { Box, Edges } from './box.js';
import { placeAbsolutely } from './layout/absolute.js';
import { bordersOf, frameOf, resolve } from './layout/box-model.js';
import type { Fragment, Layouter, Placed, TextPiece } from './layout/fragment.js';

/** Text with the corner that its clusters and baseline are measured from. */
export interface TextFrame {
  readonly piece: TextPiece;
  readonly x: number;
  readonly y: number;
}

/** A fragment at its final place. All frames of a tree share one space, which no transform has touched. */
export interface BoxFrame {
  readonly box: Box;
  readonly fragment: Fragment;
  /** The present style of the box. */
  readonly style: ComputedStyle;
  /** The border box. */
  readonly rect: Rect;
  readonly parent: BoxFrame | null;
  /** The frame that it is placed in: its parent, unless it is positioned absolutely. */
  readonly container: BoxFrame | null;
  /** In the order of the document, as `order` changes it. */
  readonly children: readonly (BoxFrame | TextFrame)[];
}

export function inset({ x, y, width, height }: Rect, by: Edges): Rect {
  const [left, top] = [x + by.left, y + by.top];
  return rectFromEdges(left, top, Math.max(left, x + width - by.right), Math.max(top, y + height - by.bottom));
}

export const paddingBoxOf = (frame: BoxFrame): Rect => inset(frame.rect, bordersOf(frame.box));
export const contentBoxOf = ({ rect, box, fragment }: BoxFrame): Rect => inset(rect, frameOf(box, fragment.room.width));

/** Whether a frame holds the lines of vertical text. */
export const isTurned = ({ parent, box }: BoxFrame): boolean => parent?.box.kind === 'turned' && box.isAnonymous;

export function isTransformed(frame: BoxFrame): boolean {
  const { box, style } = frame;
  if (isTurned(frame)) return true;
  return (
    box.kind !== 'inline' &&
    !box.isAnonymous &&
    Boolean(
      box.source.isTransformed ||
        style.transform?.length ||
        style.translate ||
        style.rotate ||
        style.scale ||
        style.offsetPath,
    )
  );
}

/** The style whose position and effects a frame has. */
export const effectStyleOf = ({ box, style }: BoxFrame): ComputedStyle => (box.splitsInline ? box.source.style : style);

/** https://drafts.csswg.org/css-position/#def-cb */
function containsOutOfFlow(frame: BoxFrame, isFixed: boolean): boolean {
  const { position, filter, backdropFilter, willChange } = effectStyleOf(frame);
  if (willChange.includes('transform')) return true;
  return (!isFixed && position !== 'static') || isTransformed(frame) || filter !== null || backdropFilter !== null;
}

/** Lays a box out to fill a rectangle, and gives every box in it its place. */
export function layoutFrames(layouter: Layouter, root: Box, area: Rect): BoxFrame {
  const room = { width: area.width, height: area.height };
  const fragment = layouter.layout(root, room, area.width, { height: area.height });
  return place(layouter, { fragment, x: area.x, y: area.y }, null, null);
}

function place(
  layouter: Layouter,
  { fragment, x, y }: Placed,
  parent: BoxFrame | null,
  container: BoxFrame | null,
): BoxFrame {
  const { box, room } = fragment;
  const style = box.isAnonymous ? box.style : box.source.style;
  const { position, left, right, top, bottom } = box.splitsInline ? box.source.style : style;
  if (position === 'relative' && parent) {
    const [rightwards, leftwards] = [resolve(left, room.width), resolve(right, room.width)];
    x += leftwards !== undefined && parent.style.direction === 'rtl' ? -leftwards : (rightwards ?? -(leftwards ?? 0));
    y += resolve(top, room.height) ?? -(resolve(bottom, room.height) ?? 0);
  }
  const children: (BoxFrame | TextFrame)[] = [];
  const frame = {
    box,
    fragment,
    style,
    rect: rect(x, y, fragment.width, fragment.height),
    parent,
    container,
    children,
  };
  x += fragment.inset.x;
  y += fragment.inset.y;
  for (const child of fragment.children) {
    if ('fragment' in child) {
      children.push(place(layouter, { fragment: child.fragment, x: x + child.x, y: y + child.y }, frame, frame));
    } else if ('clusters' in child) {
      children.push({ piece: child, x, y });
    } else {
      let holder: BoxFrame = frame;
      while (holder.parent && !containsOutOfFlow(holder, child.absolute.style.position === 'fixed'))
        holder = holder.parent;
      const area = { ...child.area, x: x + child.area.x, y: y + child.area.y };
      const block = holder.parent ? paddingBoxOf(holder) : holder.rect;
      children.push(
        place(
          layouter,
          placeAbsolutely(layouter, { ...child, area }, block, holder.style.direction === 'rtl'),
          frame,
          holder,
        ),
      );
    }
  }
  return frame;
}

/** Visits a frame and all inside it, in order. */
export function walkFrames(frame: BoxFrame, visit: (frame: BoxFrame) => void): void {
  visit(frame);
  for (const child of frame.children) if ('box' in child) walkFrames(child, visit);
}

/** The padding box, with all that reaches out of it. https://drafts.csswg.org/css-overflow/#scrollable */
export function scrollableAreaOf(frame: BoxFrame): Rect {
  let area: Rect | null = paddingBoxOf(frame);
  const gather = (inner: BoxFrame): void => {
    const { rect: box, fragment } = inner;
    if (fragment.lineWidth) area = union(area, rect(box.x + fragment.inset.x, box.y, fragment.lineWidth, 0));
    for (const child of inner.children) {
      if (!('box' in child) || !isInside(child, frame)) continue;
      if (child.rect.width > 0 || child.rect.height > 0) area = union(area, child.rect);
      if (!clipsOverflow(child)) gather(child);
    }
  };
  gather(frame);
  return area;
}

function isInside(frame: BoxFrame, outer: BoxFrame): boolean {
  return frame.container !== null && (frame.container === outer || isInside(frame.container, outer));
}

export function clipsOverflow({ box, style }: BoxFrame): boolean {
  const holdsBoxes = box.kind !== 'inline' && box.kind !== 'row' && box.kind !== 'section' && box.kind !== 'replaced';
  return holdsBoxes && (style.overflowX !== 'visible' || style.overflowY !== 'visible');
}
