import {
  type Box,
  type Content,
  childBoxes,
  type IntrinsicWidths,
  type Layouter,
  type Placed,
  type Room,
} from './box.js';
import { contributionOf, frameOf, marginsOf, most, resolve, snapDown } from './box-model.js';

/** Margins that touch, reduced to the two that decide their width: the largest and the most negative. */
const joined = (...margins: number[]): number[] => [Math.max(0, ...margins), Math.min(0, ...margins)];
const widthOf = ([positive = 0, negative = 0]: readonly number[]): number => positive + negative;

export function blocksWidths(layouter: Layouter, box: Box): IntrinsicWidths {
  const widths = childBoxes(box).map((child) => contributionOf(layouter, child));
  return { min: most(widths.map(({ min }) => min)), max: most(widths.map(({ max }) => max)) };
}

/** Stacks boxes, and collapses the margins between them. */
export function layoutBlocks(layouter: Layouter, box: Box, room: Room): Content {
  const { style, isolated } = box;
  const frame = frameOf(box, room.width);
  const children: Placed[] = [];
  let height = 0;
  let pending: number[] = [];
  let marginsAbove: number[] | undefined = isolated || frame.top > 0 ? [] : undefined;
  let firstBaseline: number | undefined;
  let lastBaseline: number | undefined;
  for (const child of childBoxes(box)) {
    const margins = marginsOf(child.style, room.width);
    const available = room.width - margins.width;
    const fragment = layouter.layout(child, room, layouter.widthOf(child, room, available, child.kind === 'table'));
    const isEmpty = fragment.height === 0 && fragment.firstBaseline === undefined && !child.isolated;
    pending = joined(...pending, margins.top, ...(fragment.marginsAbove ?? []));
    const y = height + (marginsAbove ? widthOf(pending) : 0);
    children.push({
      fragment,
      x: margins.left + snapDown((available - fragment.width) * shareOf(box, child, available >= fragment.width)),
      y,
    });
    if (!isEmpty) {
      marginsAbove ??= pending;
      pending = [];
      height = y + fragment.height;
    }
    pending = joined(...pending, margins.bottom, ...(fragment.marginsBelow ?? []));
    if (fragment.firstBaseline !== undefined) firstBaseline ??= y + fragment.firstBaseline;
    if (fragment.lastBaseline !== undefined) lastBaseline = y + fragment.lastBaseline;
  }
  const content = { children, firstBaseline, lastBaseline };
  if (!marginsAbove) return { ...content, height, marginsAbove: pending };
  if (isolated || frame.bottom > 0) return { ...content, marginsAbove, height: Math.max(0, height + widthOf(pending)) };
  return {
    ...content,
    height,
    marginsAbove,
    marginsBelow: resolve(style.height, room.height) === undefined ? pending : [],
  };
}

/** How much of the spare room goes on a child's left. */
function shareOf({ style }: Box, { style: { marginLeft, marginRight } }: Box, fits: boolean): number {
  if (fits && marginLeft === 'auto') return marginRight === 'auto' ? 0.5 : 1;
  if (fits && marginRight === 'auto') return 0;
  return fits && style.textAlign === '-webkit-center' ? 0.5 : Number(style.direction === 'rtl');
}
