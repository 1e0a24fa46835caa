import type { Color } from '../../../core/color.js';
import { resolveLength } from '../../../css/values/numeric.js';
import type { Point } from '../../../geometry/matrix.js';
import type { Path } from '../../../geometry/path.js';
import { PathBuilder } from '../../../geometry/path-builder.js';
import { DEFAULT_PEN } from '../../../geometry/pen.js';
import { hasArea, type Rect, rectFromEdges } from '../../../geometry/rect.js';
import { polylinePath, roundedRectPath } from '../../../geometry/shapes.js';
import { colorPaint } from '../../../gvt/paint.js';
import { DEFAULT_SHAPE_STYLE, type ShapeStyle } from '../../../gvt/shape-node.js';
import { SIDES, type Side } from '../../../text/html/box.js';
import { borderWidth } from '../../../text/html/box-model.js';
import type { ElementReader } from '../../build/element-reader.js';

export interface BoxShape {
  readonly path: Path;
  readonly style: ShapeStyle;
}

export const filledWith = (color: Color): ShapeStyle => ({ ...DEFAULT_SHAPE_STYLE, fill: colorPaint(color) });

/** Browsers paint boxes on whole CSS pixels. */
export function snapped({ x, y, width, height }: Rect): Rect {
  return rectFromEdges(Math.round(x), Math.round(y), Math.round(x + width), Math.round(y + height));
}

/** The outline of a border box, or of what lies a share of the way through its borders. */
export function boxOutline({ style }: ElementReader, box: Rect, share: number, open: readonly Side[] = []): Path {
  const [top, right, bottom, left] = SIDES.map((side) => (open.includes(side) ? 0 : borderWidth(style, side) * share));
  const radii = [
    style.borderTopLeftRadius,
    style.borderTopRightRadius,
    style.borderBottomRightRadius,
    style.borderBottomLeftRadius,
  ];
  const [a, b, c, d] = radii.map((radius, corner): Point => {
    const isLeft = corner % 3 === 0;
    if (open.includes(isLeft ? 'Left' : 'Right')) return { x: 0, y: 0 };
    const [x, y] = [
      resolveLength(radius.x, box.width) - (isLeft ? left : right),
      resolveLength(radius.y, box.height) - (corner < 2 ? top : bottom),
    ];
    return { x: Math.max(0, x), y: Math.max(0, y) };
  });
  return roundedRectPath(
    rectFromEdges(box.x + left, box.y + top, box.x + box.width - right, box.y + box.height - bottom),
    [a, b, c, d],
  );
}

/** The background and borders of a box. */
export function boxShapes(reader: ElementReader, box: Rect, open: readonly Side[] = []): BoxShape[] {
  if (!hasArea(box)) return [];
  const { style } = reader;
  const background = reader.color(style.backgroundColor);
  const shapes = background.a > 0 ? [{ path: boxOutline(reader, box, 0, open), style: filledWith(background) }] : [];
  const borders = SIDES.map((side) => {
    const line = style[`border${side}Style`];
    const color = reader.color(style[`border${side}Color`]);
    const isShaded =
      (line === 'inset' || line === 'outset') && (line === 'inset') === (side === 'Top' || side === 'Left');
    return { line, width: open.includes(side) ? 0 : borderWidth(style, side), color: isShaded ? darker(color) : color };
  });
  const drawn = borders.filter(({ width }) => width > 0);
  if (drawn.length === 0) return shapes;
  const [{ line, width, color }] = drawn;
  const isUniform = drawn.every(
    (other) => other.line === line && String(Object.values(other.color)) === String(Object.values(color)),
  );
  if (isUniform && !isBroken(line)) {
    const shares = line === 'double' && width >= 3 ? [0, 1 / 3, 2 / 3, 1] : [0, 1];
    const ring = shares.reduce(
      (builder, share) => builder.append(boxOutline(reader, box, share, open)),
      new PathBuilder(),
    );
    return [...shapes, { path: ring.build(), style: { ...filledWith(color), fillRule: 'evenodd' } }];
  }
  if (isUniform && borders.every((other) => other.width === width))
    return [...shapes, { path: boxOutline(reader, box, 0.5), style: brokenLine(line, width, color) }];
  const cornersAt = (share: number): number[][] => {
    const [top, right, bottom, left] = borders.map((border) => border.width * share);
    const [x1, y1, x2, y2] = [box.x + left, box.y + top, box.x + box.width - right, box.y + box.height - bottom];
    return [
      [x1, y1],
      [x2, y1],
      [x2, y2],
      [x1, y2],
      [x1, y1],
    ];
  };
  const [outer, middle, inner] = [0, 0.5, 1].map(cornersAt);
  for (const [side, border] of borders.entries()) {
    if (border.width === 0) continue;
    shapes.push(
      isBroken(border.line)
        ? {
            path: polylinePath([...middle[side], ...middle[side + 1]], false),
            style: brokenLine(border.line, border.width, border.color),
          }
        : {
            path: polylinePath([...outer[side], ...outer[side + 1], ...inner[side + 1], ...inner[side]], true),
            style: filledWith(border.color),
          },
    );
  }
  return shapes;
}

const isBroken = (line: string): boolean => line === 'dashed' || line === 'dotted';
const darker = ({ r, g, b, a }: Color): Color => ({ r: r * 0.6, g: g * 0.6, b: b * 0.6, a });

function brokenLine(line: string, width: number, color: Color): ShapeStyle {
  const dashes = line === 'dotted' ? [width, width] : width < 3 ? [3 * width, 2 * width] : [2 * width, width];
  return { ...DEFAULT_SHAPE_STYLE, fill: null, stroke: colorPaint(color), pen: { ...DEFAULT_PEN, width, dashes } };
}
