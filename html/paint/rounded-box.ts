import type { ComputedStyle } from '../../css/computed-style.js';
import { resolveLength } from '../../css/values/numeric.js';
import type { Point } from '../../geometry/matrix.js';
import { Path } from '../../geometry/path.js';
import { PathBuilder } from '../../geometry/path-builder.js';
import { hasArea, type Rect, rectFromEdges } from '../../geometry/rect.js';
import { type CornerRadii, roundedRectPath } from '../../geometry/shapes.js';
import type { Edges, Side } from '../box.js';
import { inset } from '../frames.js';
import { edges } from '../layout/box-model.js';

export interface RoundedBox {
  readonly rect: Rect;
  readonly radii: CornerRadii;
}

const SHARP: Point = { x: 0, y: 0 };
export const NO_RADII: CornerRadii = [SHARP, SHARP, SHARP, SHARP];

const mapCorners = <T>(corners: readonly T[], map: (corner: T, index: number) => Point): CornerRadii =>
  corners.map(map) as unknown as CornerRadii;

/** Browsers paint boxes on whole CSS pixels, and keep one that is thinner than a pixel. */
export function snapped({ x, y, width, height }: Rect): Rect {
  const [left, top] = [Math.round(x), Math.round(y)];
  const end = (start: number, edge: number, size: number): number =>
    Math.max(Math.round(edge), start + Number(size > 1 / 16));
  return rectFromEdges(left, top, end(left, x + width, width), end(top, y + height, height));
}

/** https://drafts.csswg.org/css-backgrounds/#corners */
export function roundedBorderBox(style: ComputedStyle, rect: Rect, open: readonly Side[] = []): RoundedBox {
  const given = [
    style.borderTopLeftRadius,
    style.borderTopRightRadius,
    style.borderBottomRightRadius,
    style.borderBottomLeftRadius,
  ];
  const radii = mapCorners(given, (radius, corner) => {
    const [x, y] = [resolveLength(radius, rect.width), resolveLength(radius.vertical, rect.height)];
    return x <= 0 || y <= 0 || open.includes(corner % 3 === 0 ? 'Left' : 'Right') ? SHARP : { x, y };
  });
  const [a, b, c, d] = radii;
  const factor = Math.min(rect.width / Math.max(a.x + b.x, c.x + d.x), rect.height / Math.max(a.y + d.y, b.y + c.y));
  return { rect, radii: factor < 1 ? mapCorners(radii, ({ x, y }) => ({ x: x * factor, y: y * factor })) : radii };
}

export const isRounded = ({ radii }: RoundedBox): boolean => radii.some(({ x }) => x > 0);

/** What lies a share of the way through some edges. */
export function deflated({ rect, radii }: RoundedBox, by: Edges, share = 1): RoundedBox {
  const part = edges(by.top * share, by.right * share, by.bottom * share, by.left * share);
  return {
    rect: inset(rect, part),
    radii: mapCorners(radii, (radius, corner) => {
      const [x, y] = [
        radius.x - (corner % 3 === 0 ? part.left : part.right),
        radius.y - (corner < 2 ? part.top : part.bottom),
      ];
      return radius.x > 0 && x > 0 && y > 0 ? { x, y } : SHARP;
    }),
  };
}

export const inflated = (box: RoundedBox, by: number): RoundedBox => deflated(box, edges(-by, -by, -by, -by));

/** A corner that is sharper than the spread stays nearly as sharp. https://drafts.csswg.org/css-backgrounds/#shadow-shape */
export function spread(box: RoundedBox, by: number): RoundedBox {
  const grown = inflated(box, by);
  if (by <= 0) return grown;
  const radii = mapCorners(box.radii, ({ x, y }) => {
    const coverage = Math.min(1, 2 * Math.min(x / box.rect.width, y / box.rect.height)) || 0;
    const grow = (radius: number): number =>
      radius + by * (1 - Math.max(0, 1 - radius / by) ** 3 * (1 - coverage ** 3));
    return { x: grow(x), y: grow(y) };
  });
  return { rect: grown.rect, radii };
}

export const pathOf = ({ rect, radii }: RoundedBox): Path =>
  hasArea(rect) ? roundedRectPath(rect, radii) : Path.EMPTY;

/** The hole runs the other way round, so that no trace is left where the two outlines coincide. */
export function ringOf(outer: RoundedBox, { rect, radii: [a, b, c, d] }: RoundedBox): Path {
  const mirrored = pathOf({ rect: { ...rect, x: -rect.x - rect.width }, radii: [b, a, d, c] });
  return new PathBuilder().append(pathOf(outer)).append(mirrored, [-1, 0, 0, 1, 0, 0]).build();
}
