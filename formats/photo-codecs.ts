import type { Bitmap } from '../core/bitmap.js';
import { platform } from '../platform/index.js';
import type { DecodedPhoto, PhotoFormat } from '../platform/platform.js';
import { reduce } from './images/reduce.js';

/**
 * A program's own codecs for the formats that Tulis leaves to its host.
 *
 * @example render(svg, { codecs: { decode: async (bytes, format) => decoders[format](bytes) } })
 */
export interface PhotoCodecs {
  /** Gives straight RGBA at the full size. Tulis applies a JPEG's orientation itself. */
  decode?(bytes: Uint8Array, format: PhotoFormat): Bitmap | Promise<Bitmap>;
  /** `quality` is a whole number from 1 to 100. What is to be a JPEG is opaque already. */
  encode?(bitmap: Bitmap, format: PhotoFormat, quality: number): Uint8Array | Promise<Uint8Array>;
}

export async function loadPhotoWith(
  codecs: PhotoCodecs,
  bytes: Uint8Array,
  format: PhotoFormat,
): Promise<DecodedPhoto> {
  const bitmap = await codecs.decode?.(bytes, format);
  return ({ width, height }, reduction) => {
    if (bitmap?.width === width && bitmap.height === height && bitmap.pixels?.length === width * height * 4)
      return reduce(bitmap, reduction);
    throw new Error(`codecs.decode must give { width: ${width}, height: ${height}, pixels } with four bytes a pixel`);
  };
}

export async function encodePhoto(
  picture: Bitmap,
  format: PhotoFormat,
  quality: number,
  codecs: PhotoCodecs | undefined,
): Promise<Uint8Array> {
  // JPEG has no transparency, and a drawing is meant for white paper rather than black.
  const bitmap = format === 'jpeg' ? onWhite(picture) : picture;
  if (!codecs?.encode) return platform.photos.encode(bitmap, format, quality);
  const bytes = await codecs.encode(bitmap, format, quality);
  if (!ArrayBuffer.isView(bytes)) throw new Error('codecs.encode must give a Uint8Array');
  return bytes;
}

function onWhite({ width, height, pixels: given }: Bitmap): Bitmap {
  let pixels = given;
  for (let at = 0; at < given.length; at += 4) {
    const alpha = given[at + 3];
    if (alpha === 255) continue;
    if (pixels === given) pixels = given.slice();
    const opacity = alpha / 255;
    const white = 255 - alpha;
    pixels[at] = given[at] * opacity + white;
    pixels[at + 1] = given[at + 1] * opacity + white;
    pixels[at + 2] = given[at + 2] * opacity + white;
    pixels[at + 3] = 255;
  }
  return { width, height, pixels };
}
