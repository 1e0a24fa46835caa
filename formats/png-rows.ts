import type { Bitmap } from '../core/bitmap.js';
import { currentQueue } from '../raster/engine.js';
import type { Instance } from '../raster/instance.js';
import { COMPRESSOR_BYTES, TOKENS_A_BLOCK, WINDOW_BYTES } from '../raster/protocol.js';
import { bigEndian, concatBytes } from './bytes.js';

const ZLIB_HEADER = Uint8Array.of(0x78, 0x5e);
/** Rows go through the rasteriser's memory so many bytes at a time, which stay in the processor's cache. */
const CHUNK_BYTES = 192 * 1024;
/** The compressor counts its place in 31 bits. */
const LONGEST_STRIP = 2 ** 30;
const MOST_BYTES_A_TOKEN = 6;
const SLACK = 64;

/** Filters rows a chunk at a time. Each lies at the address given to `use`, just after the last 32 KB of those before. */
function filterInChunks(
  instance: Instance,
  { width, height, pixels }: Bitmap,
  use: (filtered: number, rows: number) => void,
): void {
  const rowBytes = width * 4;
  const chunkRows = Math.min(height, Math.ceil(CHUNK_BYTES / rowBytes));
  const block = instance.allocate((2 * chunkRows + 1) * (rowBytes + 1) + WINDOW_BYTES + 4 * SLACK);
  const filtered = block.address + WINDOW_BYTES + SLACK;
  const firstRow = Math.ceil((filtered + chunkRows * (rowBytes + 1) + SLACK) / 8) * 8;
  const source = new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.length);
  try {
    instance.exports.startFiltering();
    for (let y = 0; y < height; y += chunkRows) {
      const rows = Math.min(chunkRows, height - y);
      const from = Math.max(y - 1, 0) * rowBytes;
      // V8 copies into shared memory a byte at a time, unless both ends lie alike against eight bytes.
      const start = firstRow + ((source.byteOffset + from) % 8);
      instance.bytes.set(source.subarray(from, (y + rows) * rowBytes), start);
      instance.exports.filterRows(filtered, y > 0 ? start + rowBytes : start, rowBytes, rows, y > 0);
      use(filtered, rows);
      const end = filtered + rows * (rowBytes + 1);
      if (y + rows < height) instance.bytes.copyWithin(filtered - WINDOW_BYTES, end - WINDOW_BYTES, end);
    }
  } finally {
    instance.heap.free(block);
  }
}

/** Rows as PNG compresses them, each after its filter's byte. The first depends on none above, so strips can be joined. */
export function filterRows(bitmap: Bitmap): Uint8Array {
  const { instance } = currentQueue();
  const parts: Uint8Array[] = [];
  filterInChunks(instance, bitmap, (filtered, rows) => {
    parts.push(instance.bytes.slice(filtered, filtered + rows * (bitmap.width * 4 + 1)));
  });
  return concatBytes(parts);
}

/** Makes the zlib stream of a PNG's pixels, from strips of rows. It holds no memory between them. */
export class PixelCompressor {
  #rowsLeft: number;
  #checksum = 1;
  #head = [ZLIB_HEADER];

  constructor(height: number) {
    this.#rowsLeft = height;
  }

  /** Gives the next pieces of the stream, which ends with the last row. */
  write({ width, height, pixels }: Bitmap): Uint8Array[] {
    const pieces: Uint8Array[] = this.#head.splice(0);
    const step = Math.ceil(LONGEST_STRIP / (width * 4));
    for (let y = 0; y < height; y += step) {
      const part = pixels.subarray(y * width * 4, (y + step) * width * 4);
      this.#compress({ width, height: Math.min(step, height - y), pixels: part }, pieces);
    }
    if (this.#rowsLeft === 0) pieces.push(bigEndian(4, this.#checksum >>> 0));
    return pieces;
  }

  #compress(strip: Bitmap, pieces: Uint8Array[]): void {
    const { instance } = currentQueue();
    const { exports } = instance;
    const rowBytes = strip.width * 4;
    // A call can write a block that waits, and 15 bits for each byte of its own rows.
    const mostBytes = TOKENS_A_BLOCK * MOST_BYTES_A_TOKEN + 3 * (CHUNK_BYTES + rowBytes);
    const workBytes = COMPRESSOR_BYTES + Math.ceil(strip.width / 64) * 8 + SLACK;
    const block = instance.allocate(workBytes + mostBytes);
    const output = block.address + workBytes;
    const take = (length: number): void => {
      if (length > 0) pieces.push(instance.bytes.slice(output, output + length));
    };
    try {
      exports.startCompressing(block.address);
      filterInChunks(instance, strip, (filtered, rows) => {
        this.#checksum = exports.adler32(this.#checksum, filtered, rows * (rowBytes + 1));
        take(exports.compressRows(output, filtered, rowBytes, rows));
      });
      this.#rowsLeft -= strip.height;
      take(exports.finishCompressing(output, this.#rowsLeft === 0));
    } finally {
      instance.heap.free(block);
    }
  }
}
