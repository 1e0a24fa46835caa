// Exact area coverage. Each cell holds by how much the winding area of its pixel differs from that of the one to its
// left. All of it is in integers, and each row and column of an edge is found from the edge's own ends, so a pixel
// comes out the same in any window.
import { spend } from './host';
import { greater, lesser, toInteger } from './numbers';
import { cells, touchedChunks } from './scratch';

/** Coordinates count in 256ths of a pixel. A whole pixel has twice 256 x 256, which spares a halving. */
export const SUBPIXELS: f64 = 256;
export const FULL_AREA = 1 << 17;
/** A longer edge is halved, so that its slope fits in 64 bits. */
const LONGEST_EDGE: f64 = 4194304;
/** In a window up to this wide, visiting every cell is faster than noting which were touched. */
const WIDEST_DENSE = 48;
const TWO_TO_32: f64 = 4294967296.0;

export let columns = 0;
export let cellStride = 0;
export let isSparse = false;
/** Each row has 64 bits, which tell which chunks of `1 << chunkShift` cells were touched. */
export let chunkShift = 2;
export let windowWidth: f64 = 0;
export let windowHeight: f64 = 0;
let rows = 0;
let isAntialiased = true;

export function openCells(width: i32, height: i32, antialias: bool): void {
  columns = width;
  rows = height;
  // An edge in the last column spills into two more.
  cellStride = (((width + 3) & ~3) + 4) * 4;
  isSparse = width > WIDEST_DENSE;
  chunkShift = max(2, 26 - clz(width + 2));
  windowWidth = width * SUBPIXELS;
  windowHeight = height * SUBPIXELS;
  isAntialiased = antialias;
}

/** Takes whole subpixels from the corner of the window. Edges may come in any order, as long as they close. */
export function addEdge(x0: f64, y0: f64, x1: f64, y1: f64): void {
  if (y0 === y1 || (y0 <= 0 && y1 <= 0) || (y0 >= windowHeight && y1 >= windowHeight)) return;
  if (x0 >= windowWidth && x1 >= windowWidth) return;
  const extent = abs(x1 - x0) + abs(y1 - y0);
  if (x0 <= 0 && x1 <= 0) {
    addShortEdge(
      0,
      toInteger(lesser(greater(y0, 0), windowHeight)),
      0,
      toInteger(lesser(greater(y1, 0), windowHeight)),
    );
  } else if (extent < LONGEST_EDGE) {
    addShortEdge(toInteger(x0), toInteger(y0), toInteger(x1), toInteger(y1));
  } else if (extent < 1e300) {
    const x = floor((x0 + x1) * 0.5);
    const y = floor((y0 + y1) * 0.5);
    addEdge(x0, y0, x, y);
    addEdge(x, y, x1, y1);
  }
}

function addTo(cell: usize, amount: i32): void {
  store<i32>(cell, load<i32>(cell) + amount);
}

function touch(row: i32, firstCell: i32, lastCell: i32): void {
  const at = touchedChunks + row * 8;
  store<u64>(at, load<u64>(at) | ((u64(2) << (lastCell >> chunkShift)) - (u64(1) << (firstCell >> chunkShift))));
}

function addShortEdge(fromX: i32, fromY: i32, toX: i32, toY: i32): void {
  const isDown = fromY < toY;
  const sign = select(1, -1, isDown);
  const x0 = select(fromX, toX, isDown);
  const y0 = select(fromY, toY, isDown);
  const dx = (toX - fromX) * sign;
  const dy = (toY - fromY) * sign;
  let y = max(y0, 0);
  const end = min(y0 + dy, rows << 8);
  if (y >= end) return;
  spend(((end - y + abs(dx)) >> 8) + 4);
  // Both have 32 bits of fraction.
  const slope = i64((f64(dx) * TWO_TO_32) / f64(dy));
  const rise = i64((f64(dy) * TWO_TO_32) / f64(max(abs(dx), 1)));
  const start = (i64(x0) << 32) + (i64(1) << 31);
  if (!isAntialiased) {
    addHardEdge(start, y0, slope, y, end, sign);
    return;
  }
  const width = u32(columns << 8);
  const stride = cellStride;
  const sparse = isSparse;
  let row = cells + (y >> 8) * stride;
  let x = start + slope * (y - y0);
  let entry = i32(x >> 32);
  do {
    const next = min((y | 255) + 1, end);
    const height = next - y;
    x += slope * height;
    const exit = i32(x >> 32);
    const low = min(entry, exit);
    const high = max(entry, exit);
    const to = high - (low & ~255);
    if (u32(low) < width && to <= 512) {
      // One cell or two, with no branch between them: on a slanting edge that could not be predicted.
      const from = low & 255;
      const first = select(min(height, i32((rise * (256 - from)) >> 32)), height, to > 256) * sign;
      const second = height * sign - first;
      const firstArea = first * (from + min(to, 256));
      const secondArea = second * (to - 256);
      const cell = row + (low >> 8) * 4;
      addTo(cell, (first << 9) - firstArea);
      addTo(cell + 4, firstArea + (second << 9) - secondArea);
      addTo(cell + 8, secondArea);
      if (sparse) touch(y >> 8, low >> 8, (low >> 8) + 2);
    } else if (low < i32(width)) {
      addRun(row, low, high, height, rise, sign);
      if (sparse) touch(y >> 8, max(low, 0) >> 8, min(max(high, 0) >> 8, columns) + 1);
    }
    entry = exit;
    y = next;
    row += stride;
  } while (y < end);
}

/** The part of an edge in one row, over any number of cells. Whether it leans left or right makes no difference. */
function addRun(row: usize, low: i32, high: i32, height: i32, rise: i64, sign: i32): void {
  if (high <= 0) {
    addTo(row, (height * sign) << 9);
    return;
  }
  const start = max(low, 0);
  let done = min(height, i32((rise * (start - low)) >> 32));
  let carried = (done * sign) << 9;
  let from = start & 255;
  let column = start >> 8;
  let reached = rise * (((column + 1) << 8) - low);
  const last = (high - 1) >> 8;
  for (const stop = min(last, columns); column < stop; column++) {
    const upTo = min(height, i32(reached >> 32));
    const part = (upTo - done) * sign;
    const area = part * (from + 256);
    addTo(row + column * 4, (part << 9) - area + carried);
    carried = area;
    done = upTo;
    from = 0;
    reached += rise << 8;
  }
  if (column !== last) return;
  const rest = (height - done) * sign;
  const restArea = rest * (from + high - (column << 8));
  addTo(row + column * 4, (rest << 9) - restArea + carried);
  addTo(row + column * 4 + 4, restArea);
}

/** Without anti-aliasing, a pixel is inside where its centre is. */
function addHardEdge(start: i64, startY: i32, slope: i64, top: i32, bottom: i32, sign: i32): void {
  for (let row = (top + 128) >> 8; (row << 8) + 128 <= bottom; row++) {
    const x = i32((start + slope * ((row << 8) + 128 - startY)) >> 32);
    const column = max(0, (x + 128) >> 8);
    if (column >= columns) continue;
    addTo(cells + row * cellStride + column * 4, sign * FULL_AREA);
    if (isSparse) touch(row, column, column);
  }
}
