import type { Bitmap } from '../../core/bitmap.js';
import type { Size } from '../../geometry/rect.js';
import type { DecodedPhoto, PhotoFormat } from '../../platform/platform.js';
import { concatBytes } from '../bytes.js';

/** What decoding needs from its host. */
export interface ImageCodecs {
  /** Inflates a zlib stream that should give `length` bytes. One that is cut off gives fewer. */
  inflate(bytes: Uint8Array, length: number): Uint8Array;
  /** Decodes a JPEG, WebP or AVIF as `RasterImage.pixels` does, given its size. */
  decodePhoto(bytes: Uint8Array, size: Size, reduction: number): Bitmap;
  /** Takes the place of `decodePhoto`, for a decoder that cannot answer at once. */
  readonly loadPhoto?: (bytes: Uint8Array, format: PhotoFormat) => Promise<DecodedPhoto>;
}

/** A file whose header has been read. Its size is that of the pixels as they are stored. */
export interface ImageFile extends Size {
  /** From EXIF, 1 to 8. */
  readonly orientation?: number;
  /** The end of the file is missing, and so may the last rows be. */
  readonly isCutOff?: boolean;
  /** How many pixels of four bytes decoding holds, where that is more than the image has. */
  readonly workingPixels?: number;
  /** What the host's decoder is to be given, if it is one of its formats. */
  readonly photo?: { readonly format: PhotoFormat; bytes(): Uint8Array };
  decode(reduction: number, codecs: ImageCodecs): Bitmap;
}

export const textAt = (bytes: Uint8Array, start: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(start, start + length));

/** The parts as one, which is a copy only if there are several. */
export const joined = (parts: readonly Uint8Array[]): Uint8Array =>
  parts.length === 1 ? parts[0] : concatBytes(parts);
