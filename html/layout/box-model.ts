import type { ComputedStyle } from '../../css/computed-style.js';
import { resolveLength } from '../../css/values/numeric.js';
import { LAYOUT_UNIT } from '../../text/shaping/line-breaking.js';
import type { Box, Edges, Measure, Side } from '../box.js';

export const snapDown = (length: number): number =>
  Math.trunc(length / LAYOUT_UNIT + Math.sign(length) * 1e-6) * LAYOUT_UNIT;
export const snapUp = (length: number): number => Math.ceil(length / LAYOUT_UNIT - 1e-6) * LAYOUT_UNIT + 0;
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const most = (values: readonly number[]): number => values.reduce((high, value) => Math.max(high, value), 0);

/** `undefined` for a keyword, and for a percentage of something unknown. */
export function resolve(measure: Measure, basis: number | undefined): number | undefined {
  if (measure === null || typeof measure === 'string' || (measure.percent !== 0 && basis === undefined))
    return undefined;
  return snapDown(resolveLength(measure, basis ?? 0));
}

export const isAuto = (measure: Measure): boolean => measure === null || measure === 'auto';
export const percentOf = (measure: Measure): number => (measure && typeof measure === 'object' ? measure.percent : 0);

export function edges(top: number, right: number, bottom: number, left: number): Edges {
  return { top, right, bottom, left, width: left + right, height: top + bottom };
}

const NO_EDGES = edges(0, 0, 0, 0);

/** A line is a whole number of pixels wide, and none where it has no style. */
export function lineWidthOf(line: string, { px }: { px: number }): number {
  return line === 'none' || line === 'hidden' || px === 0 ? 0 : Math.max(1, Math.floor(px));
}

export const borderWidth = (style: ComputedStyle, side: Side): number =>
  lineWidthOf(style[`border${side}Style`], style[`border${side}Width`]);

export function bordersOf({ style, collapsed, kind }: Box): Edges {
  if (collapsed) return collapsed.inside;
  if (kind === 'row' || kind === 'section' || kind === 'column') return NO_EDGES;
  return edges(
    lineWidthOf(style.borderTopStyle, style.borderTopWidth),
    lineWidthOf(style.borderRightStyle, style.borderRightWidth),
    lineWidthOf(style.borderBottomStyle, style.borderBottomWidth),
    lineWidthOf(style.borderLeftStyle, style.borderLeftWidth),
  );
}

export function marginsOf({ style, level }: Box, basis = 0): Edges {
  if (level === 'cell') return NO_EDGES;
  const size = (margin: Measure): number => resolve(margin, basis) ?? 0;
  return edges(size(style.marginTop), size(style.marginRight), size(style.marginBottom), size(style.marginLeft));
}

/** Border and padding together. */
export function frameOf(box: Box, basis = 0): Edges {
  const { style, kind } = box;
  const borders = bordersOf(box);
  if (kind === 'table' && box.collapsed) return borders;
  const size = (padding: Measure): number => Math.max(0, resolve(padding, basis) ?? 0);
  return edges(
    borders.top + size(style.paddingTop),
    borders.right + size(style.paddingRight),
    borders.bottom + size(style.paddingBottom),
    borders.left + size(style.paddingLeft),
  );
}

/** A `width`, `max-height` or the like as the size of the border box. `frame` is the border and padding on that axis. */
export function outerSize(
  { style }: Box,
  measure: Measure,
  basis: number | undefined,
  frame: number,
): number | undefined {
  const size = resolve(measure, basis);
  if (size === undefined) return undefined;
  return style.boxSizing === 'border-box' ? Math.max(size, frame) : Math.max(0, size) + frame;
}

/** Applies `min-height` and `max-height` to the height of a border box. */
export function limitHeight(box: Box, height: number, basis: number | undefined, frame: number): number {
  const largest = outerSize(box, box.style.maxHeight, basis, frame) ?? height;
  return Math.max(Math.min(height, largest), outerSize(box, box.style.minHeight, basis, frame) ?? frame);
}

/** The height of the border box, where the style alone decides it. */
export function givenHeight(box: Box, basis: number | undefined, frame: number): number | undefined {
  const stretched = box.height === 'stretch' && basis !== undefined ? basis - marginsOf(box).height : undefined;
  const height = stretched ?? outerSize(box, box.height, basis, frame);
  return height === undefined ? undefined : limitHeight(box, height, basis, frame);
}

/** One side of the border box from the other, if the box has a ratio. https://drafts.csswg.org/css-sizing-4/#ratios */
export function throughRatio(box: Box, wanted: 'width' | 'height', other: number, frame: Edges): number | undefined {
  const { aspectRatio, boxSizing } = box.style;
  const natural = !aspectRatio?.ratio || aspectRatio.isAuto ? box.natural?.ratio : undefined;
  const ratio = natural ?? aspectRatio?.ratio;
  if (!ratio) return undefined;
  const factor = wanted === 'width' ? ratio : 1 / ratio;
  if (boxSizing === 'border-box' && !natural && !aspectRatio?.isAuto)
    return Math.max(frame[wanted], snapDown(other * factor));
  return snapDown(Math.max(0, other - frame[wanted === 'width' ? 'height' : 'width']) * factor) + frame[wanted];
}
