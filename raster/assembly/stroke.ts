// Leads the pen along a path, lifts it between dashes, and passes over what cannot be seen.
import { SUBPIXELS, windowHeight, windowWidth } from './cells';
import { boundary, isDashed, isInDash, nextDash, seekDash, skipDashesBefore, startDashes } from './dashes';
import {
  chordsFor,
  deviceX,
  deviceY,
  isUnseen,
  largestScale,
  MOST_CHORDS,
  MOST_HALVINGS,
  windowLeft,
  windowTop,
} from './device';
import { spend } from './host';
import { greater, lengthOf, lesser } from './numbers';
import {
  closeStart,
  deviceRadius,
  drawCurved,
  drawStraight,
  joinToward,
  liftPen,
  meetStart,
  placePen,
  stepCosine,
} from './pen';

/** A handle shorter than this many subpixels is a rounding error, and gives no direction. */
const SHORTEST_HANDLE: f64 = 2;
/** A handle this short on a far longer curve makes a hook that no author means, and that browsers do not draw. */
const LONGEST_HOOK: f64 = 128;
const HOOKS_A_CURVE: f64 = 200;
/** A step that still turns too far after this many halvings is at a cusp. */
const MOST_BISECTIONS = 10;

/** The point reached, the direction there, and its distance along the subpath, which only dashes need. */
let x: f64 = 0;
let y: f64 = 0;
let alongX: f64 = 0;
let alongY: f64 = 0;
let distance: f64 = 0;
let hasSegment = false;
let hasDirection = false;

/** The start of a subpath stays open until it is known whether it gets a cap or a join. */
let isStartOpen = false;
let startX: f64 = 0;
let startY: f64 = 0;
let startAlongX: f64 = 0;
let startAlongY: f64 = 0;
let startStraight: f64 = 0;

export function moveStroke(toX: f64, toY: f64): void {
  x = startX = toX;
  y = startY = toY;
  distance = 0;
  hasSegment = hasDirection = false;
}

function startSubpath(towardX: f64, towardY: f64, straight: f64): void {
  if (isDashed) startDashes();
  hasDirection = true;
  isStartOpen = isInDash;
  startAlongX = towardX;
  startAlongY = towardY;
  startStraight = lesser(straight, boundary);
  if (isInDash) placePen(x, y, towardX, towardY);
}

export function endSubpath(isClosed: bool): void {
  if (!hasSegment) return;
  const isLoop = isClosed && hasDirection;
  // A subpath of no length still has caps: https://svgwg.org/svg2-draft/painting.html#LineCaps
  if (!hasDirection) startSubpath(1, 0, 0);
  if (isLoop && isStartOpen && isInDash && boundary > distance) {
    meetStart(startAlongX, startAlongY, startStraight);
    // The pen may face a hair away from how it was placed, so both ends are closed.
    liftPen(false);
    closeStart(startX, startY, startAlongX, startAlongY, false);
    return;
  }
  if (isInDash) liftPen(true);
  if (isStartOpen) closeStart(startX, startY, startAlongX, startAlongY, true);
}

function startDash(atX: f64, atY: f64, towardX: f64, towardY: f64, isCapped: bool): void {
  closeStart(atX, atY, towardX, towardY, isCapped);
  placePen(atX, atY, towardX, towardY);
}

/** No cap, and no part of a curve's stroke, lies further from its point of the path. */
function reach(): f64 {
  return deviceRadius * 1.5;
}

/** The part of the present line that may be seen, as fractions of it. */
let seenFrom: f64 = 0;
let seenTo: f64 = 0;

function narrowSeen(from: f64, to: f64, start: f64, size: f64): void {
  const margin = reach() + SUBPIXELS;
  const first = (start - margin - from) / (to - from);
  const second = (start + size + margin - from) / (to - from);
  if (!(abs(first) + abs(second) >= 0)) return;
  seenFrom = greater(seenFrom, lesser(first, second));
  seenTo = lesser(seenTo, greater(first, second));
}

export function strokeLine(toX: f64, toY: f64): void {
  hasSegment = true;
  const length = lengthOf(toX - x, toY - y);
  if (!(length * largestScale > 1e-3 && length < Infinity)) return;
  const shrink = 1 / length;
  alongX = (toX - x) * shrink;
  alongY = (toY - y) * shrink;
  if (!hasDirection) startSubpath(alongX, alongY, length);
  const end = distance + length;
  const done = boundary < end ? dashLine(toX, toY, length) : distance;
  if (isInDash) drawStraight(toX, toY, alongX, alongY, done === distance ? length : end - done);
  x = toX;
  y = toY;
  distance = end;
}

