import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { brotliDecompressSync, inflateSync } from 'node:zlib';
import { openImage } from '../../formats/images/encoded-image.js';
import { nodeImageCodecs } from '../../formats/node-image-codecs.js';
import { HarfBuzz } from '../../text/fonts/harfbuzz.js';
import type { TextRuntime } from '../../text/runtime.js';

/** Reaches the packages that are read only when a document has text. */
export const packages: NodeJS.Require = createRequire(import.meta.url);

let harfBuzz: HarfBuzz | undefined;

export const nodeTextRuntime: TextRuntime = {
  harfBuzz() {
    harfBuzz ??= new HarfBuzz(new WebAssembly.Module(readFileSync(packages.resolve('harfbuzzjs/dist/harfbuzz.wasm'))));
    return harfBuzz;
  },
  decompress(format, bytes, mostBytes) {
    try {
      return (format === 'zlib' ? inflateSync : brotliDecompressSync)(bytes, {
        maxOutputLength: Math.max(1, mostBytes),
      });
    } catch (cause) {
      throw new Error('its compressed data is damaged', { cause });
    }
  },
  openImage: (bytes) => openImage(bytes, nodeImageCodecs),
  lineBreaks(text) {
    const { LineBreaker } = packages('linebreak') as typeof import('linebreak');
    return Array.from(new LineBreaker(text), ({ position }) => position);
  },
};
