import type { RasterImage } from '../gvt/image-node.js';
import type { HarfBuzz } from './fonts/harfbuzz.js';

/** What text needs from its host. All of it is synchronous, since the SVG DOM measures text in the middle of a call. */
export interface TextRuntime {
  /** Starts the shaper at the first call. */
  harfBuzz(): HarfBuzz;
  /** Throws when the result would be longer than `mostBytes`. */
  decompress(format: 'zlib' | 'brotli', bytes: Uint8Array, mostBytes: number): Uint8Array;
  openImage(bytes: Uint8Array): RasterImage | undefined;
  /** The indices before which Unicode allows a line to break. */
  lineBreaks(text: string): Iterable<number>;
}
