import type { Bitmap } from '../core/bitmap.js';
import { messageOf, TulisError } from '../core/errors.js';
import { encodePng } from './png.js';
import { canvasFromBitmap } from './skia.js';

export const IMAGE_FORMATS = ['png', 'jpeg', 'webp', 'avif'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

export interface EncodeOptions {
  /** From 1 to 100, for JPEG, WebP and AVIF. The default is 90. A WebP of 100 is lossless. */
  quality?: number;
  /** The zlib level of a PNG, from 0 to 9. The default is a faster method of about the size of level 4. */
  compression?: number;
}

const LONGEST_SIDE = { jpeg: 65_500, webp: 16_383, avif: 16_384 };

export function checkEncodeOptions({ quality = 1, compression }: EncodeOptions): void {
  if (!(quality >= 1 && quality <= 100)) throw new TulisError('bad-option', 'quality must be from 1 to 100');
  if (compression !== undefined && !(Number.isInteger(compression) && compression >= 0 && compression <= 9)) {
    throw new TulisError('bad-option', 'compression must be a whole number from 0 to 9');
  }
}

export async function encodeImage(
  bitmap: Bitmap,
  format: ImageFormat,
  options: EncodeOptions = {},
): Promise<Uint8Array> {
  const { quality = 90, compression } = options;
  if (!IMAGE_FORMATS.includes(format)) {
    throw new TulisError('bad-option', `The format must be one of ${IMAGE_FORMATS.join(', ')}, not "${format}"`);
  }
  checkEncodeOptions(options);
  if (format === 'png') return encodePng(bitmap, compression);
  if (Math.max(bitmap.width, bitmap.height) > LONGEST_SIDE[format]) {
    throw new TulisError('encoding-failed', `A ${format} image can be at most ${LONGEST_SIDE[format]} pixels a side`);
  }
  try {
    const canvas = canvasFromBitmap(bitmap);
    if (format === 'avif') return await canvas.encode('avif', { quality: Math.round(quality) });
    if (format === 'jpeg') {
      // JPEG has no transparency, and a drawing is meant for white paper rather than black.
      const context = canvas.getContext('2d');
      context.globalCompositeOperation = 'destination-over';
      context.fillStyle = 'white';
      context.fillRect(0, 0, bitmap.width, bitmap.height);
    }
    return await canvas.encode(format, Math.round(quality));
  } catch (cause) {
    throw new TulisError('encoding-failed', `Cannot encode the picture as ${format}: ${messageOf(cause)}`, { cause });
  }
}