/** Draws all but the last dash of a line, and gives the distance at which that starts. */
function dashLine(toX: f64, toY: f64, length: f64): f64 {
  seenFrom = 0;
  seenTo = 1;
  narrowSeen(deviceX(x, y), deviceX(toX, toY), windowLeft, windowWidth);
  narrowSeen(deviceY(x, y), deviceY(toX, toY), windowTop, windowHeight);
  const end = distance + length;
  let done = distance;
  while (boundary < end) {
    const atX = x + alongX * (boundary - distance);
    const atY = y + alongY * (boundary - distance);
    if (isInDash) {
      if (boundary > done) drawStraight(atX, atY, alongX, alongY, boundary - done);
      liftPen(true);
    } else startDash(atX, atY, alongX, alongY, true);
    done = boundary;
    nextDash();
    if (isInDash) continue;
    const isPast = seenFrom > seenTo || done > distance + seenTo * length;
    skipDashesBefore(isPast ? end : distance + seenFrom * length);
  }
  return done;
}

/** The unit vector that `findDirection` last found. */
let foundX: f64 = 0;
let foundY: f64 = 0;

/** Takes the first of three handles that has a length. */
function findDirection(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): bool {
  const first = lengthOf(ax, ay);
  if (first * largestScale > SHORTEST_HANDLE) return found(ax, ay, first);
  const second = lengthOf(bx, by);
  return second * largestScale > SHORTEST_HANDLE ? found(bx, by, second) : found(cx, cy, lengthOf(cx, cy));
}

function found(dx: f64, dy: f64, length: f64): bool {
  if (!(length > 1e-150 && length < Infinity)) return false;
  const shrink = 1 / length;
  foundX = dx * shrink;
  foundY = dy * shrink;
  return true;
}

export function strokeCubic(x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64): void {
  const span = abs(x1 - x) + abs(y1 - y) + abs(x2 - x) + abs(y2 - y) + abs(x3 - x) + abs(y3 - y);
  const hook = lesser(LONGEST_HOOK / largestScale, span / HOOKS_A_CURVE);
  if (abs(x1 - x) + abs(y1 - y) < hook) {
    x1 = x;
    y1 = y;
  }
  if (abs(x3 - x2) + abs(y3 - y2) < hook) {
    x2 = x3;
    y2 = y3;
  }
  if (!(span * largestScale > 4 * SHORTEST_HANDLE) || !findDirection(x1 - x, y1 - y, x2 - x, y2 - y, x3 - x, y3 - y)) {
    strokeLine(x3, y3);
    return;
  }
  hasSegment = true;
  alongX = foundX;
  alongY = foundY;
  if (!hasDirection) startSubpath(alongX, alongY, 0);
  else if (isInDash && boundary > distance) joinToward(alongX, alongY, 0);
  let length: f64 = 0;
  if (isDashed) {
    setCurve(x, y, x1, y1, x2, y2, x3, y3);
    for (let t: f64 = 0; t < 1; t += 0.125) length += lengthBetween(t, t + 0.125);
  }
  strokePiece(x, y, x1, y1, x2, y2, x3, y3, distance + length, 0);
}

/** The present piece of a curve, as the coefficients of a polynomial. */
let originX: f64 = 0;
let originY: f64 = 0;
let linearX: f64 = 0;
let linearY: f64 = 0;
let squareX: f64 = 0;
let squareY: f64 = 0;
let cubeX: f64 = 0;
let cubeY: f64 = 0;
/** The distance at its start, and what its measured lengths are scaled by so as to meet the next piece. */
let pieceStart: f64 = 0;
let pieceScale: f64 = 0;

function setCurve(x0: f64, y0: f64, x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64): void {
  originX = x0;
  originY = y0;
  linearX = 3 * (x1 - x0);
  linearY = 3 * (y1 - y0);
  squareX = 3 * (x2 - x1) - linearX;
  squareY = 3 * (y2 - y1) - linearY;
  cubeX = x3 - x0 - linearX - squareX;
  cubeY = y3 - y0 - linearY - squareY;
}

function velocityX(t: f64): f64 {
  return linearX + t * (2 * squareX + 3 * t * cubeX);
}

function velocityY(t: f64): f64 {
  return linearY + t * (2 * squareY + 3 * t * cubeY);
}

function speedAt(t: f64): f64 {
  return lengthOf(velocityX(t), velocityY(t));
}

/** By five-point Gauss-Legendre quadrature. */
function lengthBetween(from: f64, to: f64): f64 {
  const middle = (from + to) * 0.5;
  const half = (to - from) * 0.5;
  const near = half * 0.5384693101056831;
  const far = half * 0.906179845938664;
  const inner = 0.4786286704993665 * (speedAt(middle - near) + speedAt(middle + near));
  const outer = 0.2369268850561891 * (speedAt(middle - far) + speedAt(middle + far));
  return half * (0.5688888888888889 * speedAt(middle) + inner + outer);
}

