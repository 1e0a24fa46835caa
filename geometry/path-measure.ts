import { getOrCreate } from '../core/collections.js';
import { clamp } from '../core/values.js';
import { CompoundPath, type PathPart } from './compound-path.js';
import { degrees, type Point } from './matrix.js';
import { COORDINATE_COUNT, type Path, Verb } from './path.js';
import { directionOn, distance, pointOn, type Segment, subpathsOf } from './segments.js';

export interface PathPosition extends Point {
  /** The direction of travel, in degrees clockwise from the x axis. */
  readonly angle: number;
}

// Five-point Gauss-Legendre quadrature on [-1, 1].
const NODES = [0, -0.5384693101056831, 0.5384693101056831, -0.906179845938664, 0.906179845938664];
const WEIGHTS = [0.5688888888888889, 0.4786286704993665, 0.4786286704993665, 0.2369268850561891, 0.2369268850561891];
const PARTS = 8;

const measures = new WeakMap<Path, PathMeasure>();

/** Lengths along a path. Moves between subpaths have no length. */
export class PathMeasure {
  readonly length: number;
  readonly #start: Point;
  readonly #segments: Segment[] = [];
  /** The distance from the start of the path to the end of each segment. */
  readonly #ends: number[] = [];

  static of(path: Path): PathMeasure {
    return getOrCreate(measures, path, () => new PathMeasure(path));
  }

  private constructor(path: Path) {
    let total = 0;
    for (const segment of subpathsOf(path).flatMap((subpath) => subpath.segments)) {
      const length = lengthUpTo(segment, 1);
      if (!(length > 0)) continue;
      total += length;
      this.#segments.push(segment);
      this.#ends.push(total);
    }
    this.length = total;
    this.#start = { x: path.coordinates[0] ?? 0, y: path.coordinates[1] ?? 0 };
  }

  /** The point at a distance, which is clamped to the path. */
  positionAt(along: number): PathPosition {
    if (this.#segments.length === 0) return { ...this.#start, angle: 0 };
    let low = 0;
    for (let high = this.#ends.length - 1; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.#ends[middle] < along) low = middle + 1;
      else high = middle;
    }
    const segment = this.#segments[low];
    const before = low > 0 ? this.#ends[low - 1] : 0;
    const length = this.#ends[low] - before;
    const t = parameterAt(segment, clamp(along - before, 0, length), length);
    return { ...pointOn(segment, t), angle: degrees(directionOn(segment, t)) };
  }
}

const travels = new WeakMap<Path, Point>();

/** How far a path's control points move along each axis. The sum is no less than its length, and far cheaper. */
export function travelOf(path: Path): Point {
  return getOrCreate(travels, path, () => {
    if (path instanceof CompoundPath) return travelOfParts(path.parts);
    const { verbs, coordinates: c } = path;
    let [x, y, lastX, lastY, start, at] = [0, 0, 0, 0, 0, 0];
    for (const verb of verbs) {
      if (verb === Verb.move) start = at;
      const from = verb === Verb.close ? start : at;
      for (let point = from; point < from + (COORDINATE_COUNT[verb] || 2); point += 2) {
        x += verb === Verb.move ? 0 : Math.abs(c[point] - lastX);
        y += verb === Verb.move ? 0 : Math.abs(c[point + 1] - lastY);
        lastX = c[point];
        lastY = c[point + 1];
      }
      at += COORDINATE_COUNT[verb];
    }
    return { x, y };
  });
}

function travelOfParts(parts: readonly PathPart[]): Point {
  let [x, y] = [0, 0];
  for (const { path, transform: m } of parts) {
    const own = travelOf(path);
    x += Math.abs(m[0]) * own.x + Math.abs(m[2]) * own.y;
    y += Math.abs(m[1]) * own.x + Math.abs(m[3]) * own.y;
  }
  return { x, y };
}

function speedAt({ points: [a, b, c, d] }: Segment, t: number): number {
  const u = 1 - t;
  const dx = u * u * (b.x - a.x) + 2 * u * t * (c.x - b.x) + t * t * (d.x - c.x);
  const dy = u * u * (b.y - a.y) + 2 * u * t * (c.y - b.y) + t * t * (d.y - c.y);
  return 3 * Math.sqrt(dx * dx + dy * dy);
}

function lengthUpTo(segment: Segment, t: number): number {
  if (segment.straight) return distance(segment.points[0], segment.points[3]) * t;
  const half = t / PARTS / 2;
  let sum = 0;
  for (let part = 0; part < PARTS; part++) {
    for (let i = 0; i < NODES.length; i++) sum += WEIGHTS[i] * speedAt(segment, half * (2 * part + 1 + NODES[i]));
  }
  return sum * half;
}

/** Newton's method, which falls back on bisection near a cusp. */
function parameterAt(segment: Segment, along: number, length: number): number {
  let t = along / length;
  for (let step = 0, low = 0, high = 1; step < 30 && !segment.straight; step++) {
    const error = lengthUpTo(segment, t) - along;
    if (Math.abs(error) <= length * 1e-8) break;
    if (error > 0) high = t;
    else low = t;
    const next = t - error / speedAt(segment, t);
    t = next > low && next < high ? next : (low + high) / 2;
  }
  return t;
}
