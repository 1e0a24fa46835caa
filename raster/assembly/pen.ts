// A stroke is what a line across the path sweeps: https://svgwg.org/svg2-draft/painting.html#StrokeShape
// The two ends of that line trace edges, and everything that it sweeps winds the same way, so no overlap leaves a hole.
// The pen works in the path's own space, which makes it right under any transform.
import { Cap, Join, Real, Word } from '../protocol';
import { addEdge } from './cells';
import { real, word } from './command';
import { deviceX, deviceY, largestScale, TOLERANCE, windowX, windowY } from './device';
import { spend } from './host';
import { greater, lengthOf, lesser } from './numbers';

let radius: f64 = 0;
export let deviceRadius: f64 = 0;
/** The largest turn that one chord of the pen's circle may stand for. */
export let stepCosine: f64 = 0;
let stepSine: f64 = 0;
let cap = Cap.butt;
let join = Join.miter;
let miterLimit: f64 = 0;

/** Where the pen is, and the unit vector along which it faces. */
let x: f64 = 0;
let y: f64 = 0;
let alongX: f64 = 0;
let alongY: f64 = 0;
/** The length of the straight piece that led here. Its edges wait for the next join, which says where they end. */
let straight: f64 = 0;
/** Where each side's edges have got to, in the window. */
let leftX: f64 = 0;
let leftY: f64 = 0;
let rightX: f64 = 0;
let rightY: f64 = 0;

export function openPen(): void {
  radius = real(Real.penWidth) * 0.5;
  deviceRadius = radius * largestScale;
  const halfStep = lesser(greater(1 - TOLERANCE / deviceRadius, 0.75), 1 - 1e-8);
  stepCosine = 2 * halfStep * halfStep - 1;
  stepSine = sqrt(1 - stepCosine * stepCosine);
  cap = word(Word.mode) & 255;
  join = word(Word.mode) >> 8;
  miterLimit = real(Real.miterLimit);
}

/** Leads one side to a point that is given from the pen. The right side's edges run backwards. */
function sideTo(isLeft: bool, dx: f64, dy: f64): void {
  const toX = windowX(deviceX(x + dx, y + dy));
  const toY = windowY(deviceY(x + dx, y + dy));
  if (isLeft) {
    addEdge(leftX, leftY, toX, toY);
    leftX = toX;
    leftY = toY;
  } else {
    addEdge(toX, toY, rightX, rightY);
    rightX = toX;
    rightY = toY;
  }
}

function settle(): void {
  sideTo(true, alongY * radius, -alongX * radius);
  sideTo(false, -alongY * radius, alongX * radius);
  straight = 0;
}

/** Puts the pen down, and leaves the outline open behind it. */
export function placePen(atX: f64, atY: f64, towardX: f64, towardY: f64): void {
  x = atX;
  y = atY;
  alongX = towardX;
  alongY = towardY;
  straight = 0;
  const dx = alongY * radius;
  const dy = -alongX * radius;
  leftX = windowX(deviceX(x + dx, y + dy));
  leftY = windowY(deviceY(x + dx, y + dy));
  rightX = windowX(deviceX(x - dx, y - dy));
  rightY = windowY(deviceY(x - dx, y - dy));
}

/** Closes the outline in front of the pen, with its cap or else squarely. */
export function liftPen(isCapped: bool): void {
  if (straight > 0) settle();
  const dx = alongY * radius;
  const dy = -alongX * radius;
  if (isCapped && cap === Cap.round) {
    arc(true, dx, dy, -dx, -dy);
  } else if (isCapped && cap === Cap.square) {
    sideTo(true, dx - dy, dy + dx);
    sideTo(true, -dx - dy, dx - dy);
  }
  addEdge(leftX, leftY, rightX, rightY);
}

/** Closes the outline behind a pen that is, or was, placed there. */
export function closeStart(atX: f64, atY: f64, towardX: f64, towardY: f64, isCapped: bool): void {
  placePen(atX, atY, -towardX, -towardY);
  liftPen(isCapped);
}

/** The points between two on the pen's circle, the way round that bulges on this side. */
function arc(isLeft: bool, fromX: f64, fromY: f64, toX: f64, toY: f64): void {
  const sine = isLeft ? stepSine : -stepSine;
  const near = stepCosine * radius * radius;
  let dx = fromX;
  let dy = fromY;
  while (dx * toX + dy * toY < near) {
    const turnedX = dx * stepCosine - dy * sine;
    dy = dx * sine + dy * stepCosine;
    dx = turnedX;
    spend(2);
    sideTo(isLeft, dx, dy);
  }
}

