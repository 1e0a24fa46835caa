// https://drafts.csswg.org/css2/#block-formatting
import { type Box, childBoxes } from '../box.js';
import { shareOfMargins } from './alignment.js';
import { frameOf, marginsOf, most, snapDown } from './box-model.js';
import { bandAt, clearedTop, moved } from './floats.js';
import type { Arrangement, Content, Float, Fragment, Inside, Layouter, Placed, Strut } from './fragment.js';

const NO_MARGINS: Strut = [0, 0];

function joined(strut: Strut, margin: number, inner: Strut = NO_MARGINS): Strut {
  return [Math.max(strut[0], margin, inner[0]), Math.min(strut[1], margin, inner[1])];
}

/** Stacks boxes, and collapses the margins between them. */
export const BLOCKS: Arrangement = {
  widths(layouter, box) {
    let floating = 0;
    const widths = childBoxes(box).map((child) => {
      const { min, max } = layouter.contribution(child);
      // A box that keeps clear of floats stands beside them.
      const beside = child.isolated && child.style.clear === 'none' ? floating : 0;
      floating = child.isAnonymous && child.children.every(isOutOfFlow) ? max : 0;
      return { min, max: max + beside };
    });
    return { min: most(widths.map(({ min }) => min)), max: most(widths.map(({ max }) => max)) };
  },
  layout: layoutBlocks,
};

const isOutOfFlow = (child: Box | string): boolean =>
  typeof child === 'string' ? child.trim() === '' : child.level === 'float' || child.level === 'absolute';

function layoutBlocks(layouter: Layouter, box: Box, inside: Inside): Content {
  const frame = frameOf(box, inside.width);
  const children: Placed[] = [];
  const floats = [...(inside.floats ?? [])];
  let height = 0;
  let pending = NO_MARGINS;
  let marginsAbove = box.isolated || frame.top > 0 ? NO_MARGINS : undefined;
  let firstBaseline: number | undefined;
  let lastBaseline: number | undefined;
  let lineCount = 0;
  let clampedHeight: number | undefined;
  for (const child of childBoxes(box)) {
    const margins = marginsOf(child, inside.width);
    const linesLeft = inside.linesLeft === undefined || child.isolated ? undefined : inside.linesLeft - lineCount;
    if (inside.linesLeft !== undefined && lineCount >= inside.linesLeft) clampedHeight ??= height;
    let placed = placeBetween(layouter, box, child, inside, 0, inside.width, linesLeft);
    const strut = joined(pending, margins.top, placed.fragment.marginsAbove);
    const unclear = height + (marginsAbove ? strut[0] + strut[1] : 0);
    const top = Math.max(unclear, clearedTop(floats, child));
    placed = floats.some(({ y, height }) => y + height > top)
      ? amongFloats(layouter, box, { ...placed, y: top }, inside, floats, linesLeft)
      : { ...placed, y: top };
    const { fragment, x, y } = placed;
    children.push(placed);
    if (fragment.floats) floats.push(...moved(fragment.floats, x + fragment.inset.x, y + fragment.inset.y));
    const collapsesThrough = fragment.height === 0 && !fragment.lineCount && !child.isolated && y === unclear;
    if (!collapsesThrough) {
      marginsAbove ??= y === unclear ? strut : pending;
      height = y + fragment.height;
    }
    pending = joined(collapsesThrough ? strut : NO_MARGINS, margins.bottom, fragment.marginsBelow);
    if (!child.isolated) lineCount += fragment.lineCount ?? 0;
    if (fragment.firstBaseline !== undefined) firstBaseline ??= y + fragment.firstBaseline;
    const baseline = child.kind === 'table' ? undefined : fragment.lastBaseline;
    if (baseline !== undefined && clampedHeight === undefined) lastBaseline = y + baseline;
  }
  const content = { children, firstBaseline, lastBaseline, lineCount, floats: floats.slice(inside.floats?.length) };
  if (clampedHeight !== undefined) return { ...content, marginsAbove, height: clampedHeight };
  if (!marginsAbove) return { ...content, height, marginsAbove: pending };
  if (box.isolated || frame.bottom > 0)
    return { ...content, marginsAbove, height: Math.max(0, height + pending[0] + pending[1]) };
  return { ...content, height: Math.max(0, height), marginsAbove, marginsBelow: pending };
}

/** Lays a child out between two edges. Its margins count from those of its parent's content. */
function placeBetween(
  layouter: Layouter,
  { style }: Box,
  child: Box,
  inside: Inside,
  bandLeft: number,
  bandRight: number,
  linesLeft?: number,
): Placed {
  const margins = marginsOf(child, inside.width);
  const left = bandLeft > 0 ? Math.max(bandLeft, margins.left) : margins.left;
  const right = Math.min(bandRight < inside.width ? bandRight : Infinity, inside.width - margins.right);
  const width = layouter.widthOf(child, inside, right - left, child.kind === 'table' || Boolean(child.control));
  const spare = right - left - width;
  const isBackward = style.direction === 'rtl';
  const share =
    shareOfMargins(child.style.marginLeft, child.style.marginRight, spare, isBackward) ??
    (spare > 0 && style.textAlign === '-webkit-center' ? 0.5 : Number(isBackward));
  return { fragment: layouter.layout(child, inside, width, { linesLeft }), x: left + snapDown(spare * share), y: 0 };
}

/** The lines of a plain block run round floats. Any other box stands beside them, or else below. */
function amongFloats(
  layouter: Layouter,
  parent: Box,
  placed: Placed,
  inside: Inside,
  floats: readonly Float[],
  linesLeft: number | undefined,
): Placed {
  const { box, width } = placed.fragment;
  layouter.tick(floats.length / 16);
  if (!box.isolated) {
    const near = floats.filter(({ y, height }) => y + height > placed.y);
    const demands = { floats: moved(near, -placed.x, -placed.y), linesLeft };
    return { ...placed, fragment: layouter.layout(box, inside, width, demands) };
  }
  for (let { y } = placed, height = 0; ; ) {
    const { left, right, until } = bandAt(floats, y, height, inside.width);
    const beside = { ...placeBetween(layouter, parent, box, inside, left, right), y };
    const { fragment } = beside;
    const whole = bandAt(floats, y, fragment.height, inside.width);
    if (fragment.height > height && (whole.left > left || whole.right < right)) {
      height = fragment.height;
    } else if (
      until === undefined ||
      !(until > y) ||
      (beside.x >= left && beside.x + fragment.width <= Math.max(left, right))
    ) {
      return beside;
    } else {
      [y, height] = [until, 0];
    }
  }
}

/** The baseline by which a box stands in a row, where it may have none. */
export const baselineOf = ({ firstBaseline, height }: Fragment): number => firstBaseline ?? height;
