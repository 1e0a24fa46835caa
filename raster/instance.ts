import type { Budget } from '../core/budget.js';
import { TulisError } from '../core/errors.js';
import { platform } from '../platform/index.js';
import { type Block, Heap } from './heap.js';
import { HEAP_START, SCRATCH_BYTES } from './protocol.js';

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
const FIRST_PAGES = 192;
/** Vector loads may run this far past the end of a block. */
const OVERRUN = 256;

/** What raster/assembly/index.ts exports. */
export interface Exports {
  setScratch(address: number): void;
  clearScratch(): void;
  execute(commands: number, count: number, top: number, bottom: number): void;
  premultiplyRow(target: number, source: number, count: number): void;
  blendRow(target: number, source: number, backdrop: number, count: number, mode: number): void;
  blurRows(
    to: number,
    from: number,
    rowBytes: number,
    rows: number,
    stride: number,
    step: number,
    weights: number,
    radius: number,
  ): void;
  layOver(top: number, bottom: number, count: number): void;
  keepWithin(top: number, bottom: number, count: number, isOut: boolean): void;
  keepAlpha(pixels: number, count: number): void;
  clearBytes(address: number, length: number): void;
  copyRows(to: number, toStride: number, from: number, fromStride: number, rowBytes: number, rows: number): void;
  startFiltering(): void;
  filterRows(target: number, pixels: number, rowBytes: number, rows: number, hasAbove: boolean): void;
  adler32(checksum: number, bytes: number, length: number): number;
  startCompressing(work: number): void;
  compressRows(target: number, filtered: number, rowBytes: number, rows: number): number;
  finishCompressing(target: number, isLast: boolean): number;
}

/** The WebAssembly module with a memory of its own. Growing that replaces the views, so none may be held over `allocate`. */
export class Instance {
  /** Whose deadline the running code answers to. */
  static budget: Budget | undefined;
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly exports: Exports;
  readonly heap = new Heap(HEAP_START);
  /** For whoever has to hold views of its own. */
  onGrowth: (() => void) | undefined;
  bytes!: Uint8Array;
  words!: Int32Array;
  floats!: Float32Array;
  reals!: Float64Array;

  constructor() {
    this.module = platform.module('raster');
    const shared = platform.threads !== undefined;
    this.memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MOST_PAGES, shared });
    const imports = { env: { memory: this.memory }, host: { checkpoint: (): void => Instance.budget?.checkpoint() } };
    this.exports = new WebAssembly.Instance(this.module, imports).exports as unknown as Exports;
    this.#view();
    this.exports.setScratch(this.allocate(SCRATCH_BYTES).address);
  }

  get pages(): number {
    return this.bytes.length / PAGE_BYTES;
  }

  /** The block holds whatever was there before. */
  allocate(bytes: number): Block {
    const block = this.heap.allocate(bytes);
    const missing = Math.ceil((this.heap.top + OVERRUN) / PAGE_BYTES) - this.pages;
    if (missing <= 0) return block;
    try {
      // Each growth makes V8 think of collecting garbage, and a page costs nothing until it is touched.
      this.memory.grow(Math.max(missing, Math.min(this.pages >> 1, MOST_PAGES - 1 - this.pages)));
    } catch (cause) {
      this.heap.free(block);
      throw new TulisError('limit-exceeded', 'The drawing needs more memory than the rasteriser can have', {
        limit: 'layerPixels',
        cause,
      });
    }
    this.#view();
    this.onGrowth?.();
    return block;
  }

  #view(): void {
    const { buffer } = this.memory;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.reals = new Float64Array(buffer);
  }
}
