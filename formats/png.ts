import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import type { Bitmap } from '../core/bitmap.js';
import { filterRows, PixelCompressor } from './png-rows.js';

export const PNG_SIGNATURE: Uint8Array = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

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

/** The zlib stream of a PNG's pixels, in pieces. With a `level`, zlib makes it. */
export async function compressPixels(bitmap: Bitmap, level?: number): Promise<Uint8Array[]> {
  if (level === undefined) return new PixelCompressor(bitmap.height).write(bitmap);
  return [await promisify(deflate)(filterRows(bitmap), { level, chunkSize: 1 << 18 })];
}

export async function encodePng(bitmap: Bitmap, level?: number): Promise<Uint8Array> {
  const data = pngChunk('IDAT', ...(await compressPixels(bitmap, level)));
  return Buffer.concat([PNG_SIGNATURE, pngHeader(bitmap.width, bitmap.height), data, pngChunk('IEND')]);
}
