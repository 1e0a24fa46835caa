import { clamp } from '../../core/values.js';
import { applyMathFunction, CONSTANTS, type Dimension, type Quantity } from './math-functions.js';
import { formatNumber, parseFunction, splitTopLevel } from './syntax.js';

export type FontUnit = 'ex' | 'ch';

/** What relative units are measured against. */
export interface UnitContext {
  readonly fontSize: number;
  readonly rootFontSize: number;
  /** How many ems a unit is in the font. */
  readonly emsOf?: (unit: FontUnit) => number;
  /** The outermost viewport, for `vw` and its kin. */
  readonly viewport: { readonly width: number; readonly height: number };
  /** The numbers that keywords stand for, as the channels of a relative colour do. */
  readonly keywords?: ReadonlyMap<string, number>;
}

/** A computed length. It has both parts when it comes from `calc()`. */
export interface Length {
  readonly px: number;
  readonly percent: number;
  /** A comparison of a percentage with a length, which has to wait for its basis. `percent` is then 100. */
  readonly pending?: { readonly text: string; readonly units: UnitContext };
}

const ABSOLUTE_UNITS = new Map<string, [Dimension, number]>(
  Object.entries({
    '': ['number', 1],
    px: ['length', 1],
    in: ['length', 96],
    cm: ['length', 96 / 2.54],
    mm: ['length', 96 / 25.4],
    q: ['length', 96 / 101.6],
    pt: ['length', 96 / 72],
    pc: ['length', 16],
    deg: ['angle', 1],
    grad: ['angle', 0.9],
    rad: ['angle', 180 / Math.PI],
    turn: ['angle', 360],
    s: ['time', 1],
    ms: ['time', 0.001],
  }),
);

const RELATIVE_UNITS = new Map<string, (context: UnitContext) => number>(
  Object.entries({
    em: ({ fontSize }) => fontSize,
    // The constants are what CSS prescribes where a font is not measured.
    ex: ({ fontSize, emsOf }) => fontSize * (emsOf?.('ex') ?? 0.5),
    ch: ({ fontSize, emsOf }) => fontSize * (emsOf?.('ch') ?? 0.5),
    ic: ({ fontSize }) => fontSize,
    cap: ({ fontSize }) => fontSize * 0.7,
    lh: ({ fontSize }) => fontSize * 1.2,
    rem: ({ rootFontSize }) => rootFontSize,
    rlh: ({ rootFontSize }) => rootFontSize * 1.2,
    vw: ({ viewport }) => viewport.width / 100,
    vi: ({ viewport }) => viewport.width / 100,
    vh: ({ viewport }) => viewport.height / 100,
    vb: ({ viewport }) => viewport.height / 100,
    vmin: ({ viewport }) => Math.min(viewport.width, viewport.height) / 100,
    vmax: ({ viewport }) => Math.max(viewport.width, viewport.height) / 100,
  } satisfies Record<string, (context: UnitContext) => number>),
);

export const ZERO_LENGTH: Length = { px: 0, percent: 0 };
export const DEFAULT_UNITS: UnitContext = { fontSize: 16, rootFontSize: 16, viewport: { width: 300, height: 150 } };

const NUMBER_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)([a-z]*|%)$/i;
const DEEPEST_CALC = 32;

/** `basis` is what 100% is, when that is known; only then can `min()` compare a percentage with a length. */
function evaluate(text: string, context: UnitContext, basis?: number, depth = 0): Quantity | undefined {
  const plain = NUMBER_AND_UNIT.exec(text);
  if (plain) return withUnit(Number(plain[1]), plain[2].toLowerCase(), context, basis);
  const named = context.keywords?.get(text) ?? (depth > 0 ? CONSTANTS.get(text.toLowerCase()) : undefined);
  if (named !== undefined) return { dimension: 'number', value: named, percent: 0 };
  const call = depth < DEEPEST_CALC ? parseFunction(text) : undefined;
  if (!call || (call.name === '' && depth === 0)) return undefined;
  const operand = (part: string): Quantity | undefined => evaluate(part, context, basis, depth + 1);
  if (/^(-\w+-)?calc$|^$/.test(call.name)) return sum(call.body, operand);
  return applyMathFunction(call.name, splitTopLevel(call.body, ','), (argument) => sum(argument, operand));
}

function withUnit(value: number, unit: string, context: UnitContext, basis?: number): Quantity | undefined {
  if (unit === '%') {
    return { dimension: 'length', value: (value * (basis ?? 0)) / 100, percent: basis === undefined ? value : 0 };
  }
  const absolute = ABSOLUTE_UNITS.get(unit);
  if (absolute) return { dimension: absolute[0], value: value * absolute[1], percent: 0 };
  const relative = RELATIVE_UNITS.get(unit.replace(/^[sld]v/, 'v'));
  return relative && { dimension: 'length', value: value * relative(context), percent: 0 };
}

