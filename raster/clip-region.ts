import type { Matrix } from '../geometry/matrix.js';
import type { FillRule, Path } from '../geometry/path.js';
import { isUprightRectangle } from '../geometry/shapes.js';
import type { CommandQueue } from './command-queue.js';
import type { Block } from './heap.js';
import { Window } from './placement.js';
import { Word } from './protocol.js';
import { baseOf, beginCoverage, costOfShape, measureShape, writeShape } from './shape-command.js';

/** The coverage of a clip path and of those outside it. It is worked out only once something reaches its edge. */
export class ClipMask {
  readonly parent: ClipMask | null;
  readonly #window: Window;
  /** Where it is known to let everything through. */
  readonly #inside: Window;
  readonly #write: (queue: CommandQueue, at: number) => number;
  #block: Block | undefined;

  constructor(
    parent: ClipMask | null,
    window: Window,
    inside: Window,
    write: (queue: CommandQueue, at: number) => number,
  ) {
    this.parent = parent;
    this.#window = window;
    this.#inside = parent ? inside.intersect(parent.#inside) : inside;
    this.#write = write;
  }

  /** Has the coverage written, if a command in this window needs it. Tells whether it does. */
  prepare(queue: CommandQueue, window: Window): boolean {
    if (this.#inside.contains(window)) return false;
    if (this.#block) return true;
    const own = this.#window;
    const outer = this.parent?.prepare(queue, own) ? this.parent : null;
    queue.makeRoom();
    this.#block = queue.instance.allocate(own.pixels);
    const at = beginCoverage(queue, own, this.#block.address, own.right - own.left);
    outer?.applyTo(queue, at);
    queue.commit(this.#write(queue, at));
    return true;
  }

  applyTo({ instance: { words } }: CommandQueue, at: number): void {
    const { left, top, right } = this.#window;
    words[at + Word.clipBase] = baseOf((this.#block as Block).address, left, top, right - left, 1);
    words[at + Word.clipStride] = right - left;
  }

  release(queue: CommandQueue): void {
    if (this.#block) queue.release(this.#block);
  }
}

/** What a surface may paint: whole pixels, and within them a mask where the clip has other edges. */
export interface ClipRegion {
  readonly window: Window;
  readonly mask: ClipMask | null;
}

export function clipToPath(
  outer: ClipRegion,
  path: Path,
  rule: FillRule,
  matrix: Matrix,
  antialias: boolean,
): ClipRegion {
  const window = new Window();
  if (!measureShape(window, path, rule, matrix)) return { window: new Window(), mask: outer.mask };
  const isRectangle = isUprightRectangle(path, matrix);
  if (isRectangle && window.snap(antialias)) return { window: window.intersect(outer.window), mask: outer.mask };
  const inside = isRectangle ? new Window().copy(window).roundIn() : new Window();
  if (inside.contains(outer.window)) return outer;
  window.roundOut().intersect(outer.window);
  const write = (queue: CommandQueue, at: number): number => {
    writeShape(queue, at, path, rule, matrix, antialias);
    return costOfShape(path, window);
  };
  return { window, mask: new ClipMask(outer.mask, window, inside, write) };
}
