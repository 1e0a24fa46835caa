import { linearToSrgb, srgbToLinear } from '../../../core/color.js';

// A pixel is one 32-bit word, with red in the lowest byte. Masking out every other byte leaves two 16-bit lanes, so
// that one multiplication serves two channels.
export const LANES = 0x00ff00ff;
const HALVES = 0x00800080;

/** Multiplies all four channels by `factor / 255`, rounding exactly. */
export function scalePixel(pixel: number, factor: number): number {
  const even = (Math.imul(pixel & LANES, factor) + HALVES) | 0;
  const odd = (Math.imul((pixel >>> 8) & LANES, factor) + HALVES) | 0;
  return (((even + ((even >>> 8) & LANES)) >>> 8) & LANES) | ((odd + ((odd >>> 8) & LANES)) & ~LANES);
}

export function premultiplied(pixel: number): number {
  const alpha = pixel >>> 24;
  return alpha === 255 ? pixel : scalePixel(pixel | 0xff000000, alpha);
}

/** 255 / alpha, with 16 bits of fraction. */
const RECIPROCALS = Int32Array.from({ length: 256 }, (_, alpha) => alpha && Math.round((255 * 65_536) / alpha));

/** No channel of `pixel` may exceed its alpha. */
export function straight(pixel: number): number {
  const alpha = pixel >>> 24;
  if (alpha === 255) return pixel;
  const factor = RECIPROCALS[alpha];
  const red = (Math.imul(pixel & 255, factor) + 32_768) >> 16;
  const green = (Math.imul((pixel >> 8) & 255, factor) + 32_768) >> 16;
  const blue = (Math.imul((pixel >> 16) & 255, factor) + 32_768) >> 16;
  return red | (green << 8) | (blue << 16) | (alpha << 24);
}

export function premultiplyAll(words: Int32Array): void {
  for (let at = 0; at < words.length; at++) {
    const pixel = words[at];
    if (pixel !== 0 && pixel >>> 24 !== 255) words[at] = premultiplied(pixel);
  }
}

export function unpremultiplyAll(words: Int32Array): void {
  for (let at = 0; at < words.length; at++) {
    const pixel = words[at];
    if ((pixel & 0xffffff) !== 0 && pixel >>> 24 !== 255) words[at] = straight(pixel);
  }
}

/** Rounds to a whole level from 0 to `most`. */
export function level(value: number, most = 255): number {
  return value >= most ? most : value > 0 ? (value + 0.5) | 0 : 0;
}

/** Packs channels from 0 to 255, rounding them and keeping them in range. */
export function pack(red: number, green: number, blue: number, alpha: number): number {
  return level(red) | (level(green) << 8) | (level(blue) << 16) | (level(alpha) << 24);
}

/** Like `pack`, for premultiplied channels, which cannot exceed alpha. */
export function packPremultiplied(red: number, green: number, blue: number, alpha: number): number {
  const most = level(alpha);
  return level(red, most) | (level(green, most) << 8) | (level(blue, most) << 16) | (most << 24);
}

const tableOf = (transfer: (value: number) => number): number[] =>
  Array.from({ length: 256 }, (_, value) => level(255 * transfer(value / 255)));

export const TO_LINEAR: readonly number[] = tableOf(srgbToLinear);
export const TO_SRGB: readonly number[] = tableOf(linearToSrgb);
