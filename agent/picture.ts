import type { Bitmap } from '../core/bitmap.js';
import type { Diagnostic } from '../core/diagnostics.js';
import { type EncodeOptions, encodeImage, type ImageFormat } from '../formats/encode.js';
import type { Bytes } from '../platform/platform.js';
import type { Options } from './options.js';

export interface Picture {
  width: number;
  height: number;
  /** Straight (not premultiplied) RGBA, in a `Uint8ClampedArray` that `new ImageData` takes. */
  pixels: ImageData['data'];
  warnings: Diagnostic[];
  encode(format: ImageFormat, options?: EncodeOptions): Promise<Bytes>;
}

/** The picture takes the bitmap's memory for its own, and its files state `dpi` unless told another. */
export function createPicture(bitmap: Bitmap, warnings: readonly Diagnostic[], { dpi, codecs }: Options): Picture {
  return {
    width: bitmap.width,
    height: bitmap.height,
    pixels: bitmap.pixels as ImageData['data'],
    warnings: [...warnings],
    encode: (format, options) =>
      encodeImage(bitmap, format, dpi ? { ...options, dpi: options?.dpi ?? dpi } : options, codecs),
  };
}
