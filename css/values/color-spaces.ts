import * as culori from 'culori/fn';
import type { Color } from '../../core/color.js';
import { clamp } from '../../core/values.js';

/** A colour as CSS writes it, which can lie outside sRGB. `null` stands for `none`. */
export interface ExactColor {
  readonly space: string;
  readonly channels: readonly (number | null)[];
  readonly alpha: number | null;
}

/** A colour in a syntax newer than `rgb()`, `hsl()` and `hwb()` remembers what it was, for mixing. */
export interface SourcedColor extends Color {
  readonly exact?: ExactColor;
}

interface Space {
  readonly mode: string;
  /** Also the keywords of a relative colour. */
  readonly names: string;
  /** What 100% is in each channel. */
  readonly ranges: readonly number[];
  /** CSS's numbers over the library's, hue aside. */
  readonly scale: number;
}

const definitions = [
  ...[culori.modeRgb, culori.modeLrgb, culori.modeHsl, culori.modeHwb, culori.modeLab, culori.modeLch],
  ...[culori.modeOklab, culori.modeOklch, culori.modeP3, culori.modeA98, culori.modeProphoto, culori.modeRec2020],
  ...[culori.modeXyz50, culori.modeXyz65],
];
for (const definition of definitions) culori.useMode(definition as typeof culori.modeRgb);

const space = (mode: culori.Mode, names = 'rgb', ranges = [1, 1, 1], scale = 1): Space => ({
  mode,
  names,
  ranges,
  scale,
});

/** By the name of their function, or the one that `color()` takes. */
export const SPACES: ReadonlyMap<string, Space> = new Map(
  Object.entries({
    rgb: space('rgb', 'rgb', [255, 255, 255], 255),
    hsl: space('hsl', 'hsl', [0, 100, 100], 100),
    hwb: space('hwb', 'hwb', [0, 100, 100], 100),
    lab: space('lab', 'lab', [100, 125, 125]),
    lch: space('lch', 'lch', [100, 150, 0]),
    oklab: space('oklab', 'lab', [1, 0.4, 0.4]),
    oklch: space('oklch', 'lch', [1, 0.4, 0]),
    srgb: space('rgb'),
    'srgb-linear': space('lrgb'),
    'display-p3': space('p3'),
    'a98-rgb': space('a98'),
    'prophoto-rgb': space('prophoto'),
    rec2020: space('rec2020'),
    xyz: space('xyz65', 'xyz'),
    'xyz-d65': space('xyz65', 'xyz'),
    'xyz-d50': space('xyz50', 'xyz'),
  }),
);

export const hasOwnFunction = (name: string): boolean => /^(rgb|hsl|hwb|(ok)?(lab|lch))$/.test(name);

/** Gives `null` for a hue that has no effect, as that of a grey. */
export function convertColor(color: ExactColor, to: string): ExactColor {
  if (color.space === to) return color;
  const [source, target] = [SPACES.get(color.space) as Space, SPACES.get(to) as Space];
  const given: Record<string, number | string> = { mode: source.mode };
  for (const [index, name] of [...source.names].entries()) {
    given[name] = (color.channels[index] ?? 0) / (name === 'h' ? 1 : source.scale);
  }
  const result = culori.converter(target.mode as culori.Mode)(given as unknown as culori.Color) as unknown as Record<
    string,
    number
  >;
  const channels = [...target.names].map((name) =>
    name === 'h' ? (result.h ?? null) : result[name] * target.scale || 0,
  );
  return { space: to, channels, alpha: color.alpha };
}

export const exactOf = (color: SourcedColor): ExactColor =>
  color.exact
    ? { ...color.exact, alpha: color.a }
    : { space: 'rgb', channels: [color.r, color.g, color.b], alpha: color.a };

/** Channels outside sRGB are clipped, as browsers do. */
export function toSrgb(color: ExactColor): Color {
  const [r, g, b] = convertColor(color, 'rgb').channels.map((level) => Math.round(clamp(level ?? 0, 0, 255)));
  return { r, g, b, a: color.alpha ?? 0 };
}

export interface InterpolationMethod {
  readonly space: string;
  /** `shorter`, `longer`, `increasing` or `decreasing`. */
  readonly hue?: string;
}

/** Gives the colour at a weight from 0 to 1: https://drafts.csswg.org/css-color-4/#interpolation */
export function colorMixer(
  start: ExactColor,
  end: ExactColor,
  { space, hue = 'shorter' }: InterpolationMethod,
): (weight: number) => ExactColor {
  const [from, to] = [convertColor(start, space).channels, convertColor(end, space).channels];
  const [fromAlpha, toAlpha] = [start.alpha ?? end.alpha ?? 0, end.alpha ?? start.alpha ?? 0];
  const hueIndex = SPACES.get(space)?.names.indexOf('h');
  return (weight) => {
    const alpha = fromAlpha + (toAlpha - fromAlpha) * weight;
    const premultiplied = alpha === 0 ? weight : (toAlpha * weight) / alpha;
    const channels = from.map((channel, index) => {
      const [first, last] = [channel ?? to[index], to[index] ?? channel];
      if (first === null || last === null) return null;
      return index === hueIndex
        ? (first + turnBetween(first, last, hue) * weight + 360) % 360
        : first + (last - first) * premultiplied;
    });
    return { space, channels, alpha };
  };
}

/** https://drafts.csswg.org/css-color-4/#hue-interpolation */
function turnBetween(from: number, to: number, way: string): number {
  const rising = (((to - from) % 360) + 360) % 360;
  if (rising === 0) return way === 'longer' ? 360 : 0;
  const rises =
    way === 'shorter' ? rising < 180 || to - from === 180 : way === 'longer' ? rising > 180 : way === 'increasing';
  return rises ? rising : rising - 360;
}
