import type { Color } from '../core/color.js';
import type { Matrix, Point } from '../geometry/matrix.js';
import type { Size } from '../geometry/rect.js';
import type { GraphicsNode } from './graphics-node.js';

export interface ColorPaint {
  readonly kind: 'color';
  readonly color: Color;
}

export interface GradientStop {
  /** From 0 to 1, and no less than that of the stop before. */
  readonly offset: number;
  readonly color: Color;
}

interface Gradient {
  readonly stops: readonly GradientStop[];
  readonly spread: 'pad' | 'reflect' | 'repeat';
  /** From the gradient's space to that of the painted node. */
  readonly transform: Matrix;
}

export interface LinearGradientPaint extends Gradient {
  readonly kind: 'linear';
  readonly from: Point;
  readonly to: Point;
}

export interface RadialGradientPaint extends Gradient {
  readonly kind: 'radial';
  readonly focus: Point;
  readonly focalRadius: number;
  readonly center: Point;
  readonly radius: number;
}

export interface ConicGradientPaint extends Gradient {
  readonly kind: 'conic';
  readonly center: Point;
  /** Where the offsets start, in degrees clockwise from the positive x axis. They make one turn. */
  readonly angle: number;
}

export interface PatternPaint {
  readonly kind: 'pattern';
  /** The tile runs from the origin of the pattern's space to this size. */
  readonly tile: Size;
  /** Has no parent, may be shared, and must not change. To change a pattern, set a new paint. */
  readonly content: GraphicsNode;
  /** From the content's space to the tile's. */
  readonly contentTransform: Matrix;
  /** From the pattern's space to that of the painted node. */
  readonly transform: Matrix;
}

export type GradientPaint = LinearGradientPaint | RadialGradientPaint;
export type Paint = ColorPaint | GradientPaint | ConicGradientPaint | PatternPaint;

export function colorPaint(color: Color): ColorPaint {
  return { kind: 'color', color };
}
