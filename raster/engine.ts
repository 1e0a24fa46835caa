import type { Budget } from '../core/budget.js';
import { CommandQueue } from './command-queue.js';
import { Instance } from './instance.js';
import { Keeper } from './kept-memory.js';

/** WebAssembly memory never shrinks. Once it is this large and mostly free, a new instance takes over. */
const BLOATED_BYTES = 192 * 2 ** 20;

let queue: CommandQueue | undefined;
let depth = 0;

/** This thread's rasteriser, which is compiled at the first drawing. */
export function currentQueue(): CommandQueue {
  queue ??= new CommandQueue(new Instance());
  return queue;
}

/** Runs a drawing under a deadline. One that fails leaves nothing waiting. */
export function drawWithin<T>(budget: Budget, draw: () => T): T {
  const outer = Instance.budget;
  queue?.flush();
  Instance.budget = budget;
  depth++;
  try {
    const result = draw();
    queue?.flush();
    return result;
  } catch (error) {
    queue?.abandon();
    throw error;
  } finally {
    depth--;
    Instance.budget = outer;
  }
}

/** Lets go of the memory of a huge job. Surfaces that are still in use keep the instance that they were made in. */
export function trimMemory(): void {
  if (!queue || depth > 0) return;
  queue.flush();
  const { bytes, heap } = queue.instance;
  if (bytes.length < BLOATED_BYTES || heap.used > bytes.length / 4) return;
  Keeper.evictTo(0);
  queue.threads.end();
  queue = undefined;
}
