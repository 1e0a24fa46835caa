import { Gunzip, Unzlib, Zlib, type ZlibOptions, zlibSync } from 'fflate';
import { crc32 } from '../crc32.js';
import type { Compression } from '../platform.js';
import { assets } from './assets.js';

/** Deflate packs no better than 1032 to 1, so a slice of this many bytes overshoots a limit by 16 MiB at most. */
const SLICE = 2 ** 14;

const atLevel = (level: number): ZlibOptions => ({ level: level as ZlibOptions['level'] });

/** The streams of the web platform answer only later, and an image is decoded in the middle of painting. */
function inflate(format: 'zlib' | 'gzip', bytes: Uint8Array, mostBytes: number, mustBeWhole: boolean): Uint8Array {
  const parts: Uint8Array[] = [];
  let length = 0;
  const stream = new (format === 'gzip' ? Gunzip : Unzlib)((part: Uint8Array) => {
    length += part.length;
    if (length > mostBytes) throw new RangeError('The data is longer than it may be');
    parts.push(part);
  });
  for (let at = 0; at < bytes.length; at += SLICE) {
    stream.push(bytes.subarray(at, at + SLICE), mustBeWhole && at + SLICE >= bytes.length);
  }
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(length);
  for (const part of parts.reverse()) {
    length -= part.length;
    whole.set(part, length);
  }
  return whole;
}

export const compression: Compression = {
  crc32,
  deflate: (bytes, level) => zlibSync(bytes, atLevel(level)),
  async *deflateParts(parts, level) {
    const ready: Uint8Array[] = [];
    const stream = new Zlib(atLevel(level), (part) => ready.push(part));
    for await (const part of parts) {
      stream.push(part);
      yield* ready.splice(0);
    }
    stream.push(new Uint8Array(), true);
    yield* ready;
  },
  inflate: (bytes, length, slack) => inflate('zlib', bytes, length + slack, false),
  decompress: (format, bytes, mostBytes) =>
    format === 'brotli' ? assets.brotli().decompressBrotli(bytes, mostBytes) : inflate(format, bytes, mostBytes, true),
};
