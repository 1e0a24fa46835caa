export type Dimension = 'number' | 'length' | 'angle' | 'time';

/** Lengths are in pixels, angles in degrees and times in seconds. */
export interface Quantity {
  readonly dimension: Dimension;
  readonly value: number;
  readonly percent: number;
}

const DEGREES = 180 / Math.PI;

export const CONSTANTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ pi: Math.PI, e: Math.E, infinity: Infinity, '-infinity': -Infinity, nan: Number.NaN }),
);

const ROUNDINGS = new Map(
  Object.entries({ nearest: Math.round, up: Math.ceil, down: Math.floor, 'to-zero': Math.trunc }),
);

/** The dimension of the result, where that is not the arguments', and how it is worked out. */
const FUNCTIONS = new Map<string, [Dimension | null, (...values: number[]) => number]>(
  Object.entries({
    min: [null, Math.min],
    max: [null, Math.max],
    clamp: [null, (low, value, high) => Math.max(low, Math.min(value, high))],
    abs: [null, Math.abs],
    hypot: [null, Math.hypot],
    mod: [null, (value, step) => value - step * Math.floor(value / step)],
    rem: [null, (value, step) => value % step],
    sign: ['number', Math.sign],
    sin: ['number', Math.sin],
    cos: ['number', Math.cos],
    tan: ['number', Math.tan],
    pow: ['number', Math.pow],
    sqrt: ['number', Math.sqrt],
    exp: ['number', Math.exp],
    log: ['number', (value, base = Math.E) => Math.log(value) / Math.log(base)],
    asin: ['angle', (value) => Math.asin(value) * DEGREES],
    acos: ['angle', (value) => Math.acos(value) * DEGREES],
    atan: ['angle', (value) => Math.atan(value) * DEGREES],
    atan2: ['angle', (y, x) => Math.atan2(y, x) * DEGREES],
  }),
);

const MOST_ARGUMENTS = 1024;

/** https://drafts.csswg.org/css-values-4/#math */
export function applyMathFunction(
  name: string,
  parts: readonly string[],
  evaluate: (part: string) => Quantity | undefined,
): Quantity | undefined {
  const strategy = name === 'round' ? ROUNDINGS.get(parts[0]) : undefined;
  const round = (value: number, step = 1): number => (strategy ?? Math.round)(value / Math.abs(step)) * Math.abs(step);
  const [resultDimension, apply] = name === 'round' ? [null, round] : (FUNCTIONS.get(name) ?? []);
  if (!apply || parts.length > MOST_ARGUMENTS) return undefined;
  const values = parts.slice(strategy ? 1 : 0).map((part, index): Quantity | undefined => {
    const isOpenEnd = name === 'clamp' && part === 'none' && index !== 1;
    return isOpenEnd ? { dimension: 'number', value: (index - 1) * Infinity, percent: 0 } : evaluate(part);
  });
  if (values.length === 0 || !values.every((value) => value !== undefined)) return undefined;
  // A percentage of an unknown basis cannot be compared with a length.
  const inPercent = values.some(({ percent }) => percent !== 0);
  if (inPercent && values.some(({ value }) => value !== 0 && Number.isFinite(value))) return undefined;
  const given = values.find(({ dimension }) => dimension !== 'number')?.dimension ?? 'number';
  const divisor = given === 'angle' && /^(sin|cos|tan)$/.test(name) ? DEGREES : 1;
  const result = apply(...values.map(({ value, percent }) => (value + percent) / divisor));
  return inPercent && !resultDimension
    ? { dimension: given, value: 0, percent: result }
    : { dimension: resultDimension ?? given, value: result, percent: 0 };
}
