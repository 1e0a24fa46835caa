import { CompoundPath } from '../geometry/compound-path.js';
import type { Matrix } from '../geometry/matrix.js';
import { COORDINATE_COUNT, type FillRule, type Path } from '../geometry/path.js';
import { type Pen, strokeReach } from '../geometry/pen.js';
import type { CommandQueue } from './command-queue.js';
import type { Window } from './placement.js';
import { Cap, Flag, Join, Opcode, Real, Word } from './protocol.js';
import { seemsRetraced } from './retracing.js';

const CAPS = { butt: Cap.butt, round: Cap.round, square: Cap.square };
const JOINS = { miter: Join.miter, round: Join.round, bevel: Join.bevel, 'miter-clip': Join.miterClip };
/** Below this length, a loop copies an array sooner than `set` starts. */
const SHORT_ARRAY = 48;

/** How a path covers pixels: filled by a rule, or stroked with a pen. */
export type Outlining = FillRule | Pen;

/** Sets `window` to the exact bounds of what a path covers. Gives `false` where that is nothing. */
export function measureShape(window: Window, path: Path, outlining: Outlining, matrix: Matrix): boolean {
  const { bounds } = path;
  if (!bounds || (typeof outlining !== 'string' && !(outlining.width > 0))) return false;
  return !window.setBounds(bounds, typeof outlining === 'string' ? 0 : strokeReach(path, outlining), matrix).isEmpty;
}

/** Starts the next command, with no clip and no paint. Gives its place in `words`. */
export function beginCommand(
  queue: CommandQueue,
  opcode: Opcode,
  window: Window,
  base: number,
  stride: number,
): number {
  const { words } = queue.instance;
  const at = queue.next;
  words[at + Word.opcode] = opcode;
  words[at + Word.left] = window.left;
  words[at + Word.top] = window.top;
  words[at + Word.right] = window.right;
  words[at + Word.bottom] = window.bottom;
  words[at + Word.flags] = 0;
  words[at + Word.targetBase] = base;
  words[at + Word.targetStride] = stride;
  words[at + Word.clipStride] = 0;
  words[at + Word.shader] = 0;
  return at;
}

/** The address that pixel (0, 0) would have, given that of pixel (x, y). It wraps as WebAssembly's addresses do. */
export function baseOf(address: number, x: number, y: number, stride: number, pixelBytes: number): number {
  return (address - Math.imul(y, stride) - Math.imul(x, pixelBytes)) | 0;
}

/** Makes the next command one that writes the coverage of a path, a byte a pixel. */
export function beginCoverage(queue: CommandQueue, window: Window, address: number, stride: number): number {
  const at = beginCommand(queue, Opcode.shape, window, baseOf(address, window.left, window.top, stride, 1), stride);
  queue.instance.words[at + Word.flags] = Flag.coverageTarget;
  return at;
}

/** The path that was written last, since its stroke usually follows its fill. */
const last = { queue: null as CommandQueue | null, batch: 0, path: null as Path | null, coordinates: 0, verbs: 0 };

/** So that no scene is held between drawings. */
export function forgetLastPath(): void {
  last.queue = last.path = null;
}

