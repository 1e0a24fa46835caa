import { getOrCreate } from '../core/collections.js';
import { clamp } from '../core/values.js';
import type { Point } from './matrix.js';
import type { FillRule, Path } from './path.js';
import { type Pen, strokeBounds } from './pen.js';
import { containsPoint } from './rect.js';
import { distance, flatten, mix, subpathsOf } from './segments.js';

interface Polyline {
  /** No two in a row are equal. A closed one ends on its first point. */
  readonly points: Point[];
  /** The points that lie inside a curve, where the pen turns smoothly whatever its join. */
  readonly smooth: ReadonlySet<Point>;
  readonly closed: boolean;
}

const ON_EDGE = 1e-9;
const flattened = new WeakMap<Path, Polyline[]>();

function polylinesOf(path: Path): Polyline[] {
  return getOrCreate(flattened, path, () =>
    subpathsOf(path)
      .filter(({ segments }) => segments.length > 0)
      .map(({ start, segments, closed }) => {
        const pieces = segments.map(flatten);
        const points = [start, ...pieces.flat()].filter((point, i, all) => i === 0 || distance(all[i - 1], point) > 0);
        return { points, smooth: new Set(pieces.flatMap((piece) => piece.slice(0, -1))), closed };
      }),
  );
}

/** Whether a point lies in the filled path or on its edge. */
export function fillContains(path: Path, rule: FillRule, x: number, y: number): boolean {
  if (!path.bounds || !containsPoint(path.bounds, x, y)) return false;
  if (path.primitive?.kind === 'rect') return true;
  if (path.primitive) {
    const { box } = path.primitive;
    return Math.hypot((2 * (x - box.x)) / box.width - 1, (2 * (y - box.y)) / box.height - 1) <= 1 + ON_EDGE;
  }
  return polygonsContain(
    polylinesOf(path).map(({ points }) => points),
    rule,
    { x, y },
  );
}

function polygonsContain(polygons: Point[][], rule: FillRule, { x, y }: Point): boolean {
  let winding = 0;
  for (const points of polygons) {
    for (let i = 0; i < points.length; i++) {
      const a = points[i];
      const b = points[(i + 1) % points.length];
      if ((a.y < y && b.y < y) || (a.y > y && b.y > y)) continue;
      const side = (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
      if (Math.abs(side) <= ON_EDGE && x >= Math.min(a.x, b.x) && x <= Math.max(a.x, b.x)) return true;
      if (a.y <= y && b.y > y && side > 0) winding++;
      else if (b.y <= y && a.y > y && side < 0) winding--;
    }
  }
  return rule === 'evenodd' ? winding % 2 !== 0 : winding !== 0;
}

/** Whether a point lies in the stroke, with its caps, joins and dashes. */
export function strokeContains(path: Path, pen: Pen, x: number, y: number): boolean {
  const bounds = strokeBounds(path, pen);
  if (!bounds || pen.width <= 0 || !containsPoint(bounds, x, y)) return false;
  return polylinesOf(path).some((line) => polylineStrokeContains(line, pen, { x, y }));
}

function polylineStrokeContains({ points, smooth, closed }: Polyline, pen: Pen, target: Point): boolean {
  const radius = pen.width / 2;
  const last = points.length - 1;
  if (last === 0) return pen.cap !== 'butt' && capContains(pen, target.x - points[0].x, target.y - points[0].y);
  for (let i = 0, travelled = 0; i < last; i++) {
    const [a, b] = [points[i], points[i + 1]];
    const length = distance(a, b);
    const along = ((target.x - a.x) * (b.x - a.x) + (target.y - a.y) * (b.y - a.y)) / length;
    const across = ((target.y - a.y) * (b.x - a.x) - (target.x - a.x) * (b.y - a.y)) / length;
    const dash = dashAround(pen, travelled + clamp(along, 0, length));
    if (Math.abs(across) <= radius) {
      if (along >= 0 && along <= length && dash.inked) return true;
      const ends = [dash.from - travelled, dash.to - travelled].filter((end) => end >= 0 && end <= length);
      if (!closed && dash.inked && i === 0) ends.push(0);
      if (!closed && dash.inked && i === last - 1) ends.push(length);
      if (pen.cap !== 'butt' && ends.some((end) => capContains(pen, along - end, across))) return true;
    }
    travelled += length;
    const next = i < last - 1 ? points[i + 2] : closed ? points[1] : undefined;
    if (!next || !dashAround(pen, travelled).inked) continue;
    if (smooth.has(b) ? wedgeContains(a, b, next, radius, target) : joinContains(a, b, next, pen, target)) return true;
  }
  return false;
}

function capContains(pen: Pen, along: number, across: number): boolean {
  const reach = pen.cap === 'round' ? Math.hypot(along, across) : Math.max(Math.abs(along), Math.abs(across));
  return reach <= pen.width / 2;
}

/** The dash or gap that holds a distance along the line. */
function dashAround({ dashes, dashOffset }: Pen, along: number): { from: number; to: number; inked: boolean } {
  if (dashes.length === 0) return { from: Number.NEGATIVE_INFINITY, to: Number.POSITIVE_INFINITY, inked: true };
  const period = dashes.reduce((sum, length) => sum + length);
  let from = Math.floor((along + dashOffset) / period) * period - dashOffset;
  let index = 0;
  while (index < dashes.length - 1 && from + dashes[index] < along) from += dashes[index++];
  return { from, to: from + dashes[index], inked: index % 2 === 0 };
}

/** The round sector that two segments leave open on the outside of a turn. */
function wedgeContains(a: Point, corner: Point, b: Point, radius: number, target: Point): boolean {
  const ahead = (from: Point): number =>
    (target.x - corner.x) * (corner.x - from.x) + (target.y - corner.y) * (corner.y - from.y);
  return distance(corner, target) <= radius && ahead(a) >= 0 && ahead(b) >= 0;
}

function joinContains(a: Point, corner: Point, b: Point, pen: Pen, target: Point): boolean {
  const radius = pen.width / 2;
  if (pen.join === 'round') return wedgeContains(a, corner, b, radius, target);
  const turn = Math.sign((corner.x - a.x) * (b.y - corner.y) - (corner.y - a.y) * (b.x - corner.x));
  if (turn === 0) return false;
  const outside = (from: Point, to: Point): Point => {
    const scale = (turn * radius) / distance(from, to);
    return { x: corner.x + (to.y - from.y) * scale, y: corner.y - (to.x - from.x) * scale };
  };
  const first = outside(a, corner);
  const second = outside(corner, b);
  const bevel = mix(first, second, 0.5);
  const miterRatio = radius / distance(corner, bevel);
  const miter = mix(corner, bevel, miterRatio ** 2);
  if (pen.join === 'miter-clip' && miterRatio > pen.miterLimit) {
    const share = (pen.miterLimit - 1 / miterRatio) / (miterRatio - 1 / miterRatio);
    return polygonsContain(
      [[corner, first, mix(first, miter, share), mix(second, miter, share), second]],
      'nonzero',
      target,
    );
  }
  const tip = pen.join !== 'bevel' && miterRatio <= pen.miterLimit ? miter : bevel;
  return polygonsContain([[corner, first, tip, second]], 'nonzero', target);
}
