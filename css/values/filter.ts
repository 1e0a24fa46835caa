import { type Color, formatColor, TRANSPARENT } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import { type ColorContext, type CssColor, parseColor, resolveColor } from './color.js';
import { parseAngle, parseFraction, parseLength, parseNumber, type UnitContext } from './numeric.js';
import { formatNumber, parseEach, parseFunction, parseUrl, words } from './syntax.js';

/** For each function of one number: the value that changes nothing, the value when none is given, and the most. */
const AMOUNTS = {
  blur: [0, 0, Number.POSITIVE_INFINITY],
  brightness: [1, 1, Number.POSITIVE_INFINITY],
  contrast: [1, 1, Number.POSITIVE_INFINITY],
  grayscale: [0, 1, 1],
  'hue-rotate': [0, 0, Number.POSITIVE_INFINITY],
  invert: [0, 1, 1],
  opacity: [1, 1, 1],
  saturate: [1, 1, Number.POSITIVE_INFINITY],
  sepia: [0, 1, 1],
} as const;

export type AmountFunction = keyof typeof AMOUNTS;

/** One item of the `filter` property. Lengths are in pixels and angles in degrees. */
export type CssFilter =
  | { readonly name: 'url'; readonly url: string }
  | { readonly name: AmountFunction; readonly amount: number }
  | {
      readonly name: 'drop-shadow';
      readonly x: number;
      readonly y: number;
      readonly blur: number;
      readonly color: CssColor;
    };

type Context = UnitContext & ColorContext;

export function parseFilters(text: string, context: Context): CssFilter[] | undefined {
  return text === '' ? undefined : parseEach(words(text), (item) => parseFilter(item, context));
}

function parseFilter(text: string, context: Context): CssFilter | undefined {
  const url = parseUrl(text);
  if (url !== undefined) return { name: 'url', url };
  const call = parseFunction(text);
  if (call?.name === 'drop-shadow') return parseDropShadow(words(call.body), context);
  if (!call || !Object.hasOwn(AMOUNTS, call.name)) return undefined;
  const name = call.name as AmountFunction;
  const [, byDefault, most] = AMOUNTS[name];
  if (call.body === '') return { name, amount: byDefault };
  if (name === 'hue-rotate') {
    // Only zero may go without a unit.
    const amount = parseNumber(call.body) ? undefined : parseAngle(call.body);
    return amount === undefined ? undefined : { name, amount };
  }
  const amount = name === 'blur' ? parseDistance(call.body, context) : parseFraction(call.body);
  return amount === undefined || amount < 0 ? undefined : { name, amount: Math.min(amount, most) };
}

function parseDistance(text: string, context: Context): number | undefined {
  return text.includes('%') ? undefined : parseLength(text, context)?.px;
}

function parseDropShadow(items: string[], context: Context): CssFilter | undefined {
  const colorAt = [0, items.length - 1].find((at) => items[at] && parseDistance(items[at], context) === undefined);
  const color = colorAt === undefined ? 'currentcolor' : parseColor(items.splice(colorAt, 1)[0], context);
  const lengths = parseEach(items, (item) => parseDistance(item, context));
  if (!color || !lengths || lengths.length < 2 || lengths.length > 3) return undefined;
  const [x, y, blur = 0] = lengths;
  return blur < 0 ? undefined : { name: 'drop-shadow', x, y, blur, color };
}

export function formatFilters(filters: readonly CssFilter[]): string {
  return filters.map((filter) => `${filter.name}(${formatArguments(filter)})`).join(' ');
}

function formatArguments(filter: CssFilter): string {
  if (filter.name === 'url') return JSON.stringify(filter.url);
  if (filter.name === 'drop-shadow') {
    const color = filter.color === 'currentcolor' ? filter.color : formatColor(filter.color);
    return [color, ...[filter.x, filter.y, filter.blur].map((length) => `${formatNumber(length)}px`)].join(' ');
  }
  return formatNumber(filter.amount) + (filter.name === 'blur' ? 'px' : filter.name === 'hue-rotate' ? 'deg' : '');
}

/** The list that lies `t` of the way between two, or `undefined` when their functions do not pair up. */
export function mixFilters(
  from: readonly CssFilter[] | null,
  to: readonly CssFilter[] | null,
  t: number,
  currentColor: Color,
): readonly CssFilter[] | null | undefined {
  if (!from && !to) return null;
  const mixed: CssFilter[] = [];
  const mix = (a: number, b: number): number => a + (b - a) * t;
  for (let index = 0; index < Math.max(from?.length ?? 0, to?.length ?? 0); index++) {
    const model = (from?.[index] ?? to?.[index]) as CssFilter;
    const [a, b] = [from?.[index] ?? neutral(model), to?.[index] ?? neutral(model)];
    if (a.name === 'drop-shadow' && b.name === a.name) {
      const [start, end] = [resolveColor(a.color, currentColor), resolveColor(b.color, currentColor)];
      const alpha = clamp(mix(start.a, end.a), 0, 1);
      const channel = (name: 'r' | 'g' | 'b'): number =>
        alpha && clamp(mix(start[name] * start.a, end[name] * end.a) / alpha, 0, 255);
      const color = { r: channel('r'), g: channel('g'), b: channel('b'), a: alpha };
      mixed.push({ name: a.name, x: mix(a.x, b.x), y: mix(a.y, b.y), blur: Math.max(0, mix(a.blur, b.blur)), color });
    } else if ('amount' in a && 'amount' in b && a.name === b.name) {
      const amount = mix(a.amount, b.amount);
      mixed.push({ name: a.name, amount: a.name === 'hue-rotate' ? amount : clamp(amount, 0, AMOUNTS[a.name][2]) });
    } else {
      return undefined;
    }
  }
  return mixed;
}

function neutral(filter: CssFilter): CssFilter {
  if (filter.name === 'drop-shadow') return { name: filter.name, x: 0, y: 0, blur: 0, color: TRANSPARENT };
  return filter.name === 'url' ? filter : { name: filter.name, amount: AMOUNTS[filter.name][0] };
}
