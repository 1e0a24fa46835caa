import { platform } from '../platform/index.js';

/** A zlib stream of bytes that are not rows of RGBA pixels. */
export function zlibOf(bytes: Uint8Array, level = 6): Uint8Array {
  return platform.compression.deflate(bytes, level);
}
