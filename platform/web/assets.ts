import { inflateSync } from 'fflate';
import raster from '../assets/raster.packed.js';
import { FONT_NAMES, type FontName } from '../fallback-fonts.js';
import type { FontFile } from '../platform.js';
import { Part } from './on-demand.js';
import type { WebAssets } from './web-assets.js';

type Packed = Promise<{ default: string }>;

function unpack(packed: string): Uint8Array<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return inflateSync(bytes) as Uint8Array<ArrayBuffer>;
}

const bytesOf = async (packed: Packed): Promise<Uint8Array<ArrayBuffer>> => unpack((await packed).default);
const compile = async (packed: Packed): Promise<WebAssembly.Module> => WebAssembly.compile(await bytesOf(packed));

/** All text needs all of these, so they come side by side. */
const shaper = new Part('shaper', async () => {
  const [harfbuzz, callbacks, heads] = await Promise.all([
    compile(import('../assets/harfbuzz.packed.js')),
    compile(import('../assets/callbacks.packed.js')),
    import('../assets/font-heads.js'),
  ]);
  return { harfbuzz, callbacks, heads: heads.default };
});
const fonts = {
  regular: new Part('font', () => bytesOf(import('../assets/regular.packed.js'))),
  bold: new Part('bold font', () => bytesOf(import('../assets/bold.packed.js'))),
  italic: new Part('italic font', () => bytesOf(import('../assets/italic.packed.js'))),
  boldItalic: new Part('bold italic font', () => bytesOf(import('../assets/boldItalic.packed.js'))),
};
const subsetter = new Part('font subsetter', () => compile(import('../assets/subsetter.packed.js')));
const linebreak = new Part('rules for breaking lines', () => import('linebreak'));
const brotli = new Part('WOFF2 decoder', () => import('./brotli.js'));

let rasterModule: WebAssembly.Module | undefined;

/** A style can be matched, and asked for its characters, without being downloaded. */
function fontFile(name: FontName): FontFile {
  const { ranges, packed } = shaper.get().heads[name];
  const head = unpack(packed);
  return {
    name: `Arimo ${name}`,
    size: head.length,
    read(offset, length) {
      const isInHead = ranges.some(([start, end]) => offset >= start && offset + length <= end);
      return (isInHead ? head : fonts[name].get()).subarray(offset, offset + length);
    },
  };
}

export const assets: WebAssets = {
  module(name) {
    if (name === 'subsetter') return subsetter.get();
    if (name !== 'raster') return shaper.get()[name];
    // The scene classes paint with no `await`.
    rasterModule ??= new WebAssembly.Module(unpack(raster));
    return rasterModule;
  },
  fallbackFonts: () => FONT_NAMES.map(fontFile),
  lineBreaks: (text) => Array.from(new (linebreak.get().LineBreaker)(text), ({ position }) => position),
  brotli: () => brotli.get(),
  loadForBuilding: () => Promise.all([shaper, linebreak, brotli, ...Object.values(fonts)].map((part) => part.load())),
};
