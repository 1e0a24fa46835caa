import * as mat2d from 'gl-matrix/esm/mat2d.js';

/** An affine transform `[a, b, c, d, e, f]`, in the order of SVG's `matrix()`. Never mutated. */
export type Matrix = readonly [number, number, number, number, number, number];

export interface Point {
  readonly x: number;
  readonly y: number;
}

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0];

// Plain arrays keep double precision, where gl-matrix would allocate a Float32Array.
const blank = (): [number, number, number, number, number, number] => [0.5, 0, 0, 0, 0, 0];

/** The transform that applies `inner` first, then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  if (inner === IDENTITY) return outer;
  if (outer === IDENTITY) return inner;
  const product = blank();
  mat2d.multiply(product, outer, inner);
  return product;
}

/** The product of transforms, outermost first, as in a `transform` attribute. */
export function compose(...matrices: Matrix[]): Matrix {
  return matrices.reduce(multiply, IDENTITY);
}

export function invert(matrix: Matrix): Matrix | null {
  if (matrix === IDENTITY) return matrix;
  const inverse = blank();
  return mat2d.invert(inverse, matrix) && inverse.every(Number.isFinite) ? inverse : null;
}

export function sameMatrix(a: Matrix, b: Matrix | null): boolean {
  return (
    a === b ||
    (b !== null && a[4] === b[4] && a[5] === b[5] && a[0] === b[0] && a[1] === b[1] && a[2] === b[2] && a[3] === b[3])
  );
}

export function isInvertible(m: Matrix): boolean {
  const determinant = m[0] * m[3] - m[1] * m[2];
  return determinant !== 0 && Number.isFinite(determinant + m[4] + m[5]);
}

export function translation(x: number, y: number): Matrix {
  return x === 0 && y === 0 ? IDENTITY : [1, 0, 0, 1, x, y];
}

export function scaling(x: number, y: number = x): Matrix {
  return x === 1 && y === 1 ? IDENTITY : [x, 0, 0, y, 0, 0];
}

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;
export const degrees = (angle: number): number => (angle * 180) / Math.PI;

export function rotation(angleInDegrees: number): Matrix {
  // Right angles come out exact, so that turned rectangles stay axis-aligned.
  const snap = (value: number): number => (angleInDegrees % 90 === 0 ? Math.round(value) + 0 : value);
  const cos = snap(Math.cos(radians(angleInDegrees)));
  const sin = snap(Math.sin(radians(angleInDegrees)));
  return [cos, sin, 0 - sin, cos, 0, 0];
}

export function skewing(xDegrees: number, yDegrees: number): Matrix {
  return [1, Math.tan(radians(yDegrees)), Math.tan(radians(xDegrees)), 1, 0, 0];
}

export function transformPoint(m: Matrix, x: number, y: number): Point {
  return { x: m[0] * x + m[2] * y + m[4], y: m[1] * x + m[3] * y + m[5] };
}

/** How long the unit vectors along x and y become. */
export function scaleFactors(m: Matrix): Point {
  return { x: Math.hypot(m[0], m[1]), y: Math.hypot(m[2], m[3]) };
}

export function isAxisAligned(m: Matrix): boolean {
  return m[1] === 0 && m[2] === 0;
}
