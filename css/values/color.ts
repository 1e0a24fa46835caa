import * as culori from 'culori/fn';
import { type Color, formatColor, TRANSPARENT } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import { parseFraction } from './numeric.js';
import { parseFunction, splitTopLevel, words } from './syntax.js';

export type ColorScheme = 'light' | 'dark';

/** `currentcolor` stays a keyword through inheritance, and is resolved where it is used. */
export type CssColor = Color | 'currentcolor';

export interface ColorContext {
  readonly colorScheme: ColorScheme;
  /** What `currentcolor` means inside `color-mix()`. */
  readonly currentColor?: Color;
}

for (const mode of [
  culori.modeRgb,
  culori.modeLrgb,
  culori.modeHsl,
  culori.modeHwb,
  culori.modeLab,
  culori.modeLch,
  culori.modeOklab,
  culori.modeOklch,
  culori.modeP3,
  culori.modeA98,
  culori.modeProphoto,
  culori.modeRec2020,
  culori.modeXyz50,
  culori.modeXyz65,
]) {
  culori.useMode(mode as typeof culori.modeRgb);
}
const toRgb = culori.converter('rgb');

/** Light and dark values. */
const SYSTEM_COLORS = new Map<string, [string, string]>(
  Object.entries({
    canvas: ['#fff', '#121212'],
    window: ['#fff', '#121212'],
    field: ['#fff', '#3b3b3b'],
    canvastext: ['#000', '#fff'],
    windowtext: ['#000', '#fff'],
    fieldtext: ['#000', '#fff'],
    buttontext: ['#000', '#fff'],
    buttonface: ['#efefef', '#6b6b6b'],
    buttonborder: ['#000', '#fff'],
    graytext: ['#808080', '#808080'],
    linktext: ['#00e', '#9e9eff'],
    visitedtext: ['#551a8b', '#d0adf0'],
    activetext: ['#f00', '#f00'],
    highlight: ['#b5d5ff', '#3f638b'],
    highlighttext: ['#000', '#fff'],
    mark: ['#ff0', '#ff0'],
    marktext: ['#000', '#000'],
  }),
);

const MIXING_SPACES = new Map<string, culori.Mode>(
  Object.entries({
    srgb: 'rgb',
    'srgb-linear': 'lrgb',
    xyz: 'xyz65',
    hsl: 'hsl',
    hwb: 'hwb',
    lab: 'lab',
    lch: 'lch',
    oklab: 'oklab',
    oklch: 'oklch',
  }),
);

const DEEPEST_COLOR = 16;

export function parseColor(source: string, context: ColorContext, depth = 0): CssColor | undefined {
  const text = source.trim().toLowerCase();
  if (/^#[\da-f]{6}$/.test(text)) {
    const bits = Number.parseInt(text.slice(1), 16);
    return { r: bits >> 16, g: (bits >> 8) & 255, b: bits & 255, a: 1 };
  }
  if (text === 'currentcolor') return text;
  if (text === 'transparent') return TRANSPARENT;
  // The library would take hex digits without their hash.
  if (/^[\da-f]+$/.test(text) || depth > DEEPEST_COLOR) return undefined;
  const side = context.colorScheme === 'dark' ? 1 : 0;
  const call = parseFunction(text);
  if (call?.name === 'light-dark') {
    const choices = splitTopLevel(call.body, ',');
    return choices.length === 2 ? parseColor(choices[side], context, depth + 1) : undefined;
  }
  if (call?.name === 'color-mix') return mixColors(splitTopLevel(call.body, ','), context, depth + 1);
  const plain = call ? `${call.name}(${withoutCalc(call.body)})` : (SYSTEM_COLORS.get(text)?.[side] ?? text);
  try {
    return fromLibrary(culori.parse(plain));
  } catch {
    // It throws on some malformed functions.
    return undefined;
  }
}

function withoutCalc(body: string): string {
  if (!body.includes('(')) return body;
  const evaluate = (word: string): string => {
    const value = word.includes('(') ? parseFraction(word) : undefined;
    return value === undefined ? word : word.includes('%') ? `${value * 100}%` : String(value);
  };
  return words(body.replaceAll(',', ' , ')).map(evaluate).join(' ').replaceAll(' ,', ',');
}

function fromLibrary(color: culori.Color | undefined): Color | undefined {
  const rgb = toRgb(color);
  const level = (value = 0): number => Math.round(clamp(value || 0, 0, 1) * 255);
  return rgb && { r: level(rgb.r), g: level(rgb.g), b: level(rgb.b), a: clamp(rgb.alpha ?? 1, 0, 1) };
}

function mixColors([method, ...parts]: string[], context: ColorContext, depth: number): Color | undefined {
  const space = MIXING_SPACES.get(/^in\s+(\S+)/.exec(method)?.[1] ?? '');
  if (!space || parts.length !== 2) return undefined;
  const [first, second] = parts.map(words).map((items) => {
    const share = items.find((item) => item.endsWith('%'));
    const parsed = parseColor(items.filter((item) => item !== share).join(' '), context, depth);
    const color = parsed === 'currentcolor' ? context.currentColor : parsed;
    return { color: color && formatColor(color), share: share === undefined ? undefined : parseFraction(share) };
  });
  const firstShare = first.share ?? 1 - (second.share ?? 0.5);
  const total = firstShare + (second.share ?? 1 - firstShare);
  if (!first.color || !second.color || !(total > 0)) return undefined;
  const mixed = fromLibrary(
    culori.interpolateWithPremultipliedAlpha([first.color, second.color], space)(1 - firstShare / total),
  );
  return mixed && { ...mixed, a: mixed.a * Math.min(1, total) };
}

export function resolveColor(color: CssColor, currentColor: Color): Color {
  return color === 'currentcolor' ? currentColor : color;
}
