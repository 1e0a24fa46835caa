// From a path's space to the window's. The translation is split into whole pixels, which are added only after rounding,
// and a fraction: so a shape that is moved by whole pixels keeps its coverage exactly.
import { Real } from '../protocol';
import { SUBPIXELS, windowHeight, windowWidth } from './cells';
import { real } from './command';
import { greater, lengthOf, lesser } from './numbers';

/** How far a chord may lie from its curve, in subpixels. */
export const TOLERANCE: f64 = 12;
/** A curve that needs more chords than this is halved first, so that its unseen parts can be passed over. */
export const MOST_CHORDS: f64 = 16;
export const MOST_HALVINGS = 48;

let a: f64 = 0;
let b: f64 = 0;
let c: f64 = 0;
let d: f64 = 0;
let e: f64 = 0;
let f: f64 = 0;
export let windowLeft: f64 = 0;
export let windowTop: f64 = 0;
/** The most subpixels that a unit of the path can become. */
export let largestScale: f64 = 0;

/** `samples` is how many cells lie along the side of a pixel. */
export function openDevice(left: i32, top: i32, samples: i32): void {
  const originX = floor(real(Real.e));
  const originY = floor(real(Real.f));
  const unit = SUBPIXELS * samples;
  a = real(Real.a) * unit;
  b = real(Real.b) * unit;
  c = real(Real.c) * unit;
  d = real(Real.d) * unit;
  e = (real(Real.e) - originX) * unit;
  f = (real(Real.f) - originY) * unit;
  windowLeft = (left - originX) * unit;
  windowTop = (top - originY) * unit;
  largestScale = (lengthOf(a + d, b - c) + lengthOf(a - d, b + c)) * 0.5;
}

export function deviceX(x: f64, y: f64): f64 {
  return a * x + c * y + e;
}

export function deviceY(x: f64, y: f64): f64 {
  return b * x + d * y + f;
}

export function windowX(x: f64): f64 {
  return nearest(x) - windowLeft;
}

export function windowY(y: f64): f64 {
  return nearest(y) - windowTop;
}

function misses(p0: f64, p1: f64, p2: f64, p3: f64, low: f64, high: f64): bool {
  return greater(greater(p0, p1), greater(p2, p3)) < low || lesser(lesser(p0, p1), lesser(p2, p3)) > high;
}

/** Whether a cubic in device space, and all within `reach` of it, lies to one side of the window. */
export function isUnseen(x0: f64, y0: f64, x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64, reach: f64): bool {
  const margin = reach + SUBPIXELS;
  return (
    misses(y0, y1, y2, y3, windowTop - margin, windowTop + windowHeight + margin) ||
    misses(x0, x1, x2, x3, windowLeft - margin, windowLeft + windowWidth + margin)
  );
}

/** How many equal steps keep a cubic's chords within the tolerance, by Wang's formula. */
export function chordsFor(x0: f64, y0: f64, x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64, scale: f64): f64 {
  const ax = x0 - 2 * x1 + x2;
  const ay = y0 - 2 * y1 + y2;
  const bx = x1 - 2 * x2 + x3;
  const by = y1 - 2 * y2 + y3;
  return ceil(sqrt(sqrt(greater(ax * ax + ay * ay, bx * bx + by * by)) * scale * (0.75 / TOLERANCE)));
}
