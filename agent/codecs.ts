import type { Codecs } from '../bridge/resources/document-loader.js';
import { Budget } from '../core/budget.js';
import { messageOf, TulisError } from '../core/errors.js';
import { loadPhotoWith, type PhotoCodecs } from '../formats/photo-codecs.js';
import { platform } from '../platform/index.js';

/** Some encoders leave bytes after the last row. */
const SLACK = 2 ** 16;

export const hostCodecs: Codecs = {
  decodePhoto: platform.photos.decode,
  loadPhoto: platform.photos.load,
  inflate(bytes, length) {
    try {
      return platform.compression.inflate(bytes, length, SLACK);
    } catch (cause) {
      throw new Error('the image is damaged', { cause });
    }
  },
  gunzip(bytes, mostBytes) {
    try {
      return platform.compression.decompress('gzip', bytes, mostBytes);
    } catch (cause) {
      if (cause instanceof RangeError) new Budget({ decompressedBytes: mostBytes }).exceed('decompressedBytes');
      throw new TulisError('malformed-xml', `The gzip data is cut off or damaged: ${messageOf(cause)}`, { cause });
    }
  },
};

/** The host's decoders, but for the one that the options give. */
export function codecsWith(own: PhotoCodecs | undefined): Codecs {
  return own?.decode ? { ...hostCodecs, loadPhoto: (bytes, format) => loadPhotoWith(own, bytes, format) } : hostCodecs;
}
