import { sameValue } from '../core/values.js';
import type { Matrix, Point } from './matrix.js';
import { Path, Verb } from './path.js';
import { PathBuilder } from './path-builder.js';
import { type Rect, rect } from './rect.js';

/** The length of the handles with which a cubic best fits a quarter of the unit circle. */
const KAPPA = (4 / 3) * (Math.SQRT2 - 1);
const RECT_VERBS = [Verb.move, Verb.line, Verb.line, Verb.line, Verb.close];
const ELLIPSE_VERBS = [Verb.move, Verb.cubic, Verb.cubic, Verb.cubic, Verb.cubic, Verb.close];

export function rectPath(box: Rect): Path {
  const { x, y, width, height } = box;
  return new Path(RECT_VERBS, [x, y, x + width, y, x + width, y + height, x, y + height], { kind: 'rect', box });
}

/** Whether a path is one rectangle, whose sides a matrix leaves along the axes. */
export function isUprightRectangle(path: Path, m: Matrix): boolean {
  if (!((m[1] === 0 && m[2] === 0) || (m[0] === 0 && m[3] === 0))) return false;
  if (path.primitive || path.size < 4 || path.size > 6) return path.primitive?.kind === 'rect';
  const { verbs, coordinates: c } = path;
  const corners = c.length / 2;
  if (!verbs.every((verb, at) => verb === (at === 0 ? Verb.move : at < corners ? Verb.line : Verb.close))) return false;
  if (corners !== 4 && !(corners === 5 && c[8] === c[0] && c[9] === c[1])) return false;
  const startsAcross = c[1] === c[3] && c[2] === c[4] && c[5] === c[7] && c[6] === c[0];
  return startsAcross || (c[0] === c[2] && c[3] === c[5] && c[4] === c[6] && c[7] === c[1]);
}

/** Most ellipses are drawn and hit by their box alone, so their segments are worked out on demand. */
class EllipsePath extends Path {
  #segments: number[] | undefined;

  override get coordinates(): readonly number[] {
    this.#segments ??= ellipseCoordinates(this.bounds as Rect);
    return this.#segments;
  }

  override equals(other: Path): boolean {
    return sameValue(this.primitive, other.primitive);
  }
}

/** Starts at three o'clock and runs clockwise, which matters to dashes. */
export function ellipsePath(cx: number, cy: number, rx: number, ry: number): Path {
  return new EllipsePath(ELLIPSE_VERBS, Path.EMPTY.coordinates, {
    kind: 'ellipse',
    box: rect(cx - rx, cy - ry, 2 * rx, 2 * ry),
  });
}

function ellipseCoordinates({ x, y, width, height }: Rect): number[] {
  const [rx, ry] = [width / 2, height / 2];
  const [cx, cy, kx, ky] = [x + rx, y + ry, rx * KAPPA, ry * KAPPA];
  // biome-ignore format: one segment a row
  return [
    cx + rx, cy,
    cx + rx, cy + ky, cx + kx, cy + ry, cx, cy + ry,
    cx - kx, cy + ry, cx - rx, cy + ky, cx - rx, cy,
    cx - rx, cy - ky, cx - kx, cy - ry, cx, cy - ry,
    cx + kx, cy - ry, cx + rx, cy - ky, cx + rx, cy,
  ];
}

/** Radii of the corners, clockwise from the top left. */
export type CornerRadii = readonly [Point, Point, Point, Point];

/** Radii that would overlap shrink together, as those of a CSS box do. */
export function roundedRectPath(box: Rect, radii: CornerRadii): Path {
  if (radii.every((radius) => radius.x <= 0 || radius.y <= 0)) return rectPath(box);
  const { x, y, width, height } = box;
  const fit = (side: number, needed: number): number => (needed > side ? side / needed : 1);
  const factor = Math.min(
    fit(width, radii[0].x + radii[1].x),
    fit(width, radii[3].x + radii[2].x),
    fit(height, radii[0].y + radii[3].y),
    fit(height, radii[1].y + radii[2].y),
  );
  const [a, b, c, d] = radii.map((radius) => ({ x: radius.x * factor, y: radius.y * factor }));
  const right = x + width;
  const bottom = y + height;
  const k = 1 - KAPPA;
  return new PathBuilder()
    .moveTo(x + a.x, y)
    .lineTo(right - b.x, y)
    .cubicTo(right - b.x * k, y, right, y + b.y * k, right, y + b.y)
    .lineTo(right, bottom - c.y)
    .cubicTo(right, bottom - c.y * k, right - c.x * k, bottom, right - c.x, bottom)
    .lineTo(x + d.x, bottom)
    .cubicTo(x + d.x * k, bottom, x, bottom - d.y * k, x, bottom - d.y)
    .lineTo(x, y + a.y)
    .cubicTo(x, y + a.y * k, x + a.x * k, y, x + a.x, y)
    .close()
    .build();
}

/** A path through `x, y` pairs. An odd number at the end is left out. */
export function polylinePath(coordinates: readonly number[], closed: boolean): Path {
  if (coordinates.length < 2) return Path.EMPTY;
  const builder = new PathBuilder().moveTo(coordinates[0], coordinates[1]);
  for (let i = 2; i + 1 < coordinates.length; i += 2) builder.lineTo(coordinates[i], coordinates[i + 1]);
  return (closed ? builder.close() : builder).build();
}
