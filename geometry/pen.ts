import type { Path } from './path.js';
import { outset, type Rect } from './rect.js';

/** The geometry of a stroke. */
export interface Pen {
  readonly width: number;
  readonly cap: 'butt' | 'round' | 'square';
  readonly join: 'miter' | 'round' | 'bevel';
  readonly miterLimit: number;
  /** An even number of lengths with a positive sum, or none for a solid line. */
  readonly dashes: readonly number[];
  readonly dashOffset: number;
}

export const DEFAULT_PEN: Pen = { width: 1, cap: 'butt', join: 'miter', miterLimit: 4, dashes: [], dashOffset: 0 };

/** Bounds that are sure to hold the stroke. They allow for the longest miter and the corner of a square cap. */
export function strokeBounds(path: Path, pen: Pen): Rect | null {
  const capReach = pen.cap === 'square' ? Math.SQRT2 : 1;
  const joinReach = pen.join === 'miter' && !path.primitive && path.size > 2 ? pen.miterLimit : 1;
  return path.bounds && outset(path.bounds, (pen.width / 2) * Math.max(capReach, joinReach));
}
