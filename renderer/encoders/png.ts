import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';
import type { Bitmap } from '../surface.js';

export const PNG_SIGNATURE: Uint8Array = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
export const DEFAULT_COMPRESSION = 4;

export function pngChunk(type: string, data: Uint8Array): Buffer {
  const chunk = Buffer.allocUnsafe(data.length + 12);
  chunk.writeUInt32BE(data.length, 0);
  chunk.write(type, 4, 'latin1');
  chunk.set(data, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), data.length + 8);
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

/** Rows as PNG compresses them: a filter byte, then each pixel less the one to its left. */
export function filterRows({ width, height, pixels }: Bitmap): Uint8Array {
  const stride = width * 4;
  const rows = new Uint8Array((stride + 1) * height);
  const from = new DataView(pixels.buffer, pixels.byteOffset, pixels.byteLength);
  const to = new DataView(rows.buffer);
  for (let y = 0, read = 0, write = 0; y < height; y++) {
    rows[write++] = 1;
    for (let x = 0, left = 0; x < width; x++, read += 4, write += 4) {
      const pixel = from.getInt32(read, true);
      // Four byte-wise subtractions in one, with no borrow between the bytes.
      if (pixel !== left) {
        to.setInt32(write, ((pixel | 0x80808080) - (left & 0x7f7f7f7f)) ^ ((pixel ^ ~left) & 0x80808080), true);
      }
      left = pixel;
    }
  }
  return rows;
}

export async function encodePng(bitmap: Bitmap, level: number = DEFAULT_COMPRESSION): Promise<Uint8Array> {
  const data = await promisify(deflate)(filterRows(bitmap), { level, chunkSize: 1 << 18 });
  return Buffer.concat([
    PNG_SIGNATURE,
    pngHeader(bitmap.width, bitmap.height),
    pngChunk('IDAT', data),
    pngChunk('IEND', new Uint8Array(0)),
  ]);
}
