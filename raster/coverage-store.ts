import type { Matrix } from '../geometry/matrix.js';
import type { Path } from '../geometry/path.js';
import type { CommandQueue } from './command-queue.js';
import type { Block } from './heap.js';
import type { Keeper, Kept } from './kept-memory.js';
import type { Window } from './placement.js';
import { beginCoverage, type Outlining, writeShape } from './shape-command.js';

/** Coverage is kept and dropped in pages of this size, since most of it is a few hundred bytes. */
const PAGE_BYTES = 256 * 1024;

/** A byte for each pixel of a shape. Its corner is given from the whole pixel that holds the origin of its matrix. */
export interface Coverage {
  readonly page: Kept<Block>;
  readonly queue: CommandQueue;
  readonly address: number;
  readonly stride: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly antialias: boolean;
}

export function isUsable(coverage: Coverage | null | undefined, queue: CommandQueue): coverage is Coverage {
  return coverage?.queue === queue && coverage.page.use() !== null;
}

export class CoverageStore {
  readonly #keeper: Keeper;
  #page: Kept<Block> | undefined;
  #queue: CommandQueue | undefined;
  #filled = 0;

  constructor(keeper: Keeper) {
    this.#keeper = keeper;
  }

  /** Works out a shape's coverage in a window at once. The queue must have room. */
  create(
    queue: CommandQueue,
    window: Window,
    path: Path,
    outlining: Outlining,
    matrix: Matrix,
    antialias: boolean,
  ): Coverage {
    const [width, height] = [window.right - window.left, window.bottom - window.top];
    const bytes = width * height;
    let block = this.#queue === queue ? this.#page?.use() : null;
    if (!block || this.#filled + bytes > block.bytes) {
      block = queue.instance.allocate(Math.max(bytes, PAGE_BYTES));
      this.#page = this.#keeper.keep(block, block.bytes, (old) => queue.release(old));
      this.#queue = queue;
      this.#filled = 0;
    }
    const address = block.address + this.#filled;
    this.#filled += bytes;
    writeShape(queue, beginCoverage(queue, window, address, width), path, outlining, matrix, antialias);
    queue.runNow();
    const [x, y] = [window.left - Math.floor(matrix[4]), window.top - Math.floor(matrix[5])];
    return { page: this.#page as Kept<Block>, queue, address, stride: width, x, y, width, height, antialias };
  }
}
