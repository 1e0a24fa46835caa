import { WIDTH_CLASSES } from '../../text/fonts/face-description.js';
import type { FamilyName } from '../../text/matching/font-set.js';
import { DEFAULT_UNITS, parseAngle, parseFraction, parseNumber, parsePixels } from '../values/numeric.js';
import { formatNumber, parseEach, splitTopLevel, unquote, words } from '../values/syntax.js';
import {
  anyText,
  CSS_ONLY,
  inherited,
  keywords,
  nullable,
  number,
  type Shorthand,
  type ValueType,
  where,
} from './property.js';
import { VARIANT_FEATURES } from './text-font-variants.js';

const NAMED_SIZES = new Map(
  Object.entries({
    'xx-small': 9,
    'x-small': 10,
    small: 13,
    medium: 16,
    large: 18,
    'x-large': 24,
    'xx-large': 32,
    'xxx-large': 48,
  }),
);

const fontSize: ValueType<number> = {
  interpolation: 'length',
  parse(text, context) {
    const name = text.toLowerCase();
    if (name === 'larger' || name === 'smaller') return context.fontSize * (name === 'larger' ? 1.2 : 1 / 1.2);
    const size = NAMED_SIZES.get(name) ?? parsePixels(text, context, context.fontSize);
    return size !== undefined && size >= 0 ? size : undefined;
  },
  format: (size) => `${formatNumber(size)}px`,
};

const STRETCH_NAMES = [
  'ultra-condensed',
  'extra-condensed',
  'condensed',
  'semi-condensed',
  'normal',
  'semi-expanded',
  'expanded',
  'extra-expanded',
  'ultra-expanded',
];

