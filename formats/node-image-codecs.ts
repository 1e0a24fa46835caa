import { constants, inflateSync } from 'node:zlib';
import type { Bitmap } from '../core/bitmap.js';
import type { Size } from '../geometry/rect.js';
import type { ImageCodecs } from './images/image-file.js';
import { skia } from './skia.js';

/** Some encoders leave bytes after the last row. */
const SLACK = 2 ** 16;

export const nodeImageCodecs: ImageCodecs = {
  inflate(bytes, length) {
    try {
      // One chunk, so that nothing is copied. Deflate packs no better than 1032 to 1.
      const chunkSize = Math.min(length, bytes.length * 1032) + constants.Z_MIN_CHUNK;
      const data = inflateSync(bytes, {
        chunkSize,
        maxOutputLength: length + SLACK,
        finishFlush: constants.Z_SYNC_FLUSH,
      });
      return new Uint8Array(data.buffer, data.byteOffset, data.length);
    } catch (cause) {
      throw new Error('the image is damaged', { cause });
    }
  },
  decodePhoto,
};

function decodePhoto(bytes: Uint8Array, size: Size, reduction: number): Bitmap {
  const image = new (skia().Image)();
  image.onerror = () => {};
  image.src = bytes;
  if (!(image.width > 0 && image.height > 0)) throw new Error('the image is damaged');
  const [width, height] = [Math.ceil(size.width / reduction), Math.ceil(size.height / reduction)];
  const canvas = skia().createCanvas(width, height);
  const context = canvas.getContext('2d');
  // Mipmaps, which are averages.
  context.imageSmoothingQuality = 'medium';
  context.imageSmoothingEnabled = reduction > 1;
  context.drawImage(image, 0, 0, width, height);
  const pixels = context.getImageData(0, 0, width, height).data;
  // The collector would free these only once the event loop turns, which is after the last photo of a document.
  canvas.width = canvas.height = 1;
  image.src = ONE_PIXEL;
  return { width, height, pixels };
}

const ONE_PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAAAAACH5BAEAAAAALAAAAAABAAEAAAICRAEAOw==', 'base64');
