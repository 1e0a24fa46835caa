import { rectFromEdges } from '../../geometry/rect.js';
import { ascii, concatBytes, littleEndian } from '../bytes.js';
import { encodeImage } from '../encode.js';
import { type AnimationEncoder, delayOf } from './animation-encoder.js';
import { crop } from './stills.js';

/** Lossy rectangles would show their seams. */
const LOSSLESS = 100;
const HAS_ALPHA_AND_ANIMATION = 0x12;
const REPLACE_WITHOUT_BLENDING = 2;
const FILE_HEADER_BYTES = 12;

/** The parts must come to an even number of bytes. */
function riffChunk(type: string, ...parts: Uint8Array[]): Uint8Array {
  const body = concatBytes(parts);
  return concatBytes([ascii(type), littleEndian(4, body.length), body]);
}

/** The chunks of a still WebP that hold its pixels, with their padding. */
function* pixelChunks(webp: Uint8Array): Generator<Uint8Array> {
  const file = new DataView(webp.buffer, webp.byteOffset);
  for (let at = FILE_HEADER_BYTES; at < webp.length; ) {
    const end = at + 8 + ((file.getUint32(at + 4, true) + 1) & ~1);
    if (['ALPH', 'VP8 ', 'VP8L'].includes(String.fromCharCode(...webp.subarray(at, at + 4))))
      yield webp.subarray(at, end);
    at = end;
  }
}

export const encodeWebp: AnimationEncoder = async (stills, sink, { width, height, fps, plays, quality = LOSSLESS }) => {
  const head = (bodyBytes: number): Uint8Array =>
    concatBytes([ascii('RIFF'), littleEndian(4, bodyBytes + 4), ascii('WEBP')]);
  const settings = concatBytes([
    riffChunk('VP8X', littleEndian(4, HAS_ALPHA_AND_ANIMATION), littleEndian(3, width - 1, height - 1)),
    riffChunk('ANIM', littleEndian(4, 0), littleEndian(2, plays)),
  ]);
  let bodyBytes = settings.length;
  await sink.append(head(0), settings);
  for await (const still of stills) {
    const { x, y, width, height } = still.changed;
    // The format stores half of each offset.
    const area = rectFromEdges(x & ~1, y & ~1, x + width, y + height);
    const frame = riffChunk(
      'ANMF',
      littleEndian(3, area.x / 2, area.y / 2, area.width - 1, area.height - 1, delayOf(still, fps, 1000)),
      Uint8Array.of(REPLACE_WITHOUT_BLENDING),
      ...pixelChunks(await encodeImage(crop(still.bitmap, area), 'webp', { quality })),
    );
    bodyBytes += frame.length;
    await sink.append(frame);
  }
  await sink.overwriteStart(head(bodyBytes));
};