/** Turns the pen at a corner. `nextStraight` is the length of what follows, or 0 for a curve. */
export function joinToward(towardX: f64, towardY: f64, nextStraight: f64): void {
  const cross = alongX * towardY - alongY * towardX;
  const dot = alongX * towardX + alongY * towardY;
  if (dot > 0 && abs(cross) * deviceRadius < 1) {
    if (straight > 0) settle();
    alongX = towardX;
    alongY = towardY;
    return;
  }
  const isLeft = cross >= 0;
  const outward = isLeft ? radius : -radius;
  const fromX = alongY * outward;
  const fromY = -alongX * outward;
  const toX = towardY * outward;
  const toY = -towardX * outward;
  const stretch = 1 / (1 + dot);
  const miterX = (fromX + toX) * stretch;
  const miterY = (fromY + toY) * stretch;
  const isMitered = join === Join.miter || join === Join.miterClip;
  if (isMitered ? miterLimit * miterLimit * (1 + dot) >= 2 : join === Join.round && dot >= stepCosine) {
    sideTo(isLeft, miterX, miterY);
  } else {
    sideTo(isLeft, fromX, fromY);
    if (join === Join.round) arc(isLeft, fromX, fromY, toX, toY);
    if (join === Join.miterClip) {
      const sine = lengthOf(alongX - towardX, alongY - towardY) * 0.5;
      const beyond = (radius * (miterLimit - sqrt(greater(1 - sine * sine, 0)))) / sine;
      sideTo(isLeft, fromX + alongX * beyond, fromY + alongY * beyond);
      sideTo(isLeft, toX - towardX * beyond, toY - towardY * beyond);
    }
    sideTo(isLeft, toX, toY);
  }
  // Where the two pieces are long enough, the inner edges meet, and their overlap is not counted twice.
  if (dot > -0.999 && 2 * radius * abs(cross) * greater(stretch, 1) <= lesser(straight, nextStraight)) {
    sideTo(!isLeft, -miterX, -miterY);
  } else {
    sideTo(!isLeft, -fromX, -fromY);
    sideTo(!isLeft, 0, 0);
    sideTo(!isLeft, -toX, -toY);
  }
  alongX = towardX;
  alongY = towardY;
  if (nextStraight === 0) settle();
}

export function drawStraight(toX: f64, toY: f64, towardX: f64, towardY: f64, length: f64): void {
  joinToward(towardX, towardY, length);
  x = toX;
  y = toY;
  straight = length;
}

/** Joins the end of a closed subpath to its start, where the pen was placed facing this way. */
export function meetStart(towardX: f64, towardY: f64, firstStraight: f64): void {
  joinToward(towardX, towardY, firstStraight);
  settle();
}

/** One step along a curve. At a cusp the direction jumps, and the pen spins on the spot. */
export function drawCurved(toX: f64, toY: f64, towardX: f64, towardY: f64): void {
  const sine = alongX * towardY >= alongY * towardX ? stepSine : -stepSine;
  while (alongX * towardX + alongY * towardY < stepCosine - 1e-12) {
    sweepTo(x, y, alongX * stepCosine - alongY * sine, alongX * sine + alongY * stepCosine);
  }
  sweepTo(toX, toY, towardX, towardY);
}

function sweepTo(toX: f64, toY: f64, towardX: f64, towardY: f64): void {
  const cross = alongX * towardY - alongY * towardX;
  const advance = (toX - x) * towardX + (toY - y) * towardY;
  const backX = x - toX;
  const backY = y - toY;
  x = toX;
  y = toY;
  spend(4);
  if (abs(advance) < abs(cross) * radius) {
    // The curve is tighter than the pen, so the inner end sweeps backwards beyond a pivot. That part is turned over.
    const isLeft = cross < 0;
    const inward = isLeft ? radius : -radius;
    const pivotX = backX - (alongY * advance) / cross;
    const pivotY = backY + (alongX * advance) / cross;
    sideTo(isLeft, pivotX, pivotY);
    sideTo(isLeft, towardY * inward, -towardX * inward);
    sideTo(isLeft, backX + alongY * inward, backY - alongX * inward);
    sideTo(isLeft, pivotX, pivotY);
  }
  alongX = towardX;
  alongY = towardY;
  settle();
}
