import type { Bitmap } from '../core/bitmap.js';
import { platform } from '../platform/index.js';
import { ascii, bigEndian, concatBytes } from './bytes.js';
import { filterRows, PixelCompressor } from './png-rows.js';

export const PNG_SIGNATURE: Uint8Array = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);

export function pngChunk(type: string, ...data: Uint8Array[]): Uint8Array {
  const chunk = concatBytes([ascii(`size${type}`), ...data, new Uint8Array(4)]);
  chunk.set(bigEndian(4, chunk.length - 12));
  chunk.set(bigEndian(4, platform.compression.crc32(chunk.subarray(4, -4))), chunk.length - 4);
  return chunk;
}

/** The IHDR chunk of an 8-bit RGBA image. */
export function pngHeader(width: number, height: number): Uint8Array {
  return pngChunk('IHDR', bigEndian(4, width, height), Uint8Array.of(8, 6, 0, 0, 0));
}

/** The zlib stream of a PNG's pixels, in pieces. With a `level`, zlib makes it. */
export async function compressPixels(bitmap: Bitmap, level?: number): Promise<Uint8Array[]> {
  if (level === undefined) return new PixelCompressor(bitmap.height).write(bitmap);
  const parts: Uint8Array[] = [];
  for await (const part of platform.compression.deflateParts([filterRows(bitmap)], level)) parts.push(part);
  return parts;
}

export async function encodePng(bitmap: Bitmap, level?: number): Promise<Uint8Array> {
  const data = pngChunk('IDAT', ...(await compressPixels(bitmap, level)));
  return concatBytes([PNG_SIGNATURE, pngHeader(bitmap.width, bitmap.height), data, pngChunk('IEND')]);
}
