import type { Point } from './matrix.js';
import { COORDINATE_COUNT, cubicAt, type Path, Verb } from './path.js';

/** A piece of a path as a cubic. A straight one has its control points on its ends. */
export interface Segment {
  readonly points: readonly [Point, Point, Point, Point];
  readonly straight: boolean;
  /** The index of the verb that drew it. */
  readonly verbIndex: number;
}

export interface Subpath {
  readonly start: Point;
  /** The index of the move that began it. */
  readonly verbIndex: number;
  /** With the closing line, even where that has no length. */
  readonly segments: Segment[];
  closed: boolean;
}

export function subpathsOf({ verbs, coordinates: c }: Path): Subpath[] {
  const subpaths: Subpath[] = [];
  let from: Point = { x: 0, y: 0 };
  for (let verbIndex = 0, at = 0; verbIndex < verbs.length; at += COORDINATE_COUNT[verbs[verbIndex++]]) {
    const verb = verbs[verbIndex];
    const point = (index: number): Point => ({ x: c[at + 2 * index], y: c[at + 2 * index + 1] });
    if (verb === Verb.move) {
      from = point(0);
      subpaths.push({ start: from, verbIndex, segments: [], closed: false });
      continue;
    }
    const subpath = subpaths[subpaths.length - 1];
    const to = verb === Verb.close ? subpath.start : point(COORDINATE_COUNT[verb] / 2 - 1);
    let points: Segment['points'] = [from, from, to, to];
    if (verb === Verb.cubic) points = [from, point(0), point(1), to];
    if (verb === Verb.quad) points = [from, mix(from, point(0), 2 / 3), mix(to, point(0), 2 / 3), to];
    subpath.segments.push({ points, straight: verb === Verb.line || verb === Verb.close, verbIndex });
    subpath.closed = verb === Verb.close;
    from = to;
  }
  return subpaths;
}

export function mix(a: Point, b: Point, t: number): Point {
  return { x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t };
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2);
}

export function pointOn({ points: [a, b, c, d], straight }: Segment, t: number): Point {
  return straight ? mix(a, d, t) : { x: cubicAt(a.x, b.x, c.x, d.x, t), y: cubicAt(a.y, b.y, c.y, d.y, t) };
}

/** The direction of travel at `t`, in radians, or NaN when the segment is a single point. */
export function directionOn({ points: [a, b, c, d], straight }: Segment, t: number): number {
  const towards = (from: Point, to: Point): number | undefined =>
    from.x === to.x && from.y === to.y ? undefined : Math.atan2(to.y - from.y, to.x - from.x);
  if (straight) return towards(a, d) ?? Number.NaN;
  const middle = mix(b, c, t);
  const tangent = t === 1 ? towards(c, d) : towards(mix(mix(a, b, t), middle, t), mix(middle, mix(c, d, t), t));
  // A control point that lies on its end leaves the direction to the next one.
  return tangent ?? (t < 0.5 ? towards(a, c) : towards(b, d)) ?? towards(a, d) ?? Number.NaN;
}

/** Points along a segment, after its start, no further than about a thousandth of its size from the curve. */
export function flatten(segment: Segment): Point[] {
  const steps = 32;
  if (segment.straight) return [segment.points[3]];
  return Array.from({ length: steps }, (_, step) => pointOn(segment, (step + 1) / steps));
}
