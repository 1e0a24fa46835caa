import type { Font } from '../matching/font.js';
import type { FontStack } from '../matching/font-stack.js';

/** All that decides the glyphs and advances of some characters. Lengths are in user units. */
export interface TextStyle {
  readonly fonts: FontStack;
  readonly size: number;
  /** The x-height, in ems, that every font is scaled to. */
  readonly sizeAdjust: number | null;
  /** OpenType features such as `liga=0,smcp=1`. */
  readonly features: string;
  readonly language: string;
  /** Which letters become reduced capitals in a font that has no small ones. */
  readonly smallCaps: 'none' | 'lower' | 'all';
  readonly letterSpacing: number;
  readonly wordSpacing: number;
  /** SVG 1.1's `kerning` length. Unlike letter spacing, it counts at the end of a line. */
  readonly kerning: number;
  /** How glyphs stand in vertical text. */
  readonly orientation: 'mixed' | 'upright' | 'sideways';
}

export interface LineMetrics {
  readonly ascent: number;
  readonly descent: number;
  readonly lineGap: number;
  readonly xHeight: number;
}

/** Smaller text is meant to be scaled up, and so would its rounding error be. */
const ROUNDED_FROM_SIZE = 8;

export function usedSize({ size, sizeAdjust }: TextStyle, font: Font): number {
  return sizeAdjust === null ? size : (size * sizeAdjust) / font.typeface.metrics.xHeight;
}

export function exactMetrics(style: TextStyle, font: Font = style.fonts.primary): LineMetrics {
  const size = usedSize(style, font);
  const { ascent, descent, lineGap, xHeight } = font.typeface.metrics;
  return { ascent: ascent * size, descent: descent * size, lineGap: lineGap * size, xHeight: xHeight * size };
}

/** Rounded as Chromium does for unhinted text: to whole units, and never so that descenders are cut off. */
export function lineMetrics(style: TextStyle, font: Font = style.fonts.primary): LineMetrics {
  const exact = exactMetrics(style, font);
  if (style.size < ROUNDED_FROM_SIZE) return exact;
  const { ascent, descent, lineGap, xHeight } = exact;
  const borrowed = Math.round(descent) < descent ? 1 : 0;
  return {
    ascent: Math.round(ascent) - borrowed,
    descent: Math.round(descent) + borrowed,
    lineGap: Math.round(lineGap),
    xHeight,
  };
}

/** A computed `line-height` in user units. */
export function lineHeightOf(lineHeight: 'normal' | number | { readonly px: number }, style: TextStyle): number {
  if (lineHeight !== 'normal') return typeof lineHeight === 'number' ? lineHeight * style.size : lineHeight.px;
  const { ascent, descent, lineGap } = lineMetrics(style);
  return ascent + descent + lineGap;
}
