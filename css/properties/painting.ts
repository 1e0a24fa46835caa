import { BLACK, type Color, TRANSPARENT } from '../../core/color.js';
import type { CssColor } from '../values/color.js';
import { formatLength, type Length, ZERO_LENGTH } from '../values/numeric.js';
import { listItems, parseEach, words } from '../values/syntax.js';
import {
  alpha,
  anyText,
  CSS_ONLY,
  color,
  inherited,
  keywords,
  length,
  nonNegativeLength,
  nullable,
  number,
  orKeywords,
  reset,
  type Shorthand,
  url,
  type ValueType,
  where,
} from './property.js';

export interface PaintReference {
  readonly url: string;
  /** Used when the reference leads to no paint server. */
  readonly fallback: CssColor | 'none' | undefined;
}

export type CssPaint = CssColor | 'none' | 'context-fill' | 'context-stroke' | PaintReference;

const fallback = orKeywords(color, 'none');
const plainPaint = orKeywords(color, 'none', 'context-fill', 'context-stroke');

export const isPaintReference = (paint: CssPaint): paint is PaintReference =>
  typeof paint === 'object' && 'url' in paint;

const paint: ValueType<CssPaint> = {
  interpolation: 'paint',
  parse(text, context) {
    if (!/^url\(/i.test(text)) return plainPaint.parse(text, context);
    const [first, ...rest] = words(text);
    const target = url.parse(first, context);
    const otherwise = rest.length > 0 ? fallback.parse(rest.join(' '), context) : undefined;
    return target === undefined || (rest.length > 0 && !otherwise) ? undefined : { url: target, fallback: otherwise };
  },
  format(value) {
    if (!isPaintReference(value)) return plainPaint.format(value);
    return url.format(value.url) + (value.fallback ? ` ${fallback.format(value.fallback)}` : '');
  },
};

const ownColor: ValueType<Color> = {
  ...color,
  parse(text, context) {
    const value = color.parse(text, context);
    return value === 'currentcolor' ? (context.inherited as Color) : value;
  },
};

const dashes: ValueType<readonly Length[]> = {
  interpolation: 'length-list',
  parse: (text, context) =>
    text.toLowerCase() === 'none' ? [] : parseEach(listItems(text), (item) => nonNegativeLength.parse(item, context)),
  format: (lengths) => lengths.map(formatLength).join(', ') || 'none',
};

const PAINT_STEPS = ['fill', 'stroke', 'markers'] as const;

const paintOrder: ValueType<readonly (typeof PAINT_STEPS)[number][]> = {
  interpolation: 'discrete',
  parse(text, context) {
    if (text.toLowerCase() === 'normal') return PAINT_STEPS;
    const steps = parseEach(words(text), (word) => keywords(...PAINT_STEPS).parse(word, context));
    return steps && new Set(steps).size === steps.length ? [...new Set([...steps, ...PAINT_STEPS])] : undefined;
  },
  format: (steps) => (steps === PAINT_STEPS ? 'normal' : steps.join(' ')),
};

const fillRule = keywords('nonzero', 'evenodd');

export const PAINTING_PROPERTIES = {
  color: inherited(ownColor, BLACK),
  colorScheme: inherited(anyText, 'normal', CSS_ONLY),
  backgroundColor: reset(color, TRANSPARENT, CSS_ONLY),
  fill: inherited(paint, BLACK),
  fillOpacity: inherited(alpha, 1),
  fillRule: inherited(fillRule, 'nonzero'),
  clipRule: inherited(fillRule, 'nonzero'),
  stroke: inherited(paint, 'none'),
  strokeOpacity: inherited(alpha, 1),
  strokeWidth: inherited(nonNegativeLength, { px: 1, percent: 0 }),
  strokeLinecap: inherited(keywords('butt', 'round', 'square'), 'butt'),
  strokeLinejoin: inherited(keywords('miter', 'miter-clip', 'round', 'bevel'), 'miter'),
  strokeMiterlimit: inherited(
    where(number, (limit) => limit >= 1),
    4,
  ),
  strokeDasharray: inherited(dashes, []),
  strokeDashoffset: inherited(length, ZERO_LENGTH),
  paintOrder: inherited(paintOrder, PAINT_STEPS),
  vectorEffect: reset(keywords('none', 'non-scaling-stroke'), 'none'),
  markerStart: inherited(nullable(url), null),
  markerMid: inherited(nullable(url), null),
  markerEnd: inherited(nullable(url), null),
  stopColor: reset(color, BLACK),
  stopOpacity: reset(alpha, 1),
  colorInterpolation: inherited(keywords('auto', 'srgb', 'linearrgb'), 'srgb'),
  shapeRendering: inherited(keywords('auto', 'optimizespeed', 'crispedges', 'geometricprecision'), 'auto'),
  imageRendering: inherited(
    keywords(
      'auto',
      'optimizespeed',
      'optimizequality',
      'smooth',
      'high-quality',
      'crisp-edges',
      'pixelated',
      '-webkit-optimize-contrast',
    ),
    'auto',
  ),
};

export const PAINTING_SHORTHANDS: Record<string, Shorthand> = {
  marker: {
    longhands: ['marker-start', 'marker-mid', 'marker-end'],
    expand: (text) => ({ 'marker-start': text, 'marker-mid': text, 'marker-end': text }),
  },
};
