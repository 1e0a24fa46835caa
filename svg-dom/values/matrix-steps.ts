// The matrices of the transform functions. https://drafts.csswg.org/css-transforms-2/#mathematical-description
import { DEFAULT_UNITS, parseAngle, parseFraction, parseLength, parseNumber } from '../../css/values/numeric.js';
import { parseEach, parseFunction, splitTopLevel, words } from '../../css/values/syntax.js';
import { rotation, skewing } from '../../geometry/matrix.js';
import { Fault } from '../idl/errors.js';
import { fromPlane, type MatrixValue, product, UNIT_MATRIX } from './matrix-value.js';

export function moved(x: number, y: number, z: number): MatrixValue {
  return { entries: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1], is2D: z === 0 };
}

export function scaled(x: number, y: number, z: number): MatrixValue {
  return { entries: [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1], is2D: z === 1 };
}

/** By degrees, about an axis of any length. */
export function turned(axisX: number, axisY: number, axisZ: number, angle: number): MatrixValue {
  if (axisX === 0 && axisY === 0) return fromPlane(rotation(angle * Math.sign(axisZ)));
  const [x, y, z] = [axisX, axisY, axisZ].map((part) => part / Math.hypot(axisX, axisY, axisZ));
  const [cos, sin] = rotation(angle);
  const rest = 1 - cos;
  const columns = [
    [cos + x * x * rest, x * y * rest + z * sin, x * z * rest - y * sin, 0],
    [x * y * rest - z * sin, cos + y * y * rest, y * z * rest + x * sin, 0],
    [x * z * rest + y * sin, y * z * rest - x * sin, cos + z * z * rest, 0],
    [0, 0, 0, 1],
  ];
  return { entries: columns.flat(), is2D: false };
}

export const skewed = (x: number, y: number): MatrixValue => fromPlane(skewing(x, y));

type Reader = (text: string) => number | undefined;

/** Only zero needs no unit. */
const withUnit =
  (read: Reader): Reader =>
  (text) =>
    Number(text) ? undefined : read(text);
const angle = withUnit(parseAngle);
const length = withUnit((text) => (text.includes('%') ? undefined : parseLength(text, DEFAULT_UNITS)?.px));
const depth: Reader = (text) =>
  text === 'none' ? Number.POSITIVE_INFINITY : text[0] === '-' ? undefined : length(text);
const numbers = (count: number): Reader[] => Array(count).fill(parseNumber);

/** For each function: how its arguments are read, how many it needs, and its matrix. */
const FUNCTIONS: Readonly<Record<string, readonly [Reader[], number, (...values: number[]) => MatrixValue]>> = {
  matrix: [numbers(6), 6, (...entries) => fromPlane(entries)],
  matrix3d: [numbers(16), 16, (...entries) => ({ entries, is2D: false })],
  translate: [[length, length], 1, (x, y = 0) => moved(x, y, 0)],
  translatex: [[length], 1, (x) => moved(x, 0, 0)],
  translatey: [[length], 1, (y) => moved(0, y, 0)],
  translatez: [[length], 1, (z) => moved(0, 0, z)],
  translate3d: [[length, length, length], 3, moved],
  scale: [[parseFraction, parseFraction], 1, (x, y = x) => scaled(x, y, 1)],
  scalex: [[parseFraction], 1, (x) => scaled(x, 1, 1)],
  scaley: [[parseFraction], 1, (y) => scaled(1, y, 1)],
  scalez: [[parseFraction], 1, (z) => scaled(1, 1, z)],
  scale3d: [[parseFraction, parseFraction, parseFraction], 3, scaled],
  rotate: [[angle], 1, (by) => turned(0, 0, 1, by)],
  rotatex: [[angle], 1, (by) => turned(1, 0, 0, by)],
  rotatey: [[angle], 1, (by) => turned(0, 1, 0, by)],
  rotatez: [[angle], 1, (by) => turned(0, 0, 1, by)],
  rotate3d: [[...numbers(3), angle], 4, turned],
  skew: [[angle, angle], 1, (x, y = 0) => skewed(x, y)],
  skewx: [[angle], 1, (x) => skewed(x, 0)],
  skewy: [[angle], 1, (y) => skewed(0, y)],
  perspective: [[depth], 1, (by) => ({ entries: UNIT_MATRIX.entries.with(11, -1 / Math.max(1, by) + 0), is2D: false })],
};

const THREE_DIMENSIONAL = /3d$|^(translate|scale)z$/;
const RELATIVE_UNIT = /\d(r?(em|ex|ch|lh|ic|cap)|[sld]?v(w|h|i|b|min|max)|cq\w+)\b/;

function readFunction(text: string): MatrixValue | undefined {
  const call = parseFunction(text);
  if (!call || !Object.hasOwn(FUNCTIONS, call.name)) return undefined;
  const [readers, fewest, create] = FUNCTIONS[call.name];
  const values = parseEach(splitTopLevel(call.body, ','), (item, index) => readers[index]?.(item));
  if (!values || values.length < fewest) return undefined;
  const matrix = create(...values);
  return THREE_DIMENSIONAL.test(call.name) ? { ...matrix, is2D: false } : matrix;
}

/** https://drafts.fxtf.org/geometry/#dommatrix-parse */
export function fromText(given: string): MatrixValue {
  const text = given.replace(/\/\*.*?(\*\/|$)/gs, ' ').toLowerCase();
  const items = words(text);
  if (given === '' || (items.length === 1 && items[0] === 'none')) return UNIT_MATRIX;
  const steps = items.length > 0 && !RELATIVE_UNIT.test(text) ? parseEach(items, readFunction) : undefined;
  if (!steps) throw new Fault('SyntaxError', `"${given}" is not a transform list with absolute lengths`);
  return steps.reduce(product);
}
