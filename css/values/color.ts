import { colorsNamed } from 'culori/fn';
import { BLACK, type Color, formatColor, srgbToLinear, TRANSPARENT, WHITE } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import {
  colorMixer,
  convertColor,
  type ExactColor,
  exactOf,
  hasOwnFunction,
  type SourcedColor,
  SPACES,
  toSrgb,
} from './color-spaces.js';
import { parseChannel } from './numeric.js';
import { formatNumber, parseEach, parseFunction, splitTopLevel, words } from './syntax.js';
import { systemColor } from './system-colors.js';

export type ColorScheme = 'light' | 'dark';

/** `currentcolor` stays a keyword through inheritance, and is resolved where it is used. */
export type CssColor = SourcedColor | 'currentcolor';

export interface ColorContext {
  readonly colorScheme: ColorScheme;
  /** What `currentcolor` means inside a function. */
  readonly currentColor?: Color;
}

type ReadColor = (text: string) => ExactColor | undefined;

const DEEPEST_COLOR = 16;
const WHOLE_LEVELS = /^rgba?\(\s*(\d+)\s*,\s*(\d+)\s*,\s*(\d+)\s*(?:,\s*(\d*\.?\d+)\s*)?\)$/;

export function parseColor(source: string, context: ColorContext, depth = 0): CssColor | undefined {
  const text = source.trim().toLowerCase();
  if (text[0] === '#') return parseHex(text);
  if (text === 'currentcolor') return text;
  if (text === 'transparent') return TRANSPARENT;
  const isDark = context.colorScheme === 'dark';
  if (!text.endsWith(')')) {
    if (!Object.hasOwn(colorsNamed, text)) return parseHex(systemColor(text, isDark) ?? '');
    return fromBits(colorsNamed[text as keyof typeof colorsNamed], 1);
  }
  const plain = WHOLE_LEVELS.exec(text);
  if (plain) {
    const level = (index: number): number => Math.min(255, Number(plain[index]));
    return { r: level(1), g: level(2), b: level(3), a: Math.min(1, Number(plain[4] ?? 1)) };
  }
  const call = depth > DEEPEST_COLOR ? undefined : parseFunction(text);
  if (!call) return undefined;
  const { name, body } = call;
  if (name === 'light-dark') {
    const choices = splitTopLevel(body, ',');
    return choices.length === 2 ? parseColor(choices[Number(isDark)], context, depth + 1) : undefined;
  }
  const read: ReadColor = (inner) => {
    const parsed = parseColor(inner, context, depth + 1);
    const color = parsed === 'currentcolor' ? context.currentColor : parsed;
    return color && exactOf(color);
  };
  if (name === 'contrast-color') return contrastTo(read(body));
  const exact = name === 'color-mix' ? parseMix(splitTopLevel(body, ','), read) : parseChannels(name, body, read);
  if (!exact) return undefined;
  if (/^(rgb|hsl|hwb)/.test(name) && !body.startsWith('from')) return toSrgb(exact);
  return { ...toSrgb(exact), exact: /^(rgb|hsl|hwb)$/.test(exact.space) ? convertColor(exact, 'srgb') : exact };
}

const fromBits = (bits: number, a: number): Color => ({ r: bits >> 16, g: (bits >> 8) & 255, b: bits & 255, a });

