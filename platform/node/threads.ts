import type { Threads } from '../platform.js';

const SHARED = 2;
const MEMORY_IMPORT = '\x03env\x06memory\x02';
/** More threads than this wait for the walk of the scene, which only one can do. */
const MOST_HELPERS = 3;

/** Makes a module import its memory as shared, which takes one bit: https://webassembly.github.io/threads/core/binary/types.html#limits */
export function shareMemoryOf(binary: Uint8Array): void {
  const bytes = Buffer.from(binary.buffer, binary.byteOffset, binary.length);
  bytes[bytes.indexOf(MEMORY_IMPORT, 0, 'latin1') + MEMORY_IMPORT.length] |= SHARED;
}

// Node's modules are loaded late, as most processes never need a thread.
export const threads: Threads = {
  spareCores() {
    // A worker is one of a pool, which has the cores busy already.
    if (!process.getBuiltinModule('node:worker_threads').isMainThread) return 0;
    return Math.min(process.getBuiltinModule('node:os').availableParallelism() - 1, MOST_HELPERS);
  },
  start(source, data) {
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const worker = new Worker(`(${source})(require('node:worker_threads').workerData)`, {
      eval: true,
      workerData: data,
      execArgv: [],
      env: {},
    });
    worker.unref();
    // A thread that cannot start takes no band, and the picture is the same without it.
    worker.on('error', () => {});
    return () => void worker.terminate();
  },
};
