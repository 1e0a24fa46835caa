import type { BlendMode } from '../../../core/keywords.js';
import type { Combine } from './composite.js';
import { packPremultiplied } from './pixels.js';

type Rgb = Float64Array;
/** Blends straight colours from 0 to 1 into `result`. */
type Mixer = (result: Rgb, backdrop: Rgb, source: Rgb) => void;

const screen = (b: number, s: number): number => b + s - b * s;
const hardLight = (b: number, s: number): number => (s <= 0.5 ? 2 * b * s : screen(b, 2 * s - 1));

function softLight(b: number, s: number): number {
  if (s <= 0.5) return b - (1 - 2 * s) * b * (1 - b);
  return b + (2 * s - 1) * ((b <= 0.25 ? ((16 * b - 12) * b + 4) * b : Math.sqrt(b)) - b);
}

function byChannel(mix: (backdrop: number, source: number) => number): Mixer {
  return (result, backdrop, source) => {
    for (let i = 0; i < 3; i++) result[i] = mix(backdrop[i], source[i]);
  };
}

const lowest = (c: Rgb): number => Math.min(c[0], c[1], c[2]);
const highest = (c: Rgb): number => Math.max(c[0], c[1], c[2]);
const luminosity = (c: Rgb): number => 0.3 * c[0] + 0.59 * c[1] + 0.11 * c[2];

/** Takes the hue of one colour, the saturation of a second and the luminosity of a third. */
function assemble(result: Rgb, hue: Rgb, saturation: Rgb, light: Rgb): void {
  const range = highest(hue) - lowest(hue);
  const stretch = range > 0 ? (highest(saturation) - lowest(saturation)) / range : 0;
  const middle = luminosity(hue);
  for (let i = 0; i < 3; i++) result[i] = (hue[i] - middle) * stretch;
  const wanted = luminosity(light);
  const [low, high] = [lowest(result), highest(result)];
  const fit = Math.min(1, low < 0 ? wanted / -low : 1, high > 0 ? (1 - wanted) / high : 1);
  for (let i = 0; i < 3; i++) result[i] = wanted + result[i] * fit;
}

const MIXERS: Partial<Record<BlendMode, Mixer>> = {
  multiply: byChannel((b, s) => b * s),
  screen: byChannel(screen),
  overlay: byChannel((b, s) => hardLight(s, b)),
  darken: byChannel(Math.min),
  lighten: byChannel(Math.max),
  'color-dodge': byChannel((b, s) => (b === 0 ? 0 : Math.min(1, b / (1 - s)))),
  'color-burn': byChannel((b, s) => (b === 1 ? 1 : 1 - Math.min(1, (1 - b) / s))),
  'hard-light': byChannel(hardLight),
  'soft-light': byChannel(softLight),
  difference: byChannel((b, s) => Math.abs(b - s)),
  exclusion: byChannel((b, s) => b + s - 2 * b * s),
  hue: (result, b, s) => assemble(result, s, b, b),
  saturation: (result, b, s) => assemble(result, b, s, b),
  color: (result, b, s) => assemble(result, s, s, b),
  luminosity: (result, b, s) => assemble(result, b, b, s),
};

export function blend(mode: BlendMode): Combine {
  const mix = MIXERS[mode] ?? byChannel((_, source) => source);
  const [source, backdrop, mixed] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];
  const blendPixel = (above: number, below: number): number => {
    const near = above >>> 24;
    const far = below >>> 24;
    for (let i = 0; i < 3; i++) {
      source[i] = ((above >> (8 * i)) & 255) / near;
      backdrop[i] = ((below >> (8 * i)) & 255) / far;
    }
    mix(mixed, backdrop, source);
    const both = (near * far) / 255;
    for (let i = 0; i < 3; i++) mixed[i] = source[i] * (near - both) + backdrop[i] * (far - both) + mixed[i] * both;
    return packPremultiplied(mixed[0], mixed[1], mixed[2], near + far - both);
  };
  return (top, bottom) => {
    for (let at = 0, above = 0, below = 0, result = 0; at < top.length; at++) {
      if (top[at] !== above || bottom[at] !== below) {
        above = top[at];
        below = bottom[at];
        result = above === 0 || below === 0 ? above | below : blendPixel(above, below);
      }
      top[at] = result;
    }
  };
}
