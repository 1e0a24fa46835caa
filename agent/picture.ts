import type { Bitmap } from '../core/bitmap.js';
import type { Diagnostic } from '../core/diagnostics.js';
import { type EncodeOptions, encodeImage, type ImageFormat } from '../formats/encode.js';

export interface Picture {
  width: number;
  height: number;
  /** Straight (not premultiplied) RGBA. */
  pixels: Uint8ClampedArray;
  warnings: Diagnostic[];
  encode(format: ImageFormat, options?: EncodeOptions): Promise<Uint8Array>;
}

/** The picture takes the bitmap's memory for its own, and its files state `dpi` unless told another. */
export function createPicture(bitmap: Bitmap, warnings: readonly Diagnostic[], dpi?: number): Picture {
  return {
    ...bitmap,
    warnings: [...warnings],
    encode: (format, options) => encodeImage(bitmap, format, dpi ? { ...options, dpi: options?.dpi ?? dpi } : options),
  };
}
