import { IDENTITY, type Matrix } from './matrix.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** An axis-aligned rectangle. Where there is nothing at all, functions take and give `null`. */
export interface Rect extends Size {
  readonly x: number;
  readonly y: number;
}

export const EMPTY_RECT: Rect = { x: 0, y: 0, width: 0, height: 0 };

export function rect(x: number, y: number, width: number, height: number): Rect {
  return { x, y, width, height };
}

export function rectFromEdges(left: number, top: number, right: number, bottom: number): Rect {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export function hasArea<T extends Size>(size: T | null | undefined): size is T {
  return !!size && size.width > 0 && size.height > 0;
}

export function union(a: Rect | null, b: Rect | null): Rect | null {
  if (!a || !b) return a ?? b;
  return rectFromEdges(
    Math.min(a.x, b.x),
    Math.min(a.y, b.y),
    Math.max(a.x + a.width, b.x + b.width),
    Math.max(a.y + a.height, b.y + b.height),
  );
}

/** The union of the bounds of many things, with no rectangle made on the way. */
export function unionOf<T>(items: readonly T[], boundsOf: (item: T) => Rect | null): Rect | null {
  const edges = [Infinity, Infinity, -Infinity, -Infinity];
  widenTo(edges, items, boundsOf);
  return edges[0] === Infinity ? null : rectFromEdges(edges[0], edges[1], edges[2], edges[3]);
}

/** Nothing may follow the loop: V8 compiles a long one before its end has ever run, and then bails out at every call. */
function widenTo<T>(edges: number[], items: readonly T[], boundsOf: (item: T) => Rect | null): void {
  for (let index = 0; index < items.length; index++) {
    const bounds = boundsOf(items[index]);
    if (!bounds) continue;
    edges[0] = Math.min(edges[0], bounds.x);
    edges[1] = Math.min(edges[1], bounds.y);
    edges[2] = Math.max(edges[2], bounds.x + bounds.width);
    edges[3] = Math.max(edges[3], bounds.y + bounds.height);
  }
}

/** The common part, or `null` when that has no area. */
export function intersection(a: Rect | null, b: Rect | null): Rect | null {
  if (!a || !b) return null;
  const common = rectFromEdges(
    Math.max(a.x, b.x),
    Math.max(a.y, b.y),
    Math.min(a.x + a.width, b.x + b.width),
    Math.min(a.y + a.height, b.y + b.height),
  );
  return hasArea(common) ? common : null;
}

/** Whether two rectangles overlap or touch. */
export function touches(a: Rect, b: Rect): boolean {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

export function containsRect(outer: Rect, inner: Rect): boolean {
  return (
    inner.x >= outer.x &&
    inner.y >= outer.y &&
    inner.x + inner.width <= outer.x + outer.width &&
    inner.y + inner.height <= outer.y + outer.height
  );
}

export function containsPoint(area: Rect, x: number, y: number): boolean {
  return x >= area.x && y >= area.y && x <= area.x + area.width && y <= area.y + area.height;
}

export function outset(area: Rect, dx: number, dy: number = dx): Rect {
  return { x: area.x - dx, y: area.y - dy, width: area.width + 2 * dx, height: area.height + 2 * dy };
}

/** The smallest rectangle of whole pixels around `area`, forgiving rounding error at its edges. */
export function roundOut(area: Rect): Rect {
  const slack = 1e-6;
  return rectFromEdges(
    Math.floor(area.x + slack),
    Math.floor(area.y + slack),
    Math.ceil(area.x + area.width - slack) + 0,
    Math.ceil(area.y + area.height - slack) + 0,
  );
}

/** The bounds of a transformed rectangle. */
export function transformRect(m: Matrix, area: Rect): Rect;
export function transformRect(m: Matrix, area: Rect | null): Rect | null;
export function transformRect(m: Matrix, area: Rect | null): Rect | null {
  if (!area || m === IDENTITY) return area;
  const ax = m[0] * area.width;
  const ay = m[1] * area.width;
  const bx = m[2] * area.height;
  const by = m[3] * area.height;
  return {
    x: m[0] * area.x + m[2] * area.y + m[4] + Math.min(ax, 0) + Math.min(bx, 0),
    y: m[1] * area.x + m[3] * area.y + m[5] + Math.min(ay, 0) + Math.min(by, 0),
    width: Math.abs(ax) + Math.abs(bx),
    height: Math.abs(ay) + Math.abs(by),
  };
}

/** The transform that takes the unit square to `area`. */
export function unitSquareTo(area: Rect): Matrix {
  return [area.width, 0, 0, area.height, area.x, area.y];
}
