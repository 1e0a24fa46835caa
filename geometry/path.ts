import { sameValue } from '../core/values.js';
import { IDENTITY, type Matrix } from './matrix.js';
import { type Rect, rectFromEdges } from './rect.js';

export const Verb = { move: 0, line: 1, quad: 2, cubic: 3, close: 4 } as const;
export type Verb = (typeof Verb)[keyof typeof Verb];

/** How many coordinates follow each verb. */
export const COORDINATE_COUNT: readonly number[] = [2, 2, 4, 6, 0];

export type FillRule = 'nonzero' | 'evenodd';

/** What a path is known to be. A rasteriser has faster and more exact routes for these. */
export interface Primitive {
  readonly kind: 'rect' | 'ellipse';
  readonly box: Rect;
}

/** An immutable outline of lines and Béziers. Every subpath starts with a move. */
export class Path {
  static readonly EMPTY: Path = new Path([], []);

  readonly primitive?: Primitive;
  /** Indices of verbs whose end is no vertex that an author wrote: the joints inside an arc, and implied moves. */
  readonly hiddenJoints?: readonly number[];
  readonly #verbs: readonly Verb[];
  readonly #coordinates: readonly number[];
  #bounds: Rect | null | undefined;

  constructor(
    verbs: readonly Verb[],
    coordinates: readonly number[],
    primitive?: Primitive,
    hiddenJoints?: readonly number[],
  ) {
    this.#verbs = verbs;
    this.#coordinates = coordinates;
    this.primitive = primitive;
    this.hiddenJoints = hiddenJoints;
    this.#bounds = primitive?.box;
  }

  get verbs(): readonly Verb[] {
    return this.#verbs;
  }

  get coordinates(): readonly number[] {
    return this.#coordinates;
  }

  /** The number of verbs. */
  get size(): number {
    return this.#verbs.length;
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** The tight bounds of the curve, without its control points. */
  get bounds(): Rect | null {
    if (this.#bounds === undefined) this.#bounds = this.computeBounds();
    return this.#bounds;
  }

  transformed(m: Matrix): Path {
    if (m === IDENTITY) return this;
    const from = this.coordinates;
    const to = from.slice();
    for (let i = 0; i < from.length; i += 2) {
      to[i] = m[0] * from[i] + m[2] * from[i + 1] + m[4];
      to[i + 1] = m[1] * from[i] + m[3] * from[i + 1] + m[5];
    }
    return new Path(this.verbs, to, undefined, this.hiddenJoints);
  }

  equals(other: Path): boolean {
    return (
      this.size === other.size &&
      sameValue(this.coordinates, other.coordinates) &&
      sameValue(this.verbs, other.verbs) &&
      this.primitive?.kind === other.primitive?.kind
    );
  }

  protected computeBounds(): Rect | null {
    return this.isEmpty ? null : tightBounds(this);
  }
}

function tightBounds(path: Path): Rect {
  const [left, right] = rangeAlong(path, 0);
  const [top, bottom] = rangeAlong(path, 1);
  return rectFromEdges(left, top, right, bottom);
}

function rangeAlong({ verbs, coordinates: c }: Path, axis: 0 | 1): [number, number] {
  // A move that ends the path draws nothing, so it does not count.
  const count = verbs.length > 1 && verbs[verbs.length - 1] === Verb.move ? verbs.length - 1 : verbs.length;
  let low = c[axis];
  let high = low;
  for (let i = 0, at: number = axis; i < count; at += COORDINATE_COUNT[verbs[i++]]) {
    const verb = verbs[i];
    if (verb === Verb.close) continue;
    const end = c[at + COORDINATE_COUNT[verb] - 2];
    if (end < low) low = end;
    if (end > high) high = end;
    if (verb === Verb.move || verb === Verb.line) continue;
    const start = c[at - 2];
    const first = verb === Verb.cubic ? c[at] : (start + 2 * c[at]) / 3;
    const second = verb === Verb.cubic ? c[at + 2] : (end + 2 * c[at]) / 3;
    if (first >= low && first <= high && second >= low && second <= high) continue;
    for (const t of cubicTurningPoints(start, first, second, end)) {
      if (!(t > 0 && t < 1)) continue;
      const value = cubicAt(start, first, second, end, t);
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  return [low, high];
}

export function cubicAt(p0: number, p1: number, p2: number, p3: number, t: number): number {
  const u = 1 - t;
  return u * u * u * p0 + 3 * u * u * t * p1 + 3 * u * t * t * p2 + t * t * t * p3;
}

/** Roots of the derivative, in the form that stays accurate when its leading term vanishes. */
function cubicTurningPoints(p0: number, p1: number, p2: number, p3: number): [number, number] {
  const a = p3 - p0 + 3 * (p1 - p2);
  const b = 2 * (p0 - 2 * p1 + p2);
  const c = p1 - p0;
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
  return [q / a, c / q];
}
