import { promisify } from 'node:util';
import { crc32, deflate, deflateSync } from 'node:zlib';
import type { Bitmap } from '../core/bitmap.js';
import { deflateInParallel } from './deflate/parallel-zlib.js';
import { PixelCompressor } from './deflate/pixel-compressor.js';
import { SUB_FILTER, subtractBytes } from './deflate/row-filter.js';
import { pixelWords } from './pixel-words.js';

export const PNG_SIGNATURE: Uint8Array = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
/** Below it zlib misses the repeats of a gradient, and above it takes twice as long. */
const DEFAULT_COMPRESSION = 5;
/** Pixels. zlib is done with fewer before a thread has woken or the compiler has warmed up. */
const SMALL_PICTURE = 1 << 17;
/** Where more than this share of the pixels differ from the one above, zlib on several cores is the faster. */
const BUSY_SHARE = 0.1;
const PARALLEL_PARTS = 4;
/** Skia dithers gradients with a pattern that repeats after this many pixels. */
const DITHER_PERIOD = 8;

/** Its tables take about a megabyte, which a run of frames would otherwise allocate for each. */
let spare: { width: number; height: number; compressor: PixelCompressor } | undefined;

export function pngChunk(type: string, ...data: Uint8Array[]): Buffer {
  const chunk = Buffer.concat([Buffer.from(`size${type}`, 'latin1'), ...data, new Uint8Array(4)]);
  chunk.writeUInt32BE(chunk.length - 12, 0);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** The IHDR chunk of an 8-bit RGBA image. */
export function pngHeader(width: number, height: number): Buffer {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header.set([8, 6], 8);
  return pngChunk('IHDR', header);
}

/** Rows as PNG compresses them, each after its filter byte. None depends on the row above, so strips can be joined. */
export function filterRows({ width, height, pixels }: Bitmap): Uint8Array {
  const stride = width * 4;
  const words = pixelWords(pixels);
  const rows = new Uint8Array((stride + 1) * height);
  const view = new DataView(rows.buffer);
  for (let y = 0; y < height; y++) {
    const start = y * (stride + 1);
    const row = words.subarray(y * width, (y + 1) * width);
    if (isNoisy(row)) {
      rows[start] = SUB_FILTER;
      for (let x = 0, left = 0; x < width; left = row[x++]) {
        view.setInt32(start + 1 + x * 4, subtractBytes(row[x], left), true);
      }
    } else rows.set(pixels.subarray(y * stride, (y + 1) * stride), start + 1);
  }
  return rows;
}

/** Colours that repeat pack best as they are; photographs and steep gradients, as differences. */
function isNoisy(row: Int32Array): boolean {
  const step = 15;
  let changes = 0;
  for (let x = DITHER_PERIOD; x < row.length; x += step) {
    if (row[x] !== row[x - 1] && row[x] !== row[x - DITHER_PERIOD]) changes++;
  }
  return changes * step > row.length / 4;
}

function isBusy({ width, pixels }: Bitmap): boolean {
  const words = pixelWords(pixels);
  const step = 251;
  let changes = 0;
  for (let at = width; at < words.length; at += step) if (words[at] !== words[at - width]) changes++;
  return changes * step > words.length * BUSY_SHARE;
}

function* filteredParts({ width, height, pixels }: Bitmap): Generator<Uint8Array> {
  const step = Math.ceil(height / PARALLEL_PARTS);
  for (let y = 0; y < height; y += step) {
    const part = pixels.subarray(y * width * 4, (y + step) * width * 4);
    yield filterRows({ width, height: Math.min(step, height - y), pixels: part });
  }
}

/** The zlib stream of a PNG's pixels, in pieces. With no `level`, it is made in the way that is fastest for them. */
export async function compressPixels(bitmap: Bitmap, level?: number): Promise<Uint8Array[]> {
  const { width, height, pixels } = bitmap;
  if (level !== undefined) return [await promisify(deflate)(filterRows(bitmap), { level, chunkSize: 1 << 18 })];
  if (width * height <= SMALL_PICTURE) return [deflateSync(filterRows(bitmap), { level: DEFAULT_COMPRESSION })];
  if (isBusy(bitmap)) return deflateInParallel(filteredParts(bitmap), DEFAULT_COMPRESSION);
  const compressor =
    spare?.width === width && spare.height === height ? spare.compressor : new PixelCompressor(width, height);
  spare = undefined;
  const stream = [...compressor.write(pixels), ...compressor.finish()];
  spare = { width, height, compressor };
  return stream;
}

export async function encodePng(bitmap: Bitmap, level?: number): Promise<Uint8Array> {
  const data = pngChunk('IDAT', ...(await compressPixels(bitmap, level)));
  return Buffer.concat([PNG_SIGNATURE, pngHeader(bitmap.width, bitmap.height), data, pngChunk('IEND')]);
}