function sum(text: string, operand: (text: string) => Quantity | undefined): Quantity | undefined {
  const tokens = ['+', ...splitTopLevel(text.replace(/[*/]/g, ' $& '), ' ')];
  const terms: Quantity[] = [];
  for (let i = 0; i < tokens.length; i += 2) {
    const operator = tokens[i];
    const right = operand(tokens[i + 1] ?? '');
    if (!right) return undefined;
    if (operator === '+' || operator === '-') {
      terms.push(times(right, operator === '-' ? -1 : 1));
      continue;
    }
    const left = terms.pop() as Quantity;
    if (operator === '/' && right.dimension === 'number') terms.push(times(left, 1 / right.value));
    else if (operator === '/' && right.dimension === left.dimension && left.percent === 0 && right.percent === 0)
      terms.push({ dimension: 'number', value: left.value / right.value, percent: 0 });
    else if (operator === '*' && right.dimension === 'number') terms.push(times(left, right.value));
    else if (operator === '*' && left.dimension === 'number') terms.push(times(right, left.value));
    else return undefined;
  }
  // SVG lets a bare number stand for pixels, even in a sum.
  const dimensions = new Set(terms.map((term) => term.dimension));
  if (dimensions.has('length')) dimensions.delete('number');
  if (dimensions.size > 1) return undefined;
  const [dimension] = dimensions;
  return terms.reduce((a, b) => ({ dimension, value: a.value + b.value, percent: a.percent + b.percent }));
}

function times({ dimension, value, percent }: Quantity, factor: number): Quantity {
  return { dimension, value: value * factor, percent: percent && percent * factor };
}

function parseAs(dimension: Dimension, text: string, context: UnitContext, basis?: number): Quantity | undefined {
  const quantity = evaluate(text.trim(), context, basis);
  if (!quantity || !Number.isFinite(Math.fround(quantity.value + quantity.percent))) return undefined;
  return quantity.dimension === dimension || quantity.dimension === 'number' ? quantity : undefined;
}

export function parseNumber(text: string): number | undefined {
  return parseAs('number', text, DEFAULT_UNITS)?.value;
}

/** A number, or a percentage as a fraction of 1. */
export function parseFraction(text: string): number | undefined {
  return text.includes('%') ? parseAs('length', text, DEFAULT_UNITS, 1)?.value : parseNumber(text);
}

/** A channel of a colour, where `range` is 100%, or 0 for a hue. Infinities become large numbers, and NaN 0. */
export function parseChannel(text: string, range: number, keywords?: ReadonlyMap<string, number>): number | undefined {
  const channel = evaluate(text, keywords?.size ? { ...DEFAULT_UNITS, keywords } : DEFAULT_UNITS, range);
  const other = range === 0 ? 'angle' : text.includes('%') && 'length';
  if (channel?.dimension !== 'number' && channel?.dimension !== other) return undefined;
  return clamp(channel.value || 0, -1e9, 1e9);
}

/** In degrees, which is also what a bare number means. */
export function parseAngle(text: string): number | undefined {
  return parseAs('angle', text, DEFAULT_UNITS)?.value;
}

/** In seconds. The unit is required. */
export function parseTime(text: string): number | undefined {
  const time = parseAs('time', text, DEFAULT_UNITS);
  return time?.dimension === 'time' ? time.value : undefined;
}

/** A length or percentage. A bare number is in pixels. */
export function parseLength(text: string, context: UnitContext): Length | undefined {
  const length = parseAs('length', text, context);
  if (length) return { px: length.value, percent: length.percent };
  if (!text.includes('%') || parseAs('length', text, DEFAULT_UNITS, 1) === undefined) return undefined;
  const { fontSize, rootFontSize } = context;
  const { width, height } = /\d[sld]?v/i.test(text) ? context.viewport : DEFAULT_UNITS.viewport;
  const units = { fontSize, rootFontSize, viewport: { width, height } };
  return { px: 0, percent: 100, pending: { text, units } };
}

/** A length in pixels, where `basis` is 100%. */
export function parsePixels(text: string, context: UnitContext, basis: number): number | undefined {
  return parseAs('length', text, context, basis)?.value;
}

export function resolveLength({ px, percent, pending }: Length, basis: number): number {
  if (percent === 0) return px;
  return px + (percent * (pending ? (parsePixels(pending.text, pending.units, basis) ?? 0) : basis)) / 100;
}

export function formatLength({ px, percent, pending }: Length): string {
  if (pending) return pending.text;
  if (percent === 0) return `${formatNumber(px)}px`;
  if (px === 0) return `${formatNumber(percent)}%`;
  return `calc(${formatNumber(percent)}% ${px < 0 ? '-' : '+'} ${formatNumber(Math.abs(px))}px)`;
}
