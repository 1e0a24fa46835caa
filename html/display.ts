// https://drafts.csswg.org/css-display/
import { sameValue } from '../core/values.js';
import type { ComputedStyle } from '../css/computed-style.js';
import { LONGHANDS } from '../css/properties/table.js';
import { type BoxKind, type BoxLevel, lineClampOf } from './box.js';

const TABLE_ROLES: Record<string, readonly [BoxKind, BoxLevel]> = {
  'table-caption': ['blocks', 'caption'],
  'table-column': ['column', 'column'],
  'table-column-group': ['column', 'column'],
  'table-header-group': ['section', 'section'],
  'table-row-group': ['section', 'section'],
  'table-footer-group': ['section', 'section'],
  'table-row': ['row', 'row'],
  'table-cell': ['blocks', 'cell'],
};

/** The box that a style asks for. The item of a flex box or a grid is always a block. */
export function roleOf(style: ComputedStyle, isItem: boolean): readonly [BoxKind, BoxLevel] {
  const { display, position, float } = style;
  const isAbsolute = position === 'absolute' || position === 'fixed';
  const forced = isAbsolute ? 'absolute' : isItem ? 'block' : float === 'none' ? undefined : 'float';
  if (Object.hasOwn(TABLE_ROLES, display)) return forced ? ['blocks', forced] : TABLE_ROLES[display];
  const level = forced ?? (/inline|^ruby|^math$/.test(display) ? 'inline' : 'block');
  if (/flex|box$/.test(display)) return [lineClampOf(style) ? 'blocks' : 'flex', level];
  const inner = /grid|table|math/.exec(display)?.[0] as BoxKind | undefined;
  return [inner ?? (level === 'inline' && !/block|flow-root/.test(display) ? 'inline' : 'blocks'), level];
}

const PAINT_ONLY =
  /^(opacity|transform|translate|rotate|scale|offset|filter|backdrop|background|clip|mask|mix-|outline|z-index|visibility|cursor|pointer|fill|stroke|animation|transition|object-|text-decoration)|color$|shadow$|radius$/;

let layoutIndices: number[] | undefined;

/** Whether two styles differ at most in how a box is painted. */
export function laysOutAlike(a: ComputedStyle, b: ComputedStyle): boolean {
  layoutIndices ??= LONGHANDS.filter(({ name }) => !PAINT_ONLY.test(name)).map(({ index }) => index);
  return a === b || layoutIndices.every((index) => sameValue(a.at(index), b.at(index)));
}
