import { bigEndian, concatBytes } from '../bytes.js';
import { compressPixels, PNG_SIGNATURE, pngChunk, pngHeader } from '../png.js';
import { type AnimationEncoder, delayOf } from './animation-encoder.js';
import { crop } from './stills.js';

/** Each frame replaces its rectangle, transparency included, and stays there. */
export const encodeApng: AnimationEncoder = async (stills, sink, { width, height, fps, plays }) => {
  const head = (frameCount: number): Uint8Array =>
    concatBytes([PNG_SIGNATURE, pngHeader(width, height), pngChunk('acTL', bigEndian(4, frameCount, plays))]);
  const ticksPerSecond = Number.isInteger(fps) ? fps : 1000;
  const keepAndReplace = new Uint8Array(2);
  let frameCount = 0;
  let sequence = 0;
  await sink.append(head(0));
  for await (const still of stills) {
    const { changed } = still;
    const place = bigEndian(4, sequence++, changed.width, changed.height, changed.x, changed.y);
    const delay = bigEndian(4, delayOf(still, fps, ticksPerSecond) * 0x1_0000 + ticksPerSecond);
    const data = await compressPixels(crop(still.bitmap, changed));
    await sink.append(
      pngChunk('fcTL', place, delay, keepAndReplace),
      frameCount++ === 0 ? pngChunk('IDAT', ...data) : pngChunk('fdAT', bigEndian(4, sequence++), ...data),
    );
  }
  await sink.append(pngChunk('IEND'));
  await sink.overwriteStart(head(frameCount));
};
