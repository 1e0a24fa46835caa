import { type Matrix, radians } from './matrix.js';
import { Path, Verb } from './path.js';

/**
 * Builds a `Path` from drawing commands.
 *
 * @example new PathBuilder().moveTo(0, 0).lineTo(10, 0).lineTo(5, 8).close().build()
 */
export class PathBuilder {
  /** The current point. */
  x = 0;
  y = 0;
  readonly #verbs: Verb[] = [];
  readonly #coordinates: number[] = [];
  #hiddenJoints?: number[];
  #startX = 0;
  #startY = 0;
  #open = false;

  moveTo(x: number, y: number): this {
    this.#startX = x;
    this.#startY = y;
    this.#open = true;
    return this.#end(Verb.move, x, y);
  }

  lineTo(x: number, y: number): this {
    this.#reopen();
    return this.#end(Verb.line, x, y);
  }

  quadTo(x1: number, y1: number, x: number, y: number): this {
    this.#reopen();
    this.#coordinates.push(x1, y1);
    return this.#end(Verb.quad, x, y);
  }

  cubicTo(x1: number, y1: number, x2: number, y2: number, x: number, y: number): this {
    this.#reopen();
    this.#coordinates.push(x1, y1, x2, y2);
    return this.#end(Verb.cubic, x, y);
  }

  /** An elliptical arc in SVG's end-point form, as one cubic for each quarter turn or less. */
  arcTo(radiusX: number, radiusY: number, tilt: number, large: boolean, sweep: boolean, x: number, y: number): this {
    let rx = Math.abs(radiusX);
    let ry = Math.abs(radiusY);
    if (rx === 0 || ry === 0 || (x === this.x && y === this.y)) return this.lineTo(x, y);
    const cos = Math.cos(radians(tilt));
    const sin = Math.sin(radians(tilt));
    // Half the chord, in the space where the ellipse is a unit circle.
    let hx = (cos * (this.x - x) + sin * (this.y - y)) / 2 / rx;
    let hy = (cos * (this.y - y) - sin * (this.x - x)) / 2 / ry;
    const growth = Math.max(1, Math.hypot(hx, hy));
    rx *= growth;
    ry *= growth;
    hx /= growth;
    hy /= growth;
    const reach = (large === sweep ? -1 : 1) * Math.sqrt(Math.max(0, 1 / (hx * hx + hy * hy) - 1));
    const cx = reach * hy;
    const cy = -reach * hx;
    const from = Math.atan2(hy - cy, hx - cx);
    let turn = Math.atan2(-hy - cy, -hx - cx) - from;
    if (sweep && turn < 0) turn += 2 * Math.PI;
    if (!sweep && turn > 0) turn -= 2 * Math.PI;
    if (!Number.isFinite(turn + reach + rx + ry) || turn === 0) return this.lineTo(x, y);

    const midX = (this.x + x) / 2;
    const midY = (this.y + y) / 2;
    const mapX = (u: number, v: number): number => midX + cos * rx * (u + cx) - sin * ry * (v + cy);
    const mapY = (u: number, v: number): number => midY + sin * rx * (u + cx) + cos * ry * (v + cy);
    const pieces = Math.max(1, Math.ceil(Math.abs(turn) / (Math.PI / 2) - 1e-6));
    const handle = (4 / 3) * Math.tan(turn / pieces / 4);
    for (let piece = 1; piece <= pieces; piece++) {
      const u0 = Math.cos(from + (turn * (piece - 1)) / pieces);
      const v0 = Math.sin(from + (turn * (piece - 1)) / pieces);
      const u1 = Math.cos(from + (turn * piece) / pieces);
      const v1 = Math.sin(from + (turn * piece) / pieces);
      const last = piece === pieces;
      this.cubicTo(
        mapX(u0 - handle * v0, v0 + handle * u0),
        mapY(u0 - handle * v0, v0 + handle * u0),
        mapX(u1 + handle * v1, v1 - handle * u1),
        mapY(u1 + handle * v1, v1 - handle * u1),
        last ? x : mapX(u1, v1),
        last ? y : mapY(u1, v1),
      );
      if (!last) this.#hideLastJoint();
    }
    return this;
  }

  close(): this {
    if (!this.#open) return this;
    this.#verbs.push(Verb.close);
    this.#open = false;
    this.x = this.#startX;
    this.y = this.#startY;
    return this;
  }

  /** Adds the subpaths of another path. What follows starts a new subpath. */
  append(path: Path, transform?: Matrix): this {
    for (const verb of path.verbs) this.#verbs.push(verb);
    for (const value of (transform ? path.transformed(transform) : path).coordinates) this.#coordinates.push(value);
    this.#open = false;
    return this;
  }

  /** The finished path. The builder must not be used afterwards. */
  build(): Path {
    return new Path(this.#verbs, this.#coordinates, undefined, this.#hiddenJoints);
  }

  #end(verb: Verb, x: number, y: number): this {
    this.#verbs.push(verb);
    this.#coordinates.push(x, y);
    this.x = x;
    this.y = y;
    return this;
  }

  #reopen(): void {
    if (this.#open) return;
    this.moveTo(this.x, this.y);
    this.#hideLastJoint();
  }

  #hideLastJoint(): void {
    this.#hiddenJoints ??= [];
    this.#hiddenJoints.push(this.#verbs.length - 1);
  }
}
