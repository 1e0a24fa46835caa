import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Installation } from './installation.js';

const require = createRequire(import.meta.url);

// Every path is written out, in forms that @vercel/nft can follow.
export const installation: Installation = {
  assets: {
    raster: () => readFileSync(new URL('../assets/raster.wasm', import.meta.url)),
    harfbuzz: () => readFileSync(new URL('../assets/harfbuzz.wasm', import.meta.url)),
    callbacks: () => readFileSync(new URL('../assets/callbacks.wasm', import.meta.url)),
    subsetter: () => readFileSync(new URL('../assets/subsetter.wasm', import.meta.url)),
    regular: () => readFileSync(new URL('../assets/regular.bin', import.meta.url)),
    bold: () => readFileSync(new URL('../assets/bold.bin', import.meta.url)),
    italic: () => readFileSync(new URL('../assets/italic.bin', import.meta.url)),
    boldItalic: () => readFileSync(new URL('../assets/boldItalic.bin', import.meta.url)),
  },
  linebreak: () => require('linebreak'),
  skia: () => require('@napi-rs/canvas'),
  jsdom: () => require('jsdom'),
  piscina: () => require('piscina'),
  workerScript: () => require.resolve('../worker.js'),
  mermaidScript: () => require.resolve('mermaid/dist/mermaid.min.js'),
};

/**
 * Never called: it shows a tracer two files that it would miss. One is the threads' script. The other is the ES module
 * that jsdom requires by the `module-sync` condition, which a tracer on Node 20 does not know.
 */
export const forTracers = (): unknown => [import('../worker.js' as string), import('lru-cache' as string)];
