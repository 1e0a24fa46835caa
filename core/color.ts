/** An sRGB colour with straight alpha. Channels run from 0 to 255, alpha from 0 to 1. */
export interface Color {
  readonly r: number;
  readonly g: number;
  readonly b: number;
  readonly a: number;
}

export const BLACK: Color = { r: 0, g: 0, b: 0, a: 1 };
export const WHITE: Color = { r: 255, g: 255, b: 255, a: 1 };
export const TRANSPARENT: Color = { r: 0, g: 0, b: 0, a: 0 };

export function fade(color: Color, opacity: number): Color {
  return opacity === 1 ? color : { r: color.r, g: color.g, b: color.b, a: color.a * opacity };
}

export function formatColor({ r, g, b, a }: Color): string {
  const channels = `${Math.round(r)}, ${Math.round(g)}, ${Math.round(b)}`;
  return a === 1 ? `rgb(${channels})` : `rgba(${channels}, ${Number(a.toFixed(4))})`;
}

/** The sRGB transfer function and its inverse, on values from 0 to 1. */
export function srgbToLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

export function linearToSrgb(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;
}
