import type { CompoundPath } from '../geometry/compound-path.js';
import { isAxisAligned, type Matrix } from '../geometry/matrix.js';
import type { Path } from '../geometry/path.js';
import type { CommandQueue } from './command-queue.js';
import { type Coverage, CoverageStore, isUsable } from './coverage-store.js';
import { Keeper } from './kept-memory.js';
import { Window } from './placement.js';
import { GLYPH_BYTES } from './protocol.js';
import { measureShape } from './shape-command.js';

/** Glyphs are placed to this many steps of a pixel, each way. */
const PHASES = 4;
/** In pixels. A larger glyph is drawn from its outline, where it is placed exactly. */
const LARGEST_GLYPH = 64;
const MOST_SIZES = 12;
/** Text that is zoomed meets a new size in every frame, so all is let go once this many bytes have been made. */
const MOST_BYTES = 16 * 2 ** 20;

interface Size {
  readonly scaleX: number;
  readonly scaleY: number;
  readonly phases: (Coverage | undefined)[];
}

/** Fonts outlive jobs, and so does the coverage of their glyphs. */
const keeper = new Keeper();
const store = new CoverageStore(keeper);
const sizesOfGlyphs = new WeakMap<Path, Size[]>();
const window = new Window();
let madeBytes = 0;

/** Whether a run is upright and small. That depends on no whole-pixel move, and on nothing but the run. */
export function suitsGlyphCoverage({ parts }: CompoundPath, matrix: Matrix): boolean {
  if (!isAxisAligned(matrix)) return false;
  for (const { path, transform } of parts) {
    const { bounds } = path;
    if (!bounds || !isAxisAligned(transform)) return false;
    const width = Math.abs(bounds.width * transform[0] * matrix[0]);
    if (!(width <= LARGEST_GLYPH && Math.abs(bounds.height * transform[3] * matrix[3]) <= LARGEST_GLYPH)) return false;
  }
  return true;
}

/** Lists the glyphs that reach into `shown` at `address`, as the rasteriser reads them. Gives how many there are. */
export function writeGlyphs(
  queue: CommandQueue,
  address: number,
  { parts }: CompoundPath,
  matrix: Matrix,
  shown: Window,
): number {
  const [originX, originY] = [Math.floor(matrix[4]), Math.floor(matrix[5])];
  let count = 0;
  for (const { path, transform } of parts) {
    const stepsX = Math.round((matrix[0] * transform[4] + (matrix[4] - originX)) * PHASES);
    const stepsY = Math.round((matrix[3] * transform[5] + (matrix[5] - originY)) * PHASES);
    const [x, y] = [Math.floor(stepsX / PHASES), Math.floor(stepsY / PHASES)];
    const phase = stepsX - x * PHASES + (stepsY - y * PHASES) * PHASES;
    const coverage = coverageOf(queue, path, matrix[0] * transform[0], matrix[3] * transform[3], phase);
    if (!coverage) continue;
    const [left, top] = [originX + x + coverage.x, originY + y + coverage.y];
    if (left >= shown.right || top >= shown.bottom) continue;
    if (left + coverage.width <= shown.left || top + coverage.height <= shown.top) continue;
    const { words } = queue.instance;
    const at = (address + count++ * GLYPH_BYTES) / 4;
    words[at] = coverage.address;
    words[at + 1] = left;
    words[at + 2] = top;
    words[at + 3] = coverage.stride;
    words[at + 4] = coverage.height;
  }
  return count;
}

function sizeOf(glyph: Path, scaleX: number, scaleY: number): Size {
  let sizes = sizesOfGlyphs.get(glyph);
  if (!sizes) {
    sizes = [];
    sizesOfGlyphs.set(glyph, sizes);
  }
  for (const size of sizes) if (size.scaleX === scaleX && size.scaleY === scaleY) return size;
  if (sizes.unshift({ scaleX, scaleY, phases: new Array(PHASES * PHASES) }) > MOST_SIZES) sizes.pop();
  return sizes[0];
}

function coverageOf(queue: CommandQueue, glyph: Path, scaleX: number, scaleY: number, phase: number): Coverage | null {
  const { phases } = sizeOf(glyph, scaleX, scaleY);
  const known = phases[phase];
  if (isUsable(known, queue)) return known;
  const matrix: Matrix = [scaleX, 0, 0, scaleY, (phase % PHASES) / PHASES, Math.floor(phase / PHASES) / PHASES];
  if (!measureShape(window, glyph, 'nonzero', matrix)) return null;
  window.roundOut();
  window.right = window.left + Math.ceil((window.right - window.left) / 16) * 16;
  madeBytes += window.pixels;
  if (madeBytes > MOST_BYTES) {
    keeper.clear();
    madeBytes = 0;
  }
  const coverage = store.create(queue, window, glyph, 'nonzero', matrix, true);
  phases[phase] = coverage;
  return coverage;
}
