// What a box generates, and how it shows its lines.
import { ZERO_LENGTH } from '../values/numeric.js';
import { parseEach, parseFunction, splitTopLevel, unquote, words } from '../values/syntax.js';
import { image } from './background.js';
import { boxLength, lengthPair, lineWidth, shadows, ZERO_PAIR } from './box.js';
import { anyOrder, around, handedDown, integer, isNumeric, own } from './box-types.js';
import {
  anyText,
  color,
  keywords,
  length,
  nullable,
  number,
  orKeywords,
  type Shorthand,
  type ValueType,
  where,
} from './property.js';

/** A string has no name; a keyword has no arguments. https://drafts.csswg.org/css-content/#content-property */
export interface ContentItem {
  readonly name: string;
  readonly values: readonly string[];
}

const STRING = /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/gs;

const content: ValueType<readonly ContentItem[]> = {
  interpolation: 'discrete',
  // What follows a slash is for speech.
  parse: (text) =>
    parseEach(words(splitTopLevel(text, '/')[0].replace(STRING, ' $1 ')), (word): ContentItem | undefined => {
      if (/^["']/.test(word)) return { name: '', values: [unquote(word)] };
      if (/^(no-)?(open|close)-quote$/.test(word)) return { name: word, values: [] };
      const call = parseFunction(word);
      if (!call || !/^(attr|counters?|url)$/.test(call.name)) return undefined;
      return {
        name: call.name,
        values: (call.name === 'url' ? [call.body] : splitTopLevel(call.body, ',')).map(unquote),
      };
    }),
  format: (items) =>
    items
      .map(({ name, values }) => {
        const list = values.map((value) => JSON.stringify(value)).join(', ');
        return name && list ? `${name}(${list})` : name || list;
      })
      .join(' '),
};

function counters(byDefault: number): ValueType<readonly (readonly [string, number])[]> {
  return {
    interpolation: 'discrete',
    parse: (text) =>
      text === 'none'
        ? []
        : parseEach(text.split(/\s+(?!\s|[+-]?\d)/), (item) => {
            const [, name, value] = /^(-?[a-z_][\w-]*)(?:\s+([+-]?\d{1,9}))?$/i.exec(item) ?? [];
            return name ? ([name, value ? Number(value) : byDefault] as const) : undefined;
          }),
    format: (value) => value.flat().join(' ') || 'none',
  };
}

const quotes: ValueType<readonly string[]> = {
  interpolation: 'discrete',
  parse: (text) => (text === 'none' ? [] : text.match(STRING)?.map(unquote)),
  format: (marks) => marks.map((mark) => JSON.stringify(mark)).join(' ') || 'none',
};

const positive = where(integer, (value) => value > 0);

export const BOX_CONTENT_PROPERTIES = {
  content: own(orKeywords(content, 'normal', 'none'), 'normal'),
  counterReset: own(counters(0), []),
  counterIncrement: own(counters(1), []),
  counterSet: own(counters(0), []),
  verticalAlign: own(
    orKeywords(length, 'baseline', 'sub', 'super', 'top', 'middle', 'bottom', 'text-top', 'text-bottom'),
    'baseline',
  ),
  textOverflow: own(keywords('clip', 'ellipsis'), 'clip'),
  WebkitLineClamp: own(nullable(positive), null),
  quotes: handedDown(nullable(quotes, 'auto'), null),
  /** The name of a counter style, or a string in its quotes. */
  listStyleType: handedDown(anyText, 'disc'),
  listStylePosition: handedDown(keywords('outside', 'inside'), 'outside'),
  listStyleImage: handedDown(nullable(image), null),
  borderCollapse: handedDown(keywords('separate', 'collapse'), 'separate'),
  borderSpacing: handedDown(lengthPair, ZERO_PAIR),
  captionSide: handedDown(keywords('top', 'bottom'), 'top'),
  emptyCells: handedDown(keywords('show', 'hide'), 'show'),
  textAlignLast: handedDown(keywords('auto', 'start', 'end', 'left', 'right', 'center', 'justify'), 'auto'),
  textWrapStyle: handedDown(keywords('auto', 'balance', 'pretty', 'stable'), 'auto'),
  tabSize: handedDown(number, 8),
  textShadow: handedDown(shadows(false), []),
  textUnderlineOffset: handedDown(nullable(boxLength, 'auto'), null),
  textDecorationSkipInk: handedDown(keywords('auto', 'none', 'all'), 'auto'),
  WebkitTextFillColor: handedDown(color, 'currentcolor'),
  WebkitTextStrokeColor: handedDown(color, 'currentcolor'),
  WebkitTextStrokeWidth: handedDown(lineWidth, ZERO_LENGTH),
  accentColor: handedDown(nullable(color, 'auto'), null),
  mathStyle: handedDown(keywords('normal', 'compact'), 'normal'),
};

export const BOX_CONTENT_SHORTHANDS: Record<string, Shorthand> = {
  'list-style': {
    longhands: ['list-style-type', 'list-style-position', 'list-style-image'],
    expand(text) {
      const given = words(text);
      const place = given.find((word) => /^(in|out)side$/i.test(word));
      const picture = given.find((word) => /^[\w-]+\(/.test(word));
      const rest = given.filter((word) => word !== place && word !== picture);
      const type = rest.find((word) => word !== 'none') ?? rest[0];
      return { 'list-style-type': type, 'list-style-position': place, 'list-style-image': picture };
    },
  },
  'text-wrap': anyOrder(['text-wrap-style', 'text-wrap-mode'], (word) => Number(word.endsWith('wrap'))),
  '-webkit-text-stroke': anyOrder(['-webkit-text-stroke-color', '-webkit-text-stroke-width'], (word) =>
    Number(isNumeric(word) || /^(thin|medium|thick)$/.test(word)),
  ),
  '-webkit-box-decoration-break': around(['box-decoration-break']),
  '-webkit-appearance': around(['appearance']),
};