/** Gives the command at `at` its geometry. */
export function writeShape(
  queue: CommandQueue,
  at: number,
  path: Path,
  outlining: Outlining,
  matrix: Matrix,
  antialias: boolean,
): void {
  if (last.path !== path || last.batch !== queue.batch || last.queue !== queue) writePath(queue, path);
  const dashes = typeof outlining === 'string' ? 0 : writeDashes(queue, outlining.dashes);
  const { words, reals } = queue.instance;
  const real = at / 2;
  let flags = (antialias ? Flag.antialias : 0) | (path.primitive?.kind === 'ellipse' ? Flag.ellipse : 0);
  words[at + Word.source] = last.coordinates;
  words[at + Word.verbs] = last.verbs;
  words[at + Word.count] = path.size;
  for (let index = 0; index < 6; index++) reals[real + Real.a + index] = matrix[index];
  if (typeof outlining === 'string') {
    if (outlining === 'evenodd') flags |= Flag.evenOdd;
  } else {
    flags |= Flag.stroke;
    if (antialias && !path.primitive && seemsRetraced(path, outlining.width)) flags |= Flag.oversampled;
    words[at + Word.mode] = CAPS[outlining.cap] | (JOINS[outlining.join] << 8);
    words[at + Word.dashes] = dashes;
    words[at + Word.dashCount] = dashes && outlining.dashes.length;
    reals[real + Real.penWidth] = outlining.width;
    reals[real + Real.miterLimit] = outlining.miterLimit;
    if (dashes) {
      const period = reals[dashes / 8 + outlining.dashes.length - 1];
      reals[real + Real.dashOffset] = ((outlining.dashOffset % period) + period) % period || 0;
    }
  }
  words[at + Word.flags] |= flags;
}

/** Gives 0 for a solid line. */
function writeDashes(queue: CommandQueue, dashes: readonly number[]): number {
  if (dashes.length === 0) return 0;
  const address = queue.reserve(dashes.length * 8);
  const { reals } = queue.instance;
  let end = 0;
  for (let index = 0; index < dashes.length; index++) {
    end += Math.max(0, dashes[index]);
    reals[address / 8 + index] = end;
  }
  return end > 0 && Number.isFinite(end) ? address : 0;
}

function writePath(queue: CommandQueue, path: Path): void {
  const { primitive } = path;
  if (primitive?.kind === 'ellipse') {
    last.coordinates = queue.reserve(32);
    const { reals } = queue.instance;
    const at = last.coordinates / 8;
    reals[at] = primitive.box.x;
    reals[at + 1] = primitive.box.y;
    reals[at + 2] = primitive.box.width;
    reals[at + 3] = primitive.box.height;
  } else if (path instanceof CompoundPath) {
    writeParts(queue, path);
  } else {
    const { verbs, coordinates } = path;
    last.coordinates = queue.reserve(coordinates.length * 8 + verbs.length);
    last.verbs = last.coordinates + coordinates.length * 8;
    const { bytes, reals } = queue.instance;
    const [firstReal, firstByte] = [last.coordinates / 8, last.verbs];
    if (coordinates.length > SHORT_ARRAY) reals.set(coordinates, firstReal);
    else for (let index = 0; index < coordinates.length; index++) reals[firstReal + index] = coordinates[index];
    for (let index = 0; index < verbs.length; index++) bytes[firstByte + index] = verbs[index];
  }
  last.queue = queue;
  last.batch = queue.batch;
  last.path = path;
}

/** Places each part as it is copied, so that the parts are never joined into one more array. */
function writeParts(queue: CommandQueue, { parts, size }: CompoundPath): void {
  const mostBytes = size * COORDINATE_COUNT[3] * 8;
  last.coordinates = queue.reserve(mostBytes + size);
  last.verbs = last.coordinates + mostBytes;
  const { bytes, reals } = queue.instance;
  let [real, byte] = [last.coordinates / 8, last.verbs];
  for (const { path, transform: m } of parts) {
    const { verbs, coordinates } = path;
    for (let index = 0; index < verbs.length; index++) bytes[byte++] = verbs[index];
    for (let index = 0; index < coordinates.length; index += 2) {
      reals[real++] = m[0] * coordinates[index] + m[2] * coordinates[index + 1] + m[4];
      reals[real++] = m[1] * coordinates[index] + m[3] * coordinates[index + 1] + m[5];
    }
  }
}

/** About how many nanoseconds a shape takes. */
export function costOfShape(path: Path, { left, top, right, bottom }: Window): number {
  return 300 + path.size * 80 + (bottom - top) * (30 + (right - left) * 0.2);
}
