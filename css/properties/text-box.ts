import { type Length, ZERO_LENGTH } from '../values/numeric.js';
import { splitTopLevel, words } from '../values/syntax.js';
import {
  CSS_ONLY,
  color,
  inherited,
  keywords,
  length,
  nonNegativeLength,
  nullable,
  number,
  orKeywords,
  type Property,
  reset,
  type Shorthand,
  type ValueType,
  where,
} from './property.js';

// The properties that lay out the HTML in a `foreignObject`.

const SIDES = ['Top', 'Right', 'Bottom', 'Left'] as const;
const CORNERS = ['top-left', 'top-right', 'bottom-right', 'bottom-left'];
const BORDER_STYLES = [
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
const BORDER_WIDTHS = new Map(Object.entries({ thin: '1', medium: '3', thick: '5' }));
const LIST_STYLES = [
  'none',
  'disc',
  'circle',
  'square',
  'decimal',
  'lower-alpha',
  'upper-alpha',
  'lower-roman',
  'upper-roman',
] as const;

const own = <T>(type: ValueType<T>, initial: NoInfer<T>): Property<T> => reset(type, initial, CSS_ONLY);

function forSides<Prefix extends string, Suffix extends string, T>(
  prefix: Prefix,
  suffix: Suffix,
  property: Property<T>,
) {
  const rows = SIDES.map((side) => [`${prefix}${side}${suffix}`, property]);
  return Object.fromEntries(rows) as Record<`${Prefix}${(typeof SIDES)[number]}${Suffix}`, Property<T>>;
}

const borderWidth: ValueType<Length> = {
  ...nonNegativeLength,
  parse: (text, context) => nonNegativeLength.parse(BORDER_WIDTHS.get(text.toLowerCase()) ?? text, context),
};

const place = keywords(
  'normal',
  'stretch',
  'start',
  'center',
  'end',
  'baseline',
  'space-between',
  'space-around',
  'space-evenly',
);
const alignment: typeof place = {
  ...place,
  parse: (text, context) =>
    place.parse(
      text
        .replace(/^(un)?safe\s+|\b(flex|self)-/g, '')
        .replace('left', 'start')
        .replace('right', 'end'),
      context,
    ),
};

const offset = own(orKeywords(length, 'auto'), 'auto');
const sizeLimit = own(
  nullable(orKeywords(nonNegativeLength, 'auto', 'min-content', 'max-content', 'fit-content')),
  null,
);
const radius = own(nonNegativeLength, ZERO_LENGTH);
const factor = where(number, (value) => value >= 0);

export const BOX_PROPERTIES = {
  ...forSides('margin', '', own(orKeywords(length, 'auto'), ZERO_LENGTH)),
  ...forSides('padding', '', own(nonNegativeLength, ZERO_LENGTH)),
  ...forSides('border', 'Width', own(borderWidth, { px: 3, percent: 0 })),
  ...forSides('border', 'Style', own(keywords(...BORDER_STYLES), 'none')),
  ...forSides('border', 'Color', own(color, 'currentcolor')),
  borderTopLeftRadius: radius,
  borderTopRightRadius: radius,
  borderBottomRightRadius: radius,
  borderBottomLeftRadius: radius,
  borderCollapse: inherited(keywords('separate', 'collapse'), 'separate', CSS_ONLY),
  borderSpacing: inherited(nonNegativeLength, ZERO_LENGTH, CSS_ONLY),
  boxSizing: own(keywords('content-box', 'border-box'), 'content-box'),
  minWidth: sizeLimit,
  maxWidth: sizeLimit,
  minHeight: sizeLimit,
  maxHeight: sizeLimit,
  position: own(keywords('static', 'relative', 'absolute', 'fixed', 'sticky'), 'static'),
  top: offset,
  right: offset,
  bottom: offset,
  left: offset,
  verticalAlign: own(
    orKeywords(length, 'baseline', 'sub', 'super', 'top', 'middle', 'bottom', 'text-top', 'text-bottom'),
    'baseline',
  ),
  flexDirection: own(keywords('row', 'row-reverse', 'column', 'column-reverse'), 'row'),
  flexWrap: own(keywords('nowrap', 'wrap'), 'nowrap'),
  flexGrow: own(factor, 0),
  flexShrink: own(factor, 1),
  flexBasis: own(orKeywords(nonNegativeLength, 'auto'), 'auto'),
  justifyContent: own(alignment, 'normal'),
  alignItems: own(alignment, 'normal'),
  alignSelf: own(orKeywords(alignment, 'auto'), 'auto'),
  rowGap: radius,
  columnGap: radius,
  listStyleType: inherited(keywords(...LIST_STYLES), 'disc', CSS_ONLY),
};

/** One to four values, which go clockwise; or one or two. */
function around(longhands: string[]): Shorthand {
  return {
    longhands,
    expand(text) {
      const given = words(splitTopLevel(text, '/')[0]);
      if (given.length > longhands.length) return undefined;
      return Object.fromEntries(longhands.map((name, index) => [name, given[index] ?? given[index - 2] ?? given[0]]));
    },
  };
}

function border(...sides: string[]): Shorthand {
  return {
    longhands: sides.flatMap((side) => ['width', 'style', 'color'].map((part) => `border-${side}-${part}`)),
    expand(text) {
      const parts: Record<string, string> = {};
      for (const word of words(text.toLowerCase())) {
        const isWidth = BORDER_WIDTHS.has(word) || /^([\d.]|calc)/.test(word);
        const part = BORDER_STYLES.some((style) => style === word) ? 'style' : isWidth ? 'width' : 'color';
        for (const side of sides) parts[`border-${side}-${part}`] = word;
      }
      return parts;
    },
  };
}

const sides = SIDES.map((side) => side.toLowerCase());

export const BOX_SHORTHANDS: Record<string, Shorthand> = {
  margin: around(sides.map((side) => `margin-${side}`)),
  padding: around(sides.map((side) => `padding-${side}`)),
  inset: around(sides),
  gap: around(['row-gap', 'column-gap']),
  border: border(...sides),
  ...Object.fromEntries(sides.map((side) => [`border-${side}`, border(side)])),
  'border-width': around(sides.map((side) => `border-${side}-width`)),
  'border-style': around(sides.map((side) => `border-${side}-style`)),
  'border-color': around(sides.map((side) => `border-${side}-color`)),
  'border-radius': around(CORNERS.map((corner) => `border-${corner}-radius`)),
  'list-style': {
    longhands: ['list-style-type'],
    expand: (text) => ({ 'list-style-type': words(text).find((word) => word !== 'outside') }),
  },
  flex: {
    longhands: ['flex-grow', 'flex-shrink', 'flex-basis'],
    expand(text) {
      if (text === 'none') return { 'flex-shrink': '0' };
      const given = words(text);
      const [grow = '1', shrink] = given.filter((word) => /^[\d.]+$/.test(word));
      return {
        'flex-grow': grow,
        'flex-shrink': shrink,
        'flex-basis': given.find((word) => /[^\d.]/.test(word)) ?? '0%',
      };
    },
  },
};
