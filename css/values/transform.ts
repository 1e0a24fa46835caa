import {
  compose,
  IDENTITY,
  type Matrix,
  multiply,
  radians,
  rotation,
  scaling,
  skewing,
  translation,
} from '../../geometry/matrix.js';
import { NumberScanner } from '../../geometry/number-scanner.js';
import type { Size } from '../../geometry/rect.js';
import {
  formatLength,
  type Length,
  parseAngle,
  parseFraction,
  parseLength,
  parseNumber,
  resolveLength,
  type UnitContext,
  ZERO_LENGTH,
} from './numeric.js';
import { formatNumber, parseEach, parseFunction, splitTopLevel, words } from './syntax.js';

/** One step of a CSS transform. Angles are in degrees. Depth is dropped, as in a projection with no perspective. */
export type TransformFunction =
  | { readonly kind: 'translate'; readonly x: Length; readonly y: Length }
  | { readonly kind: 'scale' | 'skew'; readonly x: number; readonly y: number }
  | { readonly kind: 'rotate' | 'rotateX' | 'rotateY'; readonly angle: number }
  | { readonly kind: 'matrix'; readonly matrix: Matrix };

/** Parses the `transform` attribute, whose grammar differs from the property's. */
export function parseTransformAttribute(text: string): Matrix | undefined {
  const scanner = new NumberScanner(text);
  let matrix = IDENTITY;
  while (scanner.peek() !== -1) {
    const open = text.indexOf('(', scanner.position);
    if (open < 0) return text.trim() === 'none' ? matrix : undefined;
    const name = text.slice(scanner.position, open).trimEnd();
    const values: number[] = [];
    scanner.position = open + 1;
    for (let value = scanner.number(); !Number.isNaN(value); value = scanner.number()) values.push(value);
    const step = scanner.skip(')') ? attributeStep(name, values) : undefined;
    if (!step) return undefined;
    matrix = multiply(matrix, step);
    scanner.skip(',');
  }
  return matrix;
}

/** The matrix of one function of the `transform` attribute, or `undefined` for a wrong name or count. */
export function attributeStep(name: string, values: readonly number[]): Matrix | undefined {
  const [a, b, c, d, e, f] = values;
  const count = values.length;
  if (name === 'translate' && (count === 1 || count === 2)) return translation(a, b ?? 0);
  if (name === 'scale' && (count === 1 || count === 2)) return scaling(a, b ?? a);
  if (name === 'matrix' && count === 6) return [a, b, c, d, e, f];
  if (name === 'rotate' && count === 1) return rotation(a);
  if (name === 'rotate' && count === 3) return compose(translation(b, c), rotation(a), translation(-b, -c));
  if (name === 'skewX' && count === 1) return skewing(a, 0);
  if (name === 'skewY' && count === 1) return skewing(0, a);
  return undefined;
}

export function parseTransformList(text: string, context: UnitContext): TransformFunction[] | undefined {
  if (text.toLowerCase() === 'none') return [];
  return parseEach(words(text), (word) => {
    const call = parseFunction(word);
    return call && parseTransformFunction(call.name, splitTopLevel(call.body, ','), context);
  });
}

const MOST_ARGUMENTS = new Map(
  Object.entries({ translate: 2, scale: 2, skew: 2, translate3d: 3, scale3d: 3, rotate3d: 4, matrix: 6, matrix3d: 16 }),
);