export function parseFamilies(text: string): FamilyName[] | undefined {
  // A trailing comma is invalid, but common, and its meaning is plain.
  const families = splitTopLevel(text, ',')
    .filter(Boolean)
    .map((item) => {
      const quoted = /^["']/.test(item);
      return { name: unquote(quoted ? item : item.replace(/\s+/g, ' ')), quoted };
    });
  return families.length > 0 ? families : undefined;
}

export function parseWeight(text: string): number | undefined {
  const name = text.toLowerCase();
  const weight = name === 'normal' ? 400 : name === 'bold' ? 700 : parseNumber(text);
  return weight !== undefined && weight >= 1 && weight <= 1000 ? weight : undefined;
}

export function parseStretch(text: string): number | undefined {
  const share = text.endsWith('%') ? parseFraction(text) : undefined;
  return share !== undefined && share >= 0 ? share * 100 : WIDTH_CLASSES[STRETCH_NAMES.indexOf(text.toLowerCase())];
}

export type FontStyle = 'normal' | 'italic' | 'oblique' | `oblique ${number}deg`;

export function parseSlant(text: string): FontStyle | undefined {
  const [name, given, ...rest] = words(text.toLowerCase());
  if (given === undefined) return name === 'normal' || name === 'italic' || name === 'oblique' ? name : undefined;
  const angle = name === 'oblique' && rest.length === 0 ? parseAngle(given) : undefined;
  if (angle === undefined || Math.abs(angle) > 90) return undefined;
  return angle === 0 ? 'normal' : `oblique ${Number(formatNumber(angle))}deg`;
}

const fontStyle: ValueType<FontStyle> = { interpolation: 'discrete', parse: parseSlant, format: (style) => style };

const fontFamily: ValueType<readonly FamilyName[]> = {
  interpolation: 'discrete',
  parse: parseFamilies,
  format: (families) => families.map(({ name, quoted }) => (quoted ? JSON.stringify(name) : name)).join(', '),
};

const fontWeight: ValueType<number> = {
  ...number,
  parse(text, context) {
    const parent = context.inherited as number;
    if (/^bolder$/i.test(text)) return parent < 350 ? 400 : parent < 550 ? 700 : Math.max(parent, 900);
    if (/^lighter$/i.test(text)) return parent < 550 ? Math.min(parent, 100) : parent < 750 ? 400 : 700;
    return parseWeight(text);
  },
};

const fontStretch: ValueType<number> = {
  interpolation: 'length',
  parse(text, context) {
    const parent = context.inherited as number;
    if (text === 'narrower') return WIDTH_CLASSES.findLast((width) => width < parent) ?? parent;
    if (text === 'wider') return WIDTH_CLASSES.find((width) => width > parent) ?? parent;
    return parseStretch(text);
  },
  format: (percent) => `${formatNumber(percent)}%`,
};

const VARIANT_LONGHANDS = Object.keys(VARIANT_FEATURES);

/** Any of some keywords, or the one that stands for none of them. */
export function keywordSet<const K extends string>(empty: string, ...names: K[]): ValueType<readonly K[]> {
  const one = keywords(...names);
  return {
    interpolation: 'discrete',
    parse: (text, context) =>
      text.toLowerCase() === empty ? [] : parseEach(words(text), (word) => one.parse(word, context)),
    format: (values) => values.join(' ') || empty,
  };
}

const variant = (name: string) => inherited(keywordSet('normal', ...Object.keys(VARIANT_FEATURES[name])), [], CSS_ONLY);

/** A list such as `"liga" off, "ss01"`. */
const tagSettings: ValueType<readonly (readonly [string, number])[]> = {
  interpolation: 'discrete',
  parse(text) {
    if (text.toLowerCase() === 'normal') return [];
    return parseEach(splitTopLevel(text, ','), (item) => {
      const [, , tag, given] = /^(["'])([\w ]{4})\1\s*(.*)$/.exec(item) ?? [];
      const value = given === '' || given === 'on' ? 1 : given === 'off' ? 0 : parseNumber(given ?? '');
      return value === undefined ? undefined : ([tag, value] as const);
    });
  },
  format: (settings) => settings.map(([tag, value]) => `"${tag}" ${formatNumber(value)}`).join(', ') || 'normal',
};

const sizeAdjust: ValueType<number> = where(number, (ratio) => ratio >= 0);

export const FONT_PROPERTIES = {
  /** Which default size the font size goes back to, if to any: see `adjustForMonospace`. */
  InternalFontBasis: inherited(
    { ...keywords('standard', 'fixed', 'length'), interpolation: 'none' },
    'standard',
    CSS_ONLY,
  ),
  fontSize: inherited(fontSize, 16),
  fontFamily: inherited(fontFamily, [{ name: 'serif', quoted: false }]),
  fontWeight: inherited(fontWeight, 400),
  fontStretch: inherited(fontStretch, 100),
  fontStyle: inherited(fontStyle, 'normal'),
  fontSizeAdjust: inherited(nullable(sizeAdjust), null),
  fontKerning: inherited(keywords('auto', 'normal', 'none'), 'auto', CSS_ONLY),
  fontOpticalSizing: inherited(keywords('auto', 'none'), 'auto', CSS_ONLY),
  fontSynthesis: inherited(
    keywordSet('none', 'weight', 'style', 'small-caps', 'position'),
    ['weight', 'style', 'small-caps'],
    CSS_ONLY,
  ),
  fontVariantCaps: variant('font-variant-caps'),
  fontVariantLigatures: variant('font-variant-ligatures'),
  fontVariantNumeric: variant('font-variant-numeric'),
  fontVariantEastAsian: variant('font-variant-east-asian'),
  fontVariantPosition: variant('font-variant-position'),
  fontFeatureSettings: inherited(tagSettings, [], CSS_ONLY),
  fontVariationSettings: inherited(tagSettings, [], CSS_ONLY),
  /** The language of the text. It comes from `lang` and `xml:lang`. */
  locale: inherited(anyText, 'auto', CSS_ONLY),
};

const SYSTEM_FONTS = /^(caption|icon|menu|message-box|small-caption|status-bar)$/i;

function expandFont(text: string): Record<string, string> | undefined {
  if (SYSTEM_FONTS.test(text)) return { 'font-family': 'system-ui' };
  const parts: Record<string, string> = {};
  const items = words(text.replace(/\s*\/\s*/, '/'));
  for (const [index, item] of items.entries()) {
    const name = item.toLowerCase();
    const [size, lineHeight] = splitTopLevel(name, '/');
    if (name === 'normal') continue;
    if (parseSlant(name)) parts['font-style'] = name;
    else if (name.endsWith('deg') && parts['font-style']) parts['font-style'] += ` ${name}`;
    else if (name === 'small-caps') parts['font-variant-caps'] = name;
    else if (STRETCH_NAMES.includes(name)) parts['font-stretch'] = name;
    else if (!parts['font-weight'] && (parseWeight(name) || name === 'bolder' || name === 'lighter'))
      parts['font-weight'] = name;
    else {
      const isSize =
        NAMED_SIZES.has(size) || /^(larger|smaller)$/.test(size) || parsePixels(size, DEFAULT_UNITS, 1) !== undefined;
      const family = items.slice(index + 1).join(' ');
      return isSize && family
        ? { ...parts, 'font-size': size, 'line-height': lineHeight, 'font-family': family }
        : undefined;
    }
  }
  return undefined;
}

const language: Shorthand = { longhands: ['locale'], expand: (text) => ({ locale: text || undefined }) };

export const FONT_SHORTHANDS: Record<string, Shorthand> = {
  font: {
    longhands: [
      ...['style', 'weight', 'stretch', 'size', 'family', 'size-adjust', 'kerning'].map((part) => `font-${part}`),
      ...['font-feature-settings', 'font-variation-settings', 'line-height', ...VARIANT_LONGHANDS],
    ],
    expand: expandFont,
  },
  'font-variant': {
    longhands: VARIANT_LONGHANDS,
    expand(text) {
      const parts: Record<string, string> = {};
      for (const word of words(text.toLowerCase())) {
        const longhand = VARIANT_LONGHANDS.find((name) => Object.hasOwn(VARIANT_FEATURES[name], word));
        if (longhand) parts[longhand] = `${parts[longhand] ?? ''} ${word}`.trim();
        else if (word !== 'normal') return undefined;
      }
      return parts;
    },
  },
  'font-width': { longhands: ['font-stretch'], expand: (text) => ({ 'font-stretch': text }) },
  lang: language,
  'xml:lang': language,
};
