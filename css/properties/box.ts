// The size, place and edges of a CSS box.
import { formatFilters, parseFilters } from '../values/filter.js';
import { type Length, parseNumber, ZERO_LENGTH } from '../values/numeric.js';
import { fourSides } from '../values/position.js';
import { formatShadows, parseShadows, type Shadow } from '../values/shadow.js';
import { splitTopLevel, words } from '../values/syntax.js';
import { anyOrder, around, integer, isNumeric, own, pair } from './box-types.js';
import {
  anyText,
  color,
  keywords,
  length,
  nonNegativeLength,
  nullable,
  orKeywords,
  type Property,
  type Shorthand,
  type ValueType,
} from './property.js';

const SIDES = ['Top', 'Right', 'Bottom', 'Left'] as const;
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
const LINE_STYLES = [
  'none',
  'hidden',
  'solid',
  'dashed',
  'dotted',
  'double',
  'groove',
  'ridge',
  'inset',
  'outset',
] as const;
const LINE_WIDTHS = new Map(Object.entries({ thin: '1', medium: '3', thick: '5' }));
const MEDIUM: Length = { px: 3, percent: 0 };

function forSides<Prefix extends string, Suffix extends string, T>(
  prefix: Prefix,
  suffix: Suffix,
  property: Property<T>,
) {
  const rows = SIDES.map((side) => [`${prefix}${side}${suffix}`, property]);
  return Object.fromEntries(rows) as Record<`${Prefix}${(typeof SIDES)[number]}${Suffix}`, Property<T>>;
}

/** Unlike SVG's properties, those of boxes want a unit on all but zero. */
function withUnit<T>(type: ValueType<T>): ValueType<T> {
  return { ...type, parse: (text, context) => (Number(text) ? undefined : type.parse(text, context)) };
}

export const boxLength = withUnit(length);
export const boxSize = withUnit(nonNegativeLength);

/** A horizontal length, with a vertical one beside it. */
export type LengthPair = Length & { readonly vertical: Length };
export const ZERO_PAIR: LengthPair = { ...ZERO_LENGTH, vertical: ZERO_LENGTH };

const sizes = pair(boxSize);
export const lengthPair: ValueType<LengthPair> = {
  interpolation: 'length',
  parse(text, context) {
    const value = sizes.parse(text, context);
    return value && { ...value.x, vertical: value.y };
  },
  format: (value) => sizes.format({ x: value, y: value.vertical }),
};

export const lineWidth: ValueType<Length> = {
  ...boxSize,
  parse: (text, context) =>
    boxSize.parse(LINE_WIDTHS.has(text.toLowerCase()) ? `${LINE_WIDTHS.get(text.toLowerCase())}px` : text, context),
};

const SIZE_KEYWORDS = ['auto', 'min-content', 'max-content', 'fit-content', 'stretch'] as const;

/** A width or a height. */
export function sizeOr(type: ValueType<Length>): ValueType<Length | (typeof SIZE_KEYWORDS)[number]> {
  const size = orKeywords(type, ...SIZE_KEYWORDS);
  const unprefixed = (text: string): string => text.slice('-webkit-'.length).replace('fill-available', 'stretch');
  return {
    ...size,
    parse: (text, context) => size.parse(text.startsWith('-webkit-') ? unprefixed(text) : text, context),
  };
}

export function shadows(ofBox: boolean): ValueType<readonly Shadow[]> {
  return {
    interpolation: 'length-list',
    parse: (text, context) => parseShadows(text, context, ofBox),
    format: (value) => formatShadows(value, ofBox),
  };
}

/** With `auto`, a picture's own ratio comes first. */
const aspectRatio: ValueType<{ readonly ratio: number; readonly isAuto: boolean }> = {
  interpolation: 'number',
  parse(text) {
    const [across, down = 1] = text.replace(/auto/i, '').split('/').map(parseNumber);
    const ratio = (across ?? Number.NaN) / down;
    return across === undefined ? undefined : { ratio: ratio < Infinity ? ratio : 0, isAuto: /auto/i.test(text) };
  },
  format: ({ ratio, isAuto }) => `${isAuto ? 'auto ' : ''}${ratio} / 1`,
};

const offset = own(orKeywords(boxLength, 'auto'), 'auto');
const sizeLimit = own(nullable(sizeOr(boxSize)), null);
const radius = own(lengthPair, ZERO_PAIR);
const overflow = own(keywords('visible', 'hidden', 'scroll', 'auto', 'clip', 'overlay'), 'visible');

