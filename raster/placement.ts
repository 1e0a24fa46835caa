import { IDENTITY, type Matrix } from '../geometry/matrix.js';
import type { Rect } from '../geometry/rect.js';

/** Sums of whole numbers of this part of a pixel are exact. */
const GRAIN = 2 ** 20;
/** Rounding to subpixels can carry an edge this far out. */
const SLACK = 1 / 128;

/**
 * Like `multiply`, for an `outer` that leads to the device. When that moves by whole pixels, the product moves by
 * exactly as many, so what was painted before can be used again.
 */
export function place(outer: Matrix, inner: Matrix): Matrix {
  if (inner === IDENTITY) return outer;
  const a = outer[0];
  const b = outer[1];
  const c = outer[2];
  const d = outer[3];
  return [
    a * inner[0] + c * inner[1],
    b * inner[0] + d * inner[1],
    a * inner[2] + c * inner[3],
    b * inner[2] + d * inner[3],
    outer[4] + Math.round((a * inner[4] + c * inner[5]) * GRAIN) / GRAIN,
    outer[5] + Math.round((b * inner[4] + d * inner[5]) * GRAIN) / GRAIN,
  ];
}

/** Whether two matrices differ by no more than a move of whole pixels. */
export function differByWholePixels(a: Matrix, b: Matrix): boolean {
  return (
    a[0] === b[0] &&
    a[3] === b[3] &&
    a[1] === b[1] &&
    a[2] === b[2] &&
    a[4] - Math.floor(a[4]) === b[4] - Math.floor(b[4]) &&
    a[5] - Math.floor(a[5]) === b[5] - Math.floor(b[5])
  );
}

/** A rectangle of device pixels that is changed in place, since one is worked out for every command. */
export class Window {
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;

  get isEmpty(): boolean {
    return !(this.left < this.right && this.top < this.bottom);
  }

  get pixels(): number {
    return (this.right - this.left) * (this.bottom - this.top);
  }

  set(left: number, top: number, right: number, bottom: number): this {
    this.left = left;
    this.top = top;
    this.right = right;
    this.bottom = bottom;
    return this;
  }

  setRect({ x, y, width, height }: Rect): this {
    return this.set(x, y, x + width, y + height);
  }

  copy({ left, top, right, bottom }: Window): this {
    return this.set(left, top, right, bottom);
  }

  /** The exact bounds of a box that is `reach` larger on each side. */
  setBounds({ x, y, width, height }: Rect, reach: number, m: Matrix): this {
    const halfWidth = width / 2 + reach;
    const halfHeight = height / 2 + reach;
    const centerX = m[0] * (x + width / 2) + m[2] * (y + height / 2) + m[4];
    const centerY = m[1] * (x + width / 2) + m[3] * (y + height / 2) + m[5];
    const across = Math.abs(m[0]) * halfWidth + Math.abs(m[2]) * halfHeight;
    const down = Math.abs(m[1]) * halfWidth + Math.abs(m[3]) * halfHeight;
    return this.set(centerX - across, centerY - down, centerX + across, centerY + down);
  }

  /** Grows to the pixels that an edge on its sides can touch. */
  roundOut(): this {
    const { left, top, right, bottom } = this;
    return this.set(
      Math.floor(left - SLACK),
      Math.floor(top - SLACK),
      Math.ceil(right + SLACK),
      Math.ceil(bottom + SLACK),
    );
  }

  roundIn(): this {
    return this.set(Math.ceil(this.left), Math.ceil(this.top), Math.floor(this.right), Math.floor(this.bottom));
  }

  /** Rounds to whole pixels, if that changes no coverage. */
  snap(antialias: boolean): boolean {
    const { left, top, right, bottom } = this;
    if (antialias && !(isWhole(left) && isWhole(top) && isWhole(right) && isWhole(bottom))) return false;
    this.set(nearestLine(left), nearestLine(top), nearestLine(right), nearestLine(bottom));
    return true;
  }

  intersect(other: Window): this {
    if (other.left > this.left) this.left = other.left;
    if (other.top > this.top) this.top = other.top;
    if (other.right < this.right) this.right = other.right;
    if (other.bottom < this.bottom) this.bottom = other.bottom;
    return this;
  }

  contains({ left, top, right, bottom }: Window): boolean {
    return left >= this.left && top >= this.top && right <= this.right && bottom <= this.bottom;
  }
}

const isWhole = (place: number): boolean => Math.abs(place - Math.round(place)) < 1 / 600;
/** An edge through the centres of pixels leaves them on its near side, whatever rounding error it carries. */
const nearestLine = (place: number): number => Math.floor(place + 0.5 + 1 / 600);
