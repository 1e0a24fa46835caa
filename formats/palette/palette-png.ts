import type { Bitmap } from '../../core/bitmap.js';
import { bigEndian, concatBytes } from '../bytes.js';
import { pixelWords } from '../pixel-words.js';
import { PNG_SIGNATURE, pngChunk } from '../png.js';
import { zlibOf } from '../zlib.js';
import { indicesOf } from './dither.js';
import { channelOf, chooseColors, colorOf, countColors, Palette } from './palette.js';

const INDEXED_COLOR = 3;
/** Whoever asks for a palette wants a small file. */
const DEFAULT_COMPRESSION = 9;

function scaled(color: number, factor: number): number {
  const level = (channel: number): number => Math.min(255, Math.round(channelOf(color, channel) * factor));
  return colorOf(level(0), level(1), level(2), color >>> 24);
}

const premultiplied = (color: number): number => (color >>> 24 === 255 ? color : scaled(color, (color >>> 24) / 255));
const straight = (color: number): number => scaled(color, 255 / (color >>> 24));

/** Each row after its filter byte, which is 0: filters do not help indices. */
function packRows(indices: Uint8Array, width: number, depth: number): Uint8Array {
  const stride = 1 + Math.ceil((width * depth) / 8);
  const rows = new Uint8Array(stride * (indices.length / width));
  for (let start = 1, read = 0; read < indices.length; start += stride) {
    for (let bit = 0; bit < width * depth; bit += depth) {
      rows[start + (bit >> 3)] |= indices[read++] << (8 - depth - (bit & 7));
    }
  }
  return rows;
}

/** A PNG of at most `most` colours. A picture that has no more stays exact. https://www.w3.org/TR/png-3/#11PLTE */
export function encodePalettePng(bitmap: Bitmap, most: number, dither = true, level = DEFAULT_COMPRESSION): Uint8Array {
  const { width, height } = bitmap;
  const given = pixelWords(bitmap.pixels).map((color) => (color >>> 24 === 0 ? 0 : color));
  const clear = given.includes(0) ? [0] : [];
  const counts = countColors(given);
  const isExact = counts.size + clear.length <= most;
  // The hue of a faint pixel matters little, so colours are compared as they will be blended.
  const pixels = isExact ? given : given.map(premultiplied);
  const palette = new Palette(chooseColors(isExact ? counts : countColors(pixels), most - clear.length));
  const colors = [...(isExact ? palette.colors : palette.colors.map(straight)), ...clear];
  const depth = [1, 2, 4].find((bits) => colors.length <= 1 << bits) ?? 8;
  const alphas = Uint8Array.from(colors, (color) => color >>> 24);
  const translucent = alphas.subarray(0, alphas.findLastIndex((alpha) => alpha < 255) + 1);
  return concatBytes([
    PNG_SIGNATURE,
    pngChunk('IHDR', bigEndian(4, width, height), Uint8Array.of(depth, INDEXED_COLOR, 0, 0, 0)),
    pngChunk('PLTE', Uint8Array.from(colors.flatMap((color) => [0, 1, 2].map((at) => channelOf(color, at))))),
    ...(translucent.length > 0 ? [pngChunk('tRNS', translucent)] : []),
    pngChunk('IDAT', zlibOf(packRows(indicesOf(pixels, width, palette, dither), width, depth), level)),
    pngChunk('IEND'),
  ]);
}
