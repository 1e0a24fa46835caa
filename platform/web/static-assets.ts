// For workerd, which compiles nothing at run time. Wrangler turns a .wasm file into a module and a .bin file into bytes.
import bold from '../assets/bold.bin';
import boldItalic from '../assets/boldItalic.bin';
import callbacks from '../assets/callbacks.wasm';
import harfbuzz from '../assets/harfbuzz.wasm';
import italic from '../assets/italic.bin';
import raster from '../assets/raster.wasm';
import regular from '../assets/regular.bin';
import subsetter from '../assets/subsetter.wasm';
import { FONT_NAMES, fallbackFontFile } from '../fallback-fonts.js';
import type { WebAssets } from './web-assets.js';

const MODULES = { raster, harfbuzz, callbacks, subsetter };
const FONTS = { regular, bold, italic, boldItalic };

// The build takes in what is required here, and runs it at the first call: a worker's start has a time limit.
export const assets: WebAssets = {
  module: (name) => MODULES[name],
  fallbackFonts: () => FONT_NAMES.map((name) => fallbackFontFile(name, new Uint8Array(FONTS[name]))),
  lineBreaks(text) {
    const { LineBreaker }: typeof import('linebreak') = require('linebreak');
    return Array.from(new LineBreaker(text), ({ position }) => position);
  },
  brotli: () => require('./brotli.js'),
  loadForBuilding: () => Promise.resolve(),
};
