import type { ComputedStyle } from '../../css/computed-style.js';
import { type CssPaint, isPaintReference } from '../../css/properties/painting.js';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { PathMeasure, travelOf } from '../../geometry/path-measure.js';
import type { Pen } from '../../geometry/pen.js';
import { DEFAULT_SHAPE_STYLE, type ShapeStyle } from '../../gvt/shape-node.js';
import type { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { resolvePaint } from './resolve-paint.js';

/**
 * How to fill and stroke `path`. For a part of an element, such as a `tspan`, `holder` gives the style and `extent` the
 * path that paint servers are measured against.
 */
export function resolveShapeStyle(
  user: ElementInstance,
  path: Path,
  holder: ElementReader = user,
  extent: Pick<Path, 'bounds'> = path,
): ShapeStyle {
  const { style } = holder;
  if (style.resolved && !user.scope.clipping) return style.resolved as ShapeStyle;
  const antialias = style.shapeRendering !== 'crispedges' && style.shapeRendering !== 'optimizespeed';
  if (user.scope.clipping) return { ...DEFAULT_SHAPE_STYLE, fillRule: style.clipRule, antialias };
  const shapeStyle: ShapeStyle = {
    fill: resolvePaint(style.fill, holder, user, () => extent.bounds),
    fillOpacity: style.fillOpacity,
    fillRule: style.fillRule,
    stroke: resolvePaint(style.stroke, holder, user, () => extent.bounds),
    strokeOpacity: style.strokeOpacity,
    pen: resolvePen(holder, path),
    penSpace: style.vectorEffect === 'none' ? null : user.readLate(() => screenSpaceOf(user)),
    paintOrder: style.paintOrder,
    antialias,
  };
  if (isPlain(style)) style.resolved = shapeStyle;
  return shapeStyle;
}

/** Whether the result follows from the computed style alone, as that of nearly all shapes does. */
function isPlain({ fill, stroke, strokeWidth, strokeDasharray, vectorEffect }: ComputedStyle): boolean {
  const isColor = (paint: CssPaint): boolean =>
    !isPaintReference(paint) && paint !== 'context-fill' && paint !== 'context-stroke';
  return (
    isColor(fill) &&
    isColor(stroke) &&
    strokeWidth.percent === 0 &&
    strokeDasharray.length === 0 &&
    vectorEffect === 'none'
  );
}

export function screenSpaceOf(instance: ElementInstance): Matrix {
  let top = instance;
  while (top.parent) top = top.parent;
  const scene = instance.context.getGVTBuilder().sceneOf(top.element);
  const [a, b, c, d] = multiply(scene?.screenTransform ?? IDENTITY, instance.matrixTo(null));
  // Without the translation, panning leaves the stroke alone.
  return [a, b, c, d, 0, 0];
}

function resolvePen(reader: ElementReader, path: Path): Pen {
  const { style } = reader;
  const pen: Pen = {
    width: Math.max(0, reader.resolve(style.strokeWidth, 'diagonal')),
    cap: style.strokeLinecap,
    join: style.strokeLinejoin,
    miterLimit: style.strokeMiterlimit,
    dashes: [],
    dashOffset: 0,
  };
  if (style.strokeDasharray.length === 0 || style.stroke === 'none') return pen;
  const stated = reader.number('pathLength');
  const scale = stated !== undefined && stated >= 0 ? PathMeasure.of(path).length / stated : 1;
  const given = style.strokeDasharray.map((length) => Math.max(0, reader.resolve(length, 'diagonal')) * scale);
  const dashes = given.length % 2 === 0 ? given : [...given, ...given];
  const period = dashes.reduce((sum, length) => sum + length);
  if (!(period > 0 && Number.isFinite(period))) return pen;
  const { x, y } = travelOf(path);
  reader.context.userAgent.budget.check('dashes', ((x + y) / period) * (dashes.length / 2), reader.element);
  return { ...pen, dashes, dashOffset: reader.resolve(style.strokeDashoffset, 'diagonal') * scale };
}
