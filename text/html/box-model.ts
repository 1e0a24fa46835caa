import { LAYOUT_UNIT } from '../shaping/line-breaking.js';
import type { Box, BoxStyle, IntrinsicWidths, Layouter, Measure, Side } from './box.js';

export interface Edges {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
  /** Left and right together, and top and bottom. */
  readonly width: number;
  readonly height: number;
}

export const snapDown = (length: number): number => Math.trunc(length / LAYOUT_UNIT + 1e-6) * LAYOUT_UNIT;
export const snapUp = (length: number): number => Math.ceil(length / LAYOUT_UNIT - 1e-6) * LAYOUT_UNIT;
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const most = (values: readonly number[]): number => values.reduce((high, value) => Math.max(high, value), 0);

/** `undefined` for a keyword, and for a percentage of something unknown. */
export function resolve(measure: Measure, basis: number | undefined): number | undefined {
  if (measure === null || typeof measure === 'string' || (measure.percent !== 0 && basis === undefined))
    return undefined;
  return snapDown(measure.px + (measure.percent * (basis ?? 0)) / 100);
}

function edges(of: (side: Side) => number): Edges {
  const [top, right, bottom, left] = [of('Top'), of('Right'), of('Bottom'), of('Left')];
  return { top, right, bottom, left, width: left + right, height: top + bottom };
}

export function borderWidth(style: BoxStyle, side: Side): number {
  const { px } = style[`border${side}Width`];
  const line = style[`border${side}Style`];
  return line === 'none' || line === 'hidden' || px === 0 ? 0 : Math.max(1, Math.floor(px));
}

export const bordersOf = (style: BoxStyle): Edges => edges((side) => borderWidth(style, side));

export const marginsOf = (style: BoxStyle, basis?: number): Edges =>
  edges((side) => resolve(style[`margin${side}`], basis) ?? 0);

/** Border and padding together. The cells of a collapsed table draw its border. */
export function frameOf({ style, kind }: Box, basis?: number): Edges {
  if (kind === 'table' && style.borderCollapse === 'collapse') return edges(() => 0);
  return edges((side) => borderWidth(style, side) + (resolve(style[`padding${side}`], basis) ?? 0));
}

/** A `width`, `max-height` or the like as the size of the border box. `frame` is the border and padding on that axis. */
export function outerSize(
  style: BoxStyle,
  measure: Measure,
  basis: number | undefined,
  frame: number,
): number | undefined {
  const size = resolve(measure, basis);
  return size === undefined ? undefined : style.boxSizing === 'border-box' ? Math.max(size, frame) : size + frame;
}

export function limitSize(
  style: BoxStyle,
  axis: 'Width' | 'Height',
  size: number,
  basis: number | undefined,
  frame: number,
): number {
  const largest = outerSize(style, style[`max${axis}`], basis, frame) ?? size;
  return Math.max(Math.min(size, largest), outerSize(style, style[`min${axis}`], basis, frame) ?? frame);
}

/** What a box adds to the intrinsic widths of its parent. */
export function contributionOf(layouter: Layouter, box: Box): IntrinsicWidths {
  const { min, max } = layouter.intrinsicWidths(box);
  const { width } = marginsOf(box.style);
  return { min: min + width, max: max + width };
}
