import { constants, createDeflate } from 'node:zlib';
import { ADLER_BASE } from './row-filter.js';

const HEADER_BYTES = 2;
/** An empty last block, and the checksum. */
const TRAILER_BYTES = 6;

/**
 * One zlib stream from parts that Node's thread pool compresses side by side. Each part is started before the next is
 * made. The level must be above 0.
 */
export async function deflateInParallel(parts: Iterable<Uint8Array>, level: number): Promise<Uint8Array[]> {
  const streams = await Promise.all(
    Array.from(parts, async (part) => ({ length: part.length, stream: await deflateToByteEdge(part, level) })),
  );
  let byteSum = 1;
  let sumOfSums = 0;
  for (const { length, stream } of streams) {
    const own = stream.readUInt32BE(stream.length - 4);
    sumOfSums = (sumOfSums + (own >>> 16) + (length % ADLER_BASE) * (byteSum + ADLER_BASE - 1)) % ADLER_BASE;
    byteSum = (byteSum + (own & 0xffff) + ADLER_BASE - 1) % ADLER_BASE;
  }
  const [{ stream: first }] = streams;
  return [
    first.subarray(0, HEADER_BYTES),
    ...streams.map(({ stream }) => stream.subarray(HEADER_BYTES, -TRAILER_BYTES)),
    first.subarray(-TRAILER_BYTES, -4),
    Uint8Array.of(sumOfSums >> 8, sumOfSums, byteSum >> 8, byteSum),
  ];
}

/** A flush before the end leaves the blocks on a whole byte, with the last-block mark on an empty one after them. */
function deflateToByteEdge(bytes: Uint8Array, level: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    const stream = createDeflate({ level, chunkSize: 1 << 18 })
      .on('data', (chunk: Buffer) => chunks.push(chunk))
      .on('end', () => resolve(Buffer.concat(chunks)))
      .on('error', reject);
    stream.write(bytes);
    stream.flush(constants.Z_SYNC_FLUSH, () => stream.end());
  });
}
