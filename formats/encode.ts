import type { Bitmap } from '../core/bitmap.js';
import { messageOf, TulisError } from '../core/errors.js';
import { platform } from '../platform/index.js';
import type { Bytes } from '../platform/platform.js';
import { encodeIco } from './ico.js';
import { encodePalettePng } from './palette/palette-png.js';
import { encodePhoto, type PhotoCodecs } from './photo-codecs.js';
import { encodePng } from './png.js';
import { jpegWithResolution, pngWithResolution } from './resolution.js';
import { encodeTiff } from './tiff.js';

const IMAGE_FORMATS = ['png', 'jpeg', 'webp', 'avif', 'tiff', 'ico'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

export interface EncodeOptions {
  /** From 1 to 100, for JPEG, WebP and AVIF. The default is 90. A WebP of 100 is lossless. */
  quality?: number;
  /** The zlib level of a PNG or TIFF, from 0 to 9. The default is a faster method of about the size of level 4. */
  compression?: number;
  /** From 2 to 256: makes a PNG one with a palette of at most so many colours, transparency included. */
  colors?: number;
  /** Whether colours that a palette lacks are dithered. The default is true. */
  dither?: boolean;
  /** The resolution that a PNG, JPEG or TIFF states, in pixels an inch. */
  dpi?: number;
}

const LONGEST_SIDE = { jpeg: 65_500, webp: 16_383, avif: 16_384 };

export function checkEncodeOptions({
  quality = 1,
  compression,
  colors = 2,
  dither = true,
  dpi = 1,
}: EncodeOptions): void {
  if (!(quality >= 1 && quality <= 100)) throw new TulisError('bad-option', 'quality must be from 1 to 100');
  if (compression !== undefined && !(Number.isInteger(compression) && compression >= 0 && compression <= 9)) {
    throw new TulisError('bad-option', 'compression must be a whole number from 0 to 9');
  }
  if (!(Number.isInteger(colors) && colors >= 2 && colors <= 256)) {
    throw new TulisError('bad-option', 'colors must be a whole number from 2 to 256');
  }
  if (typeof dither !== 'boolean') throw new TulisError('bad-option', 'dither must be true or false');
  if (!(Number.isFinite(dpi) && dpi > 0)) throw new TulisError('bad-option', 'dpi must be a number above 0');
}

export function encodeImage(
  bitmap: Bitmap,
  format: ImageFormat,
  options: EncodeOptions = {},
  codecs?: PhotoCodecs,
): Promise<Bytes> {
  return encode(bitmap, format, options, codecs).then(platform.handOver);
}

async function encode(
  bitmap: Bitmap,
  format: ImageFormat,
  options: EncodeOptions,
  codecs: PhotoCodecs | undefined,
): Promise<Uint8Array> {
  const { quality = 90, compression, colors, dither, dpi } = options;
  if (!IMAGE_FORMATS.includes(format)) {
    throw new TulisError('bad-option', `The format must be one of ${IMAGE_FORMATS.join(', ')}, not "${format}"`);
  }
  checkEncodeOptions(options);
  if (format === 'png' || format === 'ico') {
    const png = await (colors ? encodePalettePng(bitmap, colors, dither, compression) : encodePng(bitmap, compression));
    return format === 'ico' ? encodeIco([png]) : pngWithResolution(png, dpi);
  }
  if (colors) throw new TulisError('bad-option', `colors is for PNG, ICO and GIF, not ${format}`);
  if (format === 'tiff') return encodeTiff(bitmap, dpi, compression);
  if (Math.max(bitmap.width, bitmap.height) > LONGEST_SIDE[format]) {
    throw new TulisError('encoding-failed', `A ${format} image can be at most ${LONGEST_SIDE[format]} pixels a side`);
  }
  try {
    const bytes = await encodePhoto(bitmap, format, Math.round(quality), codecs);
    return format === 'jpeg' ? jpegWithResolution(bytes, dpi) : bytes;
  } catch (cause) {
    if (cause instanceof TulisError) throw cause;
    throw new TulisError('encoding-failed', `Cannot encode the picture as ${format}: ${messageOf(cause)}`, { cause });
  }
}
