import { type Length, parseAngle, parseNumber, parsePixels, ZERO_LENGTH } from '../values/numeric.js';
import { formatNumber, words } from '../values/syntax.js';
import {
  anyText,
  CSS_ONLY,
  color,
  inherited,
  keywords,
  length,
  nonNegativeLength,
  nullable,
  orKeywords,
  reset,
  type Shorthand,
  type ValueType,
} from './property.js';
import { keywordSet } from './text-font.js';

/** A multiple of the font size, which is inherited as such, or pixels. */
export type LineHeight = 'normal' | number | Length;

const lineHeight: ValueType<LineHeight> = {
  interpolation: 'length',
  parse(text, context) {
    if (text.toLowerCase() === 'normal') return 'normal';
    const factor = parseNumber(text);
    const px = parsePixels(text, context, context.fontSize);
    return px === undefined || px < 0 ? undefined : (factor ?? { px, percent: 0 });
  },
  format: (value) =>
    typeof value === 'object' ? length.format(value) : typeof value === 'number' ? formatNumber(value) : value,
};

/** Keywords, some of which have older names. */
function withAliases<K extends string>(type: ValueType<K>, aliases: Record<string, NoInfer<K>>): ValueType<K> {
  const known = new Map(Object.entries(aliases));
  return { ...type, parse: (text, context) => known.get(text.toLowerCase()) ?? type.parse(text, context) };
}

const spacing: ValueType<Length> = {
  ...length,
  parse(text, context) {
    if (text.toLowerCase() === 'normal') return ZERO_LENGTH;
    // A percentage is of the viewport in SVG's attribute, and of the font size in CSS.
    if (context.fromAttribute) return length.parse(text, context);
    const px = parsePixels(text, context, context.fontSize);
    return px === undefined ? undefined : { px, percent: 0 };
  },
};

const quarterTurns: ValueType<number> = {
  interpolation: 'discrete',
  parse(text) {
    const angle = parseAngle(text);
    return angle === undefined ? undefined : (Math.round(angle / 90) & 3) * 90;
  },
  format: (angle) => `${angle}deg`,
};

const BASELINES = [
  'auto',
  'alphabetic',
  'ideographic',
  'middle',
  'central',
  'mathematical',
  'hanging',
  'text-before-edge',
  'text-after-edge',
] as const;
const EDGES = { 'text-top': 'text-before-edge', 'text-bottom': 'text-after-edge' } as const;
const baseline = withAliases(keywords(...BASELINES, 'baseline', 'before-edge', 'after-edge'), EDGES);
const ownBaseline = withAliases(keywords(...BASELINES), { ...EDGES, 'use-script': 'auto' });
const dominantBaseline: typeof ownBaseline = {
  ...ownBaseline,
  parse: (text, context) =>
    ownBaseline.parse(/^(no-change|reset-size)$/.test(text) ? String(context.inherited) : text, context),
};

const alignments = withAliases(keywords('start', 'end', 'left', 'right', 'center', 'justify', '-webkit-center'), {
  '-webkit-left': 'left',
  '-webkit-right': 'right',
});
const textAlign: typeof alignments = {
  ...alignments,
  parse(text, context) {
    // A table is centred by `center`, but its text is not.
    if (text === '-internal-table')
      return alignments.parse(String(context.inherited).replace('-webkit-center', 'start'), context);
    // A table's heading is centred unless something around it is aligned.
    const around = text === '-internal-center' && context.inherited === 'start' ? 'center' : String(context.inherited);
    return alignments.parse(text === '-internal-center' || text === 'match-parent' ? around : text, context);
  },
};

/** A keyword sizes only a CSS box, which reads it as `width`. */
const lineLength = nullable(nonNegativeLength, 'auto');
const inlineSize: typeof lineLength = {
  ...lineLength,
  parse: (text, context) => (/^[a-z-]+$/i.test(text) ? null : lineLength.parse(text, context)),
};

const LINES = ['underline', 'overline', 'line-through', 'blink'] as const;
const LINE_STYLES = ['solid', 'double', 'dotted', 'dashed', 'wavy'] as const;
const decorationLines = keywordSet('none', ...LINES);

