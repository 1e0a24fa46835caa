import type { Color } from '../../core/color.js';
import { parseColor } from '../../css/values/color.js';
import { IDENTITY, type Matrix, type Point } from '../../geometry/matrix.js';
import type { Size } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { colorPaint, type GradientPaint, type GradientStop, type Paint } from '../../gvt/paint.js';
import type { ElementReader } from '../build/element-reader.js';

export interface GradientOptions {
  /** The default is `pad`. */
  readonly spread?: GradientPaint['spread'];
  /** From the gradient's space to the user space of what is painted. */
  readonly transform?: Matrix;
}

/** As in SVG, offsets lie from 0 to 1 and never fall. */
function ordered(stops: readonly GradientStop[]): GradientStop[] {
  let last = 0;
  return stops.map(({ offset, color }) => {
    last = Math.min(1, Math.max(last, offset || 0));
    return { offset: last, color };
  });
}

/** A gradient with one stop, or with no extent, is its last colour. One with no stop paints nothing. */
const plain = (stops: readonly GradientStop[]): Paint | null =>
  stops.length > 0 ? colorPaint(stops[stops.length - 1].color) : null;

export function linearGradientPaint(
  from: Point,
  to: Point,
  stops: readonly GradientStop[],
  { spread = 'pad', transform = IDENTITY }: GradientOptions = {},
): Paint | null {
  if (stops.length < 2 || (from.x === to.x && from.y === to.y)) return plain(stops);
  return { kind: 'linear', from, to, stops: ordered(stops), spread, transform };
}

export function radialGradientPaint(
  center: Point,
  radius: number,
  stops: readonly GradientStop[],
  { spread = 'pad', transform = IDENTITY }: GradientOptions = {},
): Paint | null {
  if (stops.length < 2 || !(radius > 0)) return plain(stops);
  return { kind: 'radial', center, radius, focus: center, focalRadius: 0, stops: ordered(stops), spread, transform };
}

/** Repeats a node that has no parent, in tiles from the origin. The node must not change afterwards. */
export function patternPaint(
  content: GraphicsNode | undefined,
  tile: Size,
  transform: Matrix = IDENTITY,
): Paint | null {
  if (!content || !(tile.width > 0 && tile.height > 0)) return null;
  return { kind: 'pattern', tile, content, contentTransform: IDENTITY, transform };
}

/** An attribute that holds a CSS colour. A bad one gives a warning and `undefined`. */
export function readColor(reader: ElementReader, name: string): Color | undefined {
  const { colorScheme } = reader.context.userAgent;
  const color = reader.parsed(name, (text) => parseColor(text.trim(), { colorScheme }));
  return color && reader.color(color);
}