function parseHex(text: string): Color | undefined {
  if (!/^#(?:[\da-f]{6}|[\da-f]{3,4}|[\da-f]{8})$/.test(text)) return undefined;
  const digits = text.length > 5 ? text.slice(1) : text.slice(1).replace(/./g, '$&$&');
  const alpha = digits.length === 6 ? 1 : Number.parseInt(digits.slice(6), 16) / 255;
  return fromBits(Number.parseInt(digits.slice(0, 6), 16), alpha);
}

/** https://drafts.csswg.org/css-color-5/#relative-colors, and the same functions without `from`. */
function parseChannels(name: string, body: string, read: ReadColor): ExactColor | undefined {
  const listed = /^(rgb|hsl)a?$/.test(name) ? splitTopLevel(body, ',') : [];
  // With commas, the channels of `rgb()` are all numbers or all percentages.
  if (name[0] === 'r' && listed.slice(0, 3).some((item) => item.includes('%') !== listed[0].includes('%')))
    return undefined;
  const [main, ...alphas] = listed.length > 1 ? ['', ...listed.splice(3)] : splitTopLevel(body, '/');
  const items = listed.length > 1 ? listed : words(main);
  const origin = items[0] === 'from' ? read(items.splice(0, 2)[1] ?? '') : null;
  const spaceName = name === 'color' ? (items.shift() ?? '') : name.replace(/^(rgb|hsl)a$/, '$1');
  const space = SPACES.get(spaceName);
  if (origin === undefined || alphas.length > 1) return undefined;
  const names = new Map(origin ? [['alpha', origin.alpha ?? 0]] : []);
  const parse = (item: string, range: number, low = -Infinity, high = Infinity): number | null | undefined => {
    const value = item === 'none' ? null : parseChannel(item, range, names);
    return typeof value === 'number' ? clamp(value, low, high) : value;
  };
  const readAlpha = (): number | null | undefined => parse(alphas[0] ?? (origin ? 'alpha' : '1'), 1, 0, 1);
  if (name === 'alpha') {
    const alpha = readAlpha();
    return origin && items.length === 0 && alpha !== undefined ? { ...origin, alpha } : undefined;
  }
  if (!space || items.length !== 3 || hasOwnFunction(spaceName) === (name === 'color')) return undefined;
  for (const [index, value] of origin ? convertColor(origin, spaceName).channels.entries() : []) {
    names.set(space.names[index], value ?? 0);
  }
  const channels = parseEach(items, (item, index) => {
    const [channel, range] = [space.names[index], space.ranges[index]];
    if (channel === 'c') return parse(item, range, 0);
    const isBounded = channel !== 'h' && (space.scale > 1 ? !origin : channel === 'l');
    const value = isBounded ? parse(item, range, 0, range) : parse(item, range);
    return channel === 'h' && value ? ((value % 360) + 360) % 360 : value;
  });
  const alpha = readAlpha();
  return channels && alpha !== undefined ? { space: spaceName, channels, alpha } : undefined;
}

/** https://drafts.csswg.org/css-color-5/#color-mix */
function parseMix(parts: string[], read: ReadColor): ExactColor | undefined {
  const method = /^in\s+(\S+)(?:\s+(shorter|longer|increasing|decreasing)\s+hue)?$/.exec(parts[0]);
  const [, space = 'oklab', hue] = method ?? [];
  if (!SPACES.has(space) || parts.length !== (method ? 3 : 2)) return undefined;
  const [first, second] = parts.slice(-2).map((part) => {
    const items = words(part);
    const shares = items.map((item) => (item.includes('%') ? parseChannel(item, 1) : undefined));
    const at = shares.findIndex((share) => share !== undefined);
    return { color: read(items.filter((_, index) => index !== at).join(' ')), share: shares[at] };
  });
  const firstShare = first.share ?? 1 - (second.share ?? 0.5);
  const secondShare = second.share ?? 1 - firstShare;
  if (!first.color || !second.color || firstShare < 0 || secondShare < 0) return undefined;
  const total = firstShare + secondShare;
  const mixed = colorMixer(first.color, second.color, { space, hue })(total > 0 ? secondShare / total : 0.5);
  return { ...mixed, alpha: (mixed.alpha ?? 0) * Math.min(1, total) };
}

/** https://drafts.csswg.org/css-color-5/#contrast-color, by WCAG 2's ratio. */
function contrastTo(background: ExactColor | undefined): Color | undefined {
  if (!background) return undefined;
  const { r, g, b } = toSrgb(background);
  const luminance = 0.2126 * srgbToLinear(r / 255) + 0.7152 * srgbToLinear(g / 255) + 0.0722 * srgbToLinear(b / 255);
  return (luminance + 0.05) / 0.05 > 1.05 / (luminance + 0.05) ? BLACK : WHITE;
}

export function formatCssColor(color: CssColor): string {
  if (color === 'currentcolor') return color;
  if (!color.exact) return formatColor(color);
  const { space, channels } = color.exact;
  const numbers = channels.map((channel) => (channel === null ? 'none' : formatNumber(channel))).join(' ');
  const alpha = color.a === 1 ? '' : ` / ${formatNumber(color.a)}`;
  return `${hasOwnFunction(space) ? `${space}(` : `color(${space} `}${numbers}${alpha})`;
}

export function resolveColor(color: CssColor, currentColor: Color): SourcedColor {
  return color === 'currentcolor' ? currentColor : color;
}