export function parseTransformFunction(
  name: string,
  values: string[],
  context: UnitContext,
): TransformFunction | undefined {
  const most = MOST_ARGUMENTS.get(name) ?? 1;
  if (values.length > most || values.length < (most > 2 ? most : 1)) return undefined;
  const [, family, axis] = /^(translate|scale|skew|rotate|matrix)(x|y|z|3d)?$/.exec(name) ?? [];
  // Unlike the attribute, the property wants units on everything but zero.
  const hasUnit = (value: string): boolean => !Number(value);
  const onAxes = <T>(parsed: T[] | undefined, neutral: T, second?: T): { x: T; y: T } | undefined =>
    parsed && {
      x: axis === 'y' || axis === 'z' ? neutral : parsed[0],
      y: axis === 'y' ? parsed[0] : (parsed[1] ?? (axis ? neutral : (second ?? neutral))),
    };
  if (family === 'translate' && values.every(hasUnit)) {
    const by = onAxes(
      parseEach(values, (value) => parseLength(value, context)),
      ZERO_LENGTH,
    );
    return by && { kind: family, ...by };
  }
  if (family === 'scale' || (family === 'skew' && values.every(hasUnit))) {
    const parsed = parseEach(values, family === 'scale' ? parseFraction : parseAngle);
    const by = family === 'scale' ? onAxes(parsed, 1, parsed?.[0]) : onAxes(parsed, 0);
    return by && { kind: family, ...by };
  }
  if (family === 'rotate' && hasUnit(values[values.length - 1])) {
    const angle = parseAngle(values[values.length - 1]);
    const direction = parseEach(values.slice(0, -1), parseNumber);
    if (angle === undefined || !direction) return undefined;
    if (axis === '3d') return rotationAbout(direction, angle);
    return { kind: axis === 'x' ? 'rotateX' : axis === 'y' ? 'rotateY' : 'rotate', angle };
  }
  if (name === 'perspective') return { kind: 'matrix', matrix: IDENTITY };
  const m = family === 'matrix' && most > 1 ? parseEach(values, parseNumber) : undefined;
  return (
    m && {
      kind: 'matrix',
      matrix: axis ? [m[0], m[1], m[4], m[5], m[12], m[13]] : [m[0], m[1], m[2], m[3], m[4], m[5]],
    }
  );
}

function rotationAbout(direction: number[], angle: number): TransformFunction {
  const [x, y, z] = direction.map((part) => part / (Math.hypot(...direction) || 1));
  if (x === 0 && y === 0) return { kind: 'rotate', angle: angle * z };
  if (z === 0 && x * y === 0) return { kind: x ? 'rotateX' : 'rotateY', angle: angle * (x + y) };
  const cos = Math.cos(radians(angle));
  const sin = Math.sin(radians(angle));
  const rest = 1 - cos;
  return {
    kind: 'matrix',
    matrix: [cos + x * x * rest, x * y * rest + z * sin, x * y * rest - z * sin, cos + y * y * rest, 0, 0],
  };
}

/** `box` is what percentages refer to. */
export function transformMatrix(functions: readonly TransformFunction[], box: Size): Matrix {
  let matrix = IDENTITY;
  for (const step of functions) matrix = multiply(matrix, stepMatrix(step, box));
  return matrix;
}

function stepMatrix(step: TransformFunction, box: Size): Matrix {
  switch (step.kind) {
    case 'translate':
      return translation(resolveLength(step.x, box.width), resolveLength(step.y, box.height));
    case 'scale':
      return scaling(step.x, step.y);
    case 'skew':
      return skewing(step.x, step.y);
    case 'rotate':
      return rotation(step.angle);
    case 'rotateX':
      return scaling(1, rotation(step.angle)[0]);
    case 'rotateY':
      return scaling(rotation(step.angle)[0], 1);
    case 'matrix':
      return step.matrix;
  }
}

export function formatTransformList(functions: readonly TransformFunction[]): string {
  return functions.map((step) => `${step.kind}(${argumentsOf(step).join(', ')})`).join(' ') || 'none';
}

function argumentsOf(step: TransformFunction): string[] {
  if (step.kind === 'translate') return [step.x, step.y].map(formatLength);
  if (step.kind === 'matrix') return step.matrix.map(formatNumber);
  if (step.kind === 'scale') return [step.x, step.y].map(formatNumber);
  return ('angle' in step ? [step.angle] : [step.x, step.y]).map((angle) => `${formatNumber(angle)}deg`);
}
