import { invert, type Matrix, multiply, type Point, scaleFactors, transformPoint } from '../../geometry/matrix.js';

/** Offsets are rounded to this part of a pixel, so that a node moved by whole pixels finds its result again. */
const SUBPIXELS = 4096;

/** The pixel grid in which a filter is computed: the node's own axes, at the resolution of the device. */
export interface FilterSpace {
  /** From the node's space to the grid. It only scales and moves. */
  readonly fromUser: Matrix;
  readonly toDevice: Matrix;
  /** Whether each of its pixels lands on one pixel of the device. */
  readonly aligned: boolean;
}

/** `matrix` leads from the filtered node's space to the device. */
export function filterSpaceOf(matrix: Matrix): FilterSpace | null {
  const [a, b, c, d, e, f] = matrix;
  const scale = scaleFactors(matrix);
  if ((b === 0 && c === 0) || (a === 0 && d === 0)) {
    const turn: Matrix = [Math.sign(a), Math.sign(b), Math.sign(c), Math.sign(d), Math.floor(e), Math.floor(f)];
    const back = invert(turn);
    if (!back) return null;
    const { x, y } = transformPoint(back, e, f);
    const snap = (offset: number): number => Math.round(offset * SUBPIXELS) / SUBPIXELS;
    return { fromUser: [scale.x, 0, 0, scale.y, snap(x), snap(y)], toDevice: turn, aligned: true };
  }
  // Rounding keeps the grid the same while a node turns.
  const fromUser: Matrix = [Math.fround(scale.x), 0, 0, Math.fround(scale.y), 0, 0];
  const toUser = invert(fromUser);
  return toUser && { fromUser, toDevice: multiply(matrix, toUser), aligned: false };
}

/** The size of a pixel of that grid, in the node's units. */
export function filterPixelOf(matrix: Matrix): Point {
  const { x, y } = scaleFactors(matrix);
  return { x: x > 0 ? 1 / x : 0, y: y > 0 ? 1 / y : 0 };
}