export const BOX_PROPERTIES = {
  ...forSides('margin', '', own(orKeywords(boxLength, 'auto'), ZERO_LENGTH)),
  ...forSides('padding', '', own(boxSize, ZERO_LENGTH)),
  ...forSides('border', 'Width', own(lineWidth, MEDIUM)),
  ...forSides('border', 'Style', own(keywords(...LINE_STYLES), 'none')),
  ...forSides('border', 'Color', own(color, 'currentcolor')),
  borderTopLeftRadius: radius,
  borderTopRightRadius: radius,
  borderBottomRightRadius: radius,
  borderBottomLeftRadius: radius,
  boxSizing: own(keywords('content-box', 'border-box'), 'content-box'),
  minWidth: sizeLimit,
  maxWidth: sizeLimit,
  minHeight: sizeLimit,
  maxHeight: sizeLimit,
  aspectRatio: own(nullable(aspectRatio, 'auto'), null),
  position: own(keywords('static', 'relative', 'absolute', 'fixed', 'sticky'), 'static'),
  top: offset,
  right: offset,
  bottom: offset,
  left: offset,
  zIndex: own(nullable(integer, 'auto'), null),
  float: own(keywords('none', 'left', 'right', 'inline-start', 'inline-end'), 'none'),
  clear: own(keywords('none', 'left', 'right', 'both', 'inline-start', 'inline-end'), 'none'),
  overflowX: overflow,
  overflowY: overflow,
  outlineWidth: own(lineWidth, MEDIUM),
  outlineStyle: own(keywords(...LINE_STYLES, 'auto'), 'none'),
  outlineColor: own(color, 'currentcolor'),
  outlineOffset: own(boxLength, ZERO_LENGTH),
  boxShadow: own(shadows(true), []),
  backdropFilter: own(nullable({ interpolation: 'filter', parse: parseFilters, format: formatFilters }), null),
  boxDecorationBreak: own(keywords('slice', 'clone'), 'slice'),
  willChange: own(anyText, 'auto'),
  backfaceVisibility: own(keywords('visible', 'hidden'), 'visible'),
  appearance: own({ ...keywords('none', 'auto'), parse: (text) => (text === 'none' ? text : 'auto') }, 'none'),
};

const LINE_PARTS = ['width', 'style', 'color'];

function linePartOf(word: string): number {
  if (LINE_WIDTHS.has(word) || isNumeric(word)) return 0;
  return word === 'auto' || LINE_STYLES.some((style) => style === word) ? 1 : 2;
}

/** The same width, style and colour for some borders, or for the outline. */
function lines(...names: string[]): Shorthand {
  const one = anyOrder(LINE_PARTS, linePartOf);
  return {
    longhands: names.flatMap((name) => LINE_PARTS.map((part) => `${name}-${part}`)),
    expand(text) {
      const parts = one.expand(text);
      return (
        parts && Object.fromEntries(names.flatMap((name) => LINE_PARTS.map((part) => [`${name}-${part}`, parts[part]])))
      );
    },
  };
}

/** The shorthands for some sides, under a name such as `-inline`. */
function edgeShorthands(suffix: string, sides: string[]): [string, Shorthand][] {
  return [
    [`margin${suffix}`, around(sides.map((side) => `margin-${side}`))],
    [`padding${suffix}`, around(sides.map((side) => `padding-${side}`))],
    [`inset${suffix}`, around(sides)],
    [`border${suffix}`, lines(...sides.map((side) => `border-${side}`))],
    ...LINE_PARTS.map((part): [string, Shorthand] => [
      `border${suffix}-${part}`,
      around(sides.map((side) => `border-${side}-${part}`)),
    ]),
  ];
}

/** As they map for text from left to right. https://drafts.csswg.org/css-logical/ */
const LOGICAL_SHORTHANDS: [string, Shorthand][] = [
  ...Object.entries({ block: ['top', 'bottom'], inline: ['left', 'right'] }).flatMap(([axis, [start, end]]) => [
    ...edgeShorthands(`-${axis}`, [start, end]),
    ...edgeShorthands(`-${axis}-start`, [start]),
    ...edgeShorthands(`-${axis}-end`, [end]),
  ]),
  ...['start-start', 'start-end', 'end-end', 'end-start'].map((name, corner): [string, Shorthand] => [
    `border-${name}-radius`,
    around([`border-${CORNERS[corner]}-radius`]),
  ]),
];

const sides = SIDES.map((side) => side.toLowerCase());
const radii = CORNERS.map((corner) => `border-${corner}-radius`);

export const BOX_SHORTHANDS: Record<string, Shorthand> = {
  ...Object.fromEntries([
    ...edgeShorthands('', sides),
    ...sides.map((side) => [`border-${side}`, lines(`border-${side}`)]),
    ...LOGICAL_SHORTHANDS.map(([name, shorthand]) => [name, { ...shorthand, isLogical: true }]),
    ...['', 'min-', 'max-'].flatMap((limit) => [
      [`${limit}inline-size`, around([`${limit}width`])],
      [`${limit}block-size`, around([`${limit}height`])],
    ]),
  ]),
  outline: lines('outline'),
  overflow: around(['overflow-x', 'overflow-y']),
  'overflow-inline': around(['overflow-x']),
  'overflow-block': around(['overflow-y']),
  'border-radius': {
    longhands: radii,
    expand(text) {
      const halves = splitTopLevel(text, '/').map((half) => fourSides(words(half)));
      const [across, down] = [halves[0], halves.at(-1)];
      return across && down && Object.fromEntries(radii.map((name, at) => [name, `${across[at]} ${down[at]}`]));
    },
  },
};
