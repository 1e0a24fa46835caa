import { createRequire } from 'node:module';
import { BASE64, SHARED_FLAG_AT } from './wasm/binary.js';

const SHARED = 2;
/** More threads than this wait for the walk of the scene, which only one can do. */
const MOST_HELPERS = 3;

/** Whether the module's memory has to be shared, as it does wherever there can be threads. */
export const SHARES_MEMORY: boolean = true;

export function compileModule(): WebAssembly.Module {
  const binary = Buffer.from(BASE64, 'base64');
  binary[SHARED_FLAG_AT] |= SHARED;
  return new WebAssembly.Module(binary);
}

/** These two are loaded late, as most processes never need a thread. */
const threads = (): typeof import('node:worker_threads') => createRequire(import.meta.url)('node:worker_threads');
const system = (): typeof import('node:os') => createRequire(import.meta.url)('node:os');

/** A worker is one of a pool, which has the cores busy already. */
export function spareCores(): number {
  return threads().isMainThread ? Math.min(system().availableParallelism() - 1, MOST_HELPERS) : 0;
}

/** Calls a function, given as source, on a thread that keeps no process alive. Gives a function that ends it. */
export function startThread(source: string, data: unknown): () => void {
  const worker = new (threads().Worker)(`(${source})(require('node:worker_threads').workerData)`, {
    eval: true,
    workerData: data,
    execArgv: [],
    env: {},
  });
  worker.unref();
  // A thread that cannot start takes no band, and the picture is the same without it.
  worker.on('error', () => {});
  return () => void worker.terminate();
}
