import type { Path } from './path.js';
import { outset, type Rect } from './rect.js';

/** The geometry of a stroke. */
export interface Pen {
  readonly width: number;
  readonly cap: 'butt' | 'round' | 'square';
  readonly join: 'miter' | 'round' | 'bevel' | 'miter-clip';
  readonly miterLimit: number;
  /** An even number of lengths with a positive sum, or none for a solid line. */
  readonly dashes: readonly number[];
  readonly dashOffset: number;
}

export const DEFAULT_PEN: Pen = { width: 1, cap: 'butt', join: 'miter', miterLimit: 4, dashes: [], dashOffset: 0 };

/** How far a pen can reach from its path: to the tip of the longest miter, or to the corner of a square cap. */
export function penReach({ width, cap, join, miterLimit }: Pen, hasCorners = true): number {
  const miter = join === 'miter' ? miterLimit : join === 'miter-clip' ? Math.hypot(miterLimit, 1) : 1;
  return (width / 2) * Math.max(cap === 'square' ? Math.SQRT2 : 1, hasCorners ? miter : 1);
}

/** How far beyond a path's bounds its stroke can reach. The corners of a rectangle stay within its sides. */
export function strokeReach(path: Path, pen: Pen): number {
  return penReach(pen, !path.primitive && path.size > 2);
}

/** Bounds that are sure to hold the stroke. */
export function strokeBounds(path: Path, pen: Pen): Rect | null {
  return path.bounds && outset(path.bounds, strokeReach(path, pen));
}