/** `end` is the distance at the end of the piece. It is shared out from above, so it is the same if a piece is unseen. */
function strokePiece(
  x0: f64,
  y0: f64,
  x1: f64,
  y1: f64,
  x2: f64,
  y2: f64,
  x3: f64,
  y3: f64,
  end: f64,
  depth: i32,
): void {
  spend(16);
  // biome-ignore format: one point a row
  const isHidden = isUnseen(
    deviceX(x0, y0), deviceY(x0, y0),
    deviceX(x1, y1), deviceY(x1, y1),
    deviceX(x2, y2), deviceY(x2, y2),
    deviceX(x3, y3), deviceY(x3, y3),
    reach(),
  );
  const chords = chordsFor(x0, y0, x1, y1, x2, y2, x3, y3, largestScale);
  setCurve(x0, y0, x1, y1, x2, y2, x3, y3);
  if (chords > MOST_CHORDS && chords < Infinity && depth < MOST_HALVINGS && !isHidden) {
    const nearX = (x0 + 2 * x1 + x2) * 0.25;
    const nearY = (y0 + 2 * y1 + y2) * 0.25;
    const farX = (x1 + 2 * x2 + x3) * 0.25;
    const farY = (y1 + 2 * y2 + y3) * 0.25;
    const midX = (nearX + farX) * 0.5;
    const midY = (nearY + farY) * 0.5;
    let middle = end;
    if (isDashed) {
      const first = lengthBetween(0, 0.25) + lengthBetween(0.25, 0.5);
      middle = distance + ((end - distance) * first) / (first + lengthBetween(0.5, 0.75) + lengthBetween(0.75, 1));
    }
    strokePiece(x0, y0, (x0 + x1) * 0.5, (y0 + y1) * 0.5, nearX, nearY, midX, midY, middle, depth + 1);
    strokePiece(midX, midY, farX, farY, (x2 + x3) * 0.5, (y2 + y3) * 0.5, x3, y3, end, depth + 1);
    return;
  }
  if (chords > MOST_CHORDS && chords < Infinity && depth < MOST_HALVINGS) {
    // The direction at the end has to be the very one that the last of the halves would have found.
    const farX = (x1 + 2 * x2 + x3) * 0.25;
    const farY = (y1 + 2 * y2 + y3) * 0.25;
    const midX = ((x0 + 2 * x1 + x2) * 0.25 + farX) * 0.5;
    const midY = ((y0 + 2 * y1 + y2) * 0.25 + farY) * 0.5;
    strokePiece(midX, midY, farX, farY, (x2 + x3) * 0.5, (y2 + y3) * 0.5, x3, y3, end, depth + 1);
    return;
  }
  const hasEnd = findDirection(x3 - x2, y3 - y2, x3 - x1, y3 - y1, x3 - x0, y3 - y0);
  const endX = hasEnd ? foundX : 1;
  const endY = hasEnd ? foundY : 0;
  if (isHidden || !(chords <= MOST_CHORDS)) {
    jumpTo(x3, y3, endX, endY, end);
    return;
  }
  pieceStart = distance;
  if (isDashed) pieceScale = (end - distance) / lengthBetween(0, 1);
  // A wide pen shows the turns of a curve that is itself all but straight.
  const steps = greater(chords, deviceRadius > 2 * SUBPIXELS ? 3 : 1);
  for (let step: f64 = 1; step < steps; step++) stepToParameter((step - 1) / steps, step / steps, 0);
  stepTo((steps - 1) / steps, 1, x3, y3, endX, endY, end, 0);
}

function jumpTo(toX: f64, toY: f64, towardX: f64, towardY: f64, end: f64): void {
  if (isInDash) liftPen(false);
  if (isDashed && boundary < end) seekDash(end);
  if (isInDash) startDash(toX, toY, towardX, towardY, false);
  arriveAt(toX, toY, towardX, towardY, end);
}

function arriveAt(toX: f64, toY: f64, towardX: f64, towardY: f64, end: f64): void {
  x = toX;
  y = toY;
  alongX = towardX;
  alongY = towardY;
  distance = end;
}

function stepToParameter(from: f64, t: f64, depth: i32): void {
  const isMoving = found(velocityX(t), velocityY(t), speedAt(t));
  const toX = originX + t * (linearX + t * (squareX + t * cubeX));
  const toY = originY + t * (linearY + t * (squareY + t * cubeY));
  const end = isDashed ? greater(pieceStart + lengthBetween(0, t) * pieceScale, distance) : distance;
  stepTo(from, t, toX, toY, isMoving ? foundX : alongX, isMoving ? foundY : alongY, end, depth);
}

function stepTo(from: f64, t: f64, toX: f64, toY: f64, towardX: f64, towardY: f64, end: f64, depth: i32): void {
  if (alongX * towardX + alongY * towardY < stepCosine && depth < MOST_BISECTIONS) {
    stepToParameter(from, (from + t) * 0.5, depth + 1);
    stepTo((from + t) * 0.5, t, toX, toY, towardX, towardY, end, depth + 1);
    return;
  }
  for (; boundary < end; nextDash()) {
    const share = greater((boundary - distance) / (end - distance), 0);
    const atX = x + (toX - x) * share;
    const atY = y + (toY - y) * share;
    const mixX = alongX + (towardX - alongX) * share;
    const mixY = alongY + (towardY - alongY) * share;
    if (!found(mixX, mixY, lengthOf(mixX, mixY))) found(towardX, towardY, 1);
    if (isInDash) {
      if (share > 0) drawCurved(atX, atY, foundX, foundY);
      liftPen(true);
    } else startDash(atX, atY, foundX, foundY, true);
  }
  if (isInDash) drawCurved(toX, toY, towardX, towardY);
  arriveAt(toX, toY, towardX, towardY, end);
}