export const TEXT_PROPERTIES = {
  lineHeight: inherited(lineHeight, 'normal', CSS_ONLY),
  letterSpacing: inherited(spacing, ZERO_LENGTH),
  wordSpacing: inherited(spacing, ZERO_LENGTH),
  kerning: inherited(nullable(length, 'auto'), null),
  textAnchor: inherited(keywords('start', 'middle', 'end'), 'start'),
  textAlign: inherited(textAlign, 'start', CSS_ONLY),
  textIndent: inherited(length, ZERO_LENGTH, CSS_ONLY),
  textTransform: inherited(keywords('none', 'uppercase', 'lowercase', 'capitalize'), 'none', CSS_ONLY),
  textRendering: inherited(keywords('auto', 'optimizespeed', 'optimizelegibility', 'geometricprecision'), 'auto'),
  direction: inherited(keywords('ltr', 'rtl'), 'ltr'),
  unicodeBidi: reset(
    keywords('normal', 'embed', 'isolate', 'bidi-override', 'isolate-override', 'plaintext'),
    'normal',
  ),
  writingMode: inherited(
    withAliases(keywords('horizontal-tb', 'vertical-rl', 'vertical-lr'), {
      lr: 'horizontal-tb',
      'lr-tb': 'horizontal-tb',
      rl: 'horizontal-tb',
      'rl-tb': 'horizontal-tb',
      tb: 'vertical-rl',
      'tb-rl': 'vertical-rl',
    }),
    'horizontal-tb',
  ),
  textOrientation: inherited(keywords('mixed', 'upright', 'sideways'), 'mixed', CSS_ONLY),
  glyphOrientationVertical: inherited(nullable(quarterTurns, 'auto'), null),
  glyphOrientationHorizontal: inherited(quarterTurns, 0),
  dominantBaseline: inherited(dominantBaseline, 'auto'),
  alignmentBaseline: reset(baseline, 'auto'),
  baselineShift: reset(orKeywords(length, 'baseline', 'sub', 'super'), 'baseline'),
  textDecorationLine: reset(decorationLines, [], CSS_ONLY),
  /** The lines of the element and all its ancestors, which `computeStyle` gathers. */
  textDecorationsInEffect: inherited(decorationLines, [], CSS_ONLY),
  textDecorationStyle: reset(keywords(...LINE_STYLES), 'solid', CSS_ONLY),
  textDecorationColor: reset(color, 'currentcolor', CSS_ONLY),
  textDecorationThickness: reset(orKeywords(nonNegativeLength, 'auto', 'from-font'), 'auto', CSS_ONLY),
  whiteSpaceCollapse: inherited(
    keywords('collapse', 'preserve', 'preserve-breaks', 'preserve-spaces', 'break-spaces'),
    'collapse',
    CSS_ONLY,
  ),
  textWrapMode: inherited(keywords('wrap', 'nowrap'), 'wrap', CSS_ONLY),
  overflowWrap: inherited(keywords('normal', 'break-word', 'anywhere'), 'normal', CSS_ONLY),
  wordBreak: inherited(keywords('normal', 'break-all', 'keep-all', 'break-word'), 'normal', CSS_ONLY),
  inlineSize: reset(inlineSize, null),
  shapeInside: reset(nullable(anyText), null),
};

const WHITE_SPACE = new Map(
  Object.entries({
    normal: ['collapse', 'wrap'],
    nowrap: ['collapse', 'nowrap'],
    pre: ['preserve', 'nowrap'],
    'pre-wrap': ['preserve', 'wrap'],
    'pre-line': ['preserve-breaks', 'wrap'],
    'break-spaces': ['break-spaces', 'wrap'],
  }),
);

const isAmong = (names: readonly string[], word: string): boolean => names.includes(word.toLowerCase());

export const TEXT_SHORTHANDS: Record<string, Shorthand> = {
  'white-space': {
    longhands: ['white-space-collapse', 'text-wrap-mode'],
    expand(text) {
      const parts = WHITE_SPACE.get(text.toLowerCase());
      return parts && { 'white-space-collapse': parts[0], 'text-wrap-mode': parts[1] };
    },
  },
  'xml:space': {
    longhands: ['white-space-collapse'],
    expand: (text) => ({ 'white-space-collapse': text === 'preserve' ? 'preserve-spaces' : 'collapse' }),
  },
  'word-wrap': { longhands: ['overflow-wrap'], expand: (text) => ({ 'overflow-wrap': text }) },
  'text-decoration': {
    longhands: ['line', 'style', 'color', 'thickness'].map((part) => `text-decoration-${part}`),
    expand(text) {
      const parts: Record<string, string> = {};
      for (const word of words(text)) {
        const isSize = /^([\d.]|auto$|from-font$)/.test(word);
        const part = isAmong([...LINES, 'none'], word)
          ? 'line'
          : isAmong(LINE_STYLES, word)
            ? 'style'
            : isSize
              ? 'thickness'
              : 'color';
        const name = `text-decoration-${part}`;
        if (word.includes(',') && !word.includes('(')) return undefined;
        parts[name] = parts[name] ? `${parts[name]} ${word}` : word;
      }
      return parts;
    },
  },
};
