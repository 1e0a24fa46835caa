import { crc32 } from '../crc32.js';
import type { Compression } from '../platform.js';

const LARGEST_BUFFER = 2 ** 31 - 1;
/** Below this many bytes, a checksum in JavaScript takes less time than loading zlib. */
const WORTH_ZLIB = 32_768;

let loaded: typeof import('node:zlib') | undefined;

function zlib(): typeof import('node:zlib') {
  loaded ??= process.getBuiltinModule('node:zlib');
  return loaded;
}

export const compression: Compression = {
  crc32: (bytes) => (bytes.length < WORTH_ZLIB ? crc32(bytes) : zlib().crc32(bytes)),
  deflate: (bytes, level) => zlib().deflateSync(bytes, { level }),
  async *deflateParts(parts, level) {
    const source = process.getBuiltinModule('node:stream').Readable.from(parts, { objectMode: false });
    const deflate = zlib().createDeflate({ level, chunkSize: 1 << 18 });
    try {
      yield* source.on('error', (error) => deflate.destroy(error)).pipe(deflate);
    } finally {
      source.destroy();
    }
  },
  inflate(bytes, length, slack) {
    const { constants, inflateSync } = zlib();
    // One chunk, so that nothing is copied. Deflate packs no better than 1032 to 1.
    const chunkSize = Math.min(length, bytes.length * 1032) + constants.Z_MIN_CHUNK;
    const data = inflateSync(bytes, {
      chunkSize,
      maxOutputLength: length + slack,
      finishFlush: constants.Z_SYNC_FLUSH,
    });
    return new Uint8Array(data.buffer, data.byteOffset, data.length);
  },
  decompress(format, bytes, mostBytes) {
    const { inflateSync, gunzipSync, brotliDecompressSync } = zlib();
    const decompress = { zlib: inflateSync, gzip: gunzipSync, brotli: brotliDecompressSync }[format];
    return decompress(bytes, { maxOutputLength: Math.max(1, Math.min(Math.floor(mostBytes), LARGEST_BUFFER)) });
  },
};
