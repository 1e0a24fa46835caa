import { addEdge } from './cells';
import { chordsFor, deviceX, deviceY, isUnseen, MOST_CHORDS, MOST_HALVINGS, windowX, windowY } from './device';
import { spend } from './host';

let startX: f64 = 0;
let startY: f64 = 0;
let lastX: f64 = 0;
let lastY: f64 = 0;

function edgeTo(x: f64, y: f64): void {
  addEdge(lastX, lastY, x, y);
  lastX = x;
  lastY = y;
}

export function moveFill(x: f64, y: f64): void {
  startX = lastX = windowX(deviceX(x, y));
  startY = lastY = windowY(deviceY(x, y));
}

export function closeFill(): void {
  edgeTo(startX, startY);
}

export function fillLine(x: f64, y: f64): void {
  edgeTo(windowX(deviceX(x, y)), windowY(deviceY(x, y)));
}

export function fillCubic(x0: f64, y0: f64, x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64): void {
  // biome-ignore format: one point a row
  flatten(
    deviceX(x0, y0), deviceY(x0, y0),
    deviceX(x1, y1), deviceY(x1, y1),
    deviceX(x2, y2), deviceY(x2, y2),
    deviceX(x3, y3), deviceY(x3, y3),
    0,
  );
}

/** To one side of the window, a curve winds round each pixel just as its chord does. */
function flatten(x0: f64, y0: f64, x1: f64, y1: f64, x2: f64, y2: f64, x3: f64, y3: f64, depth: i32): void {
  spend(8);
  const chords = isUnseen(x0, y0, x1, y1, x2, y2, x3, y3, 0) ? 1 : chordsFor(x0, y0, x1, y1, x2, y2, x3, y3, 1);
  if (chords <= MOST_CHORDS) {
    const bx = 3 * (x1 - x0);
    const by = 3 * (y1 - y0);
    const cx = 3 * (x2 - x1) - bx;
    const cy = 3 * (y2 - y1) - by;
    const dx = x3 - x0 - bx - cx;
    const dy = y3 - y0 - by - cy;
    const step = 1 / chords;
    for (let chord: f64 = 1; chord < chords; chord++) {
      const t = chord * step;
      edgeTo(windowX(x0 + t * (bx + t * (cx + t * dx))), windowY(y0 + t * (by + t * (cy + t * dy))));
    }
  } else if (depth < MOST_HALVINGS && chords < Infinity) {
    const nearX = (x0 + 2 * x1 + x2) * 0.25;
    const nearY = (y0 + 2 * y1 + y2) * 0.25;
    const farX = (x1 + 2 * x2 + x3) * 0.25;
    const farY = (y1 + 2 * y2 + y3) * 0.25;
    const x = (nearX + farX) * 0.5;
    const y = (nearY + farY) * 0.5;
    flatten(x0, y0, (x0 + x1) * 0.5, (y0 + y1) * 0.5, nearX, nearY, x, y, depth + 1);
    flatten(x, y, farX, farY, (x2 + x3) * 0.5, (y2 + y3) * 0.5, x3, y3, depth + 1);
  }
  edgeTo(windowX(x3), windowY(y3));
}
