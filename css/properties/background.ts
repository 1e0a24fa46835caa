// https://drafts.csswg.org/css-backgrounds/#backgrounds
import { BLEND_MODES } from '../../core/keywords.js';
import { formatPosition } from '../values/basic-shape.js';
import { type CssImage, formatImage, parseImage } from '../values/image.js';
import { type Length, ZERO_LENGTH } from '../values/numeric.js';
import { CENTER, fourSides, type Position, parsePosition } from '../values/position.js';
import { parseEach, splitTopLevel, words } from '../values/syntax.js';
import { boxSize } from './box.js';
import { commaList, isNumeric, own, pair } from './box-types.js';
import {
  keywords,
  length,
  nonNegativeLength,
  nullable,
  orKeywords,
  type Shorthand,
  type ValueType,
} from './property.js';

export const image: ValueType<CssImage> = { interpolation: 'discrete', parse: parseImage, format: formatImage };

export const layerSize = orKeywords(pair(orKeywords(boxSize, 'auto'), 'auto'), 'cover', 'contain');
export type LayerSize = NonNullable<ReturnType<typeof layerSize.parse>>;

const repeats = pair(keywords('repeat', 'no-repeat', 'space', 'round'));
const ONE_WAY: Record<string, string> = { 'repeat-x': 'repeat no-repeat', 'repeat-y': 'no-repeat repeat' };
export const layerRepeat: typeof repeats = {
  ...repeats,
  parse: (text, context) => repeats.parse(Object.hasOwn(ONE_WAY, text) ? ONE_WAY[text] : text, context),
};
export type LayerRepeat = NonNullable<ReturnType<typeof layerRepeat.parse>>;

/** The horizontal and the vertical part of a position of one to four words. */
function splitPosition(items: readonly string[]): [string, string] | undefined {
  const parts: string[] = [];
  for (const item of items) {
    if (items.length > 2 && isNumeric(item) && parts.length > 0) parts[parts.length - 1] += ` ${item}`;
    else parts.push(item.toLowerCase());
  }
  const [first, second = 'center'] = parts;
  if (!first || parts.length > 2) return undefined;
  return /^(top|bottom)/.test(first) || /^(left|right)/.test(second) ? [second, first] : [first, second];
}

/** A place on one axis, such as `right 4px`. */
function positionOn(axis: 'x' | 'y'): ValueType<Length> {
  return {
    ...length,
    parse(text, context) {
      const given = words(text);
      const other = given.length === 2 ? [axis === 'x' ? 'top' : 'left', '0'] : ['center'];
      return parsePosition(axis === 'x' ? [...given, ...other] : [...other, ...given], context)?.[axis];
    },
  };
}

export const position: ValueType<Position> = {
  interpolation: 'length-list',
  parse: (text, context) => parsePosition(words(text), context),
  format: formatPosition,
};

/** Clockwise from the top. */
function sides<T>(type: ValueType<T>): ValueType<readonly T[]> {
  return {
    interpolation: type.interpolation,
    parse: (text, context) => fourSides(parseEach(words(text), (word) => type.parse(word, context)) ?? []),
    format: (values) => values.map(type.format).join(' '),
  };
}

const multipleOrLength: ValueType<number | Length> = {
  interpolation: 'length',
  parse: (text, context) => (Number(text) >= 0 ? Number(text) : boxSize.parse(text, context)),
  format: (value) => (typeof value === 'number' ? String(value) : length.format(value)),
};

const WHOLE: Length = { px: 0, percent: 100 };
const cuts = sides(nonNegativeLength);
const slices: ValueType<{ readonly sides: readonly Length[]; readonly fills: boolean }> = {
  interpolation: 'length-list',
  parse(text, context) {
    const sides = cuts.parse(text.replace('fill', ''), context);
    return sides && { sides, fills: text.includes('fill') };
  },
  format: ({ sides, fills }) => cuts.format(sides).replace(/px(?= |$)/g, '') + (fills ? ' fill' : ''),
};

const BOXES = ['border-box', 'padding-box', 'content-box'] as const;

export const BACKGROUND_PROPERTIES = {
  backgroundImage: own(commaList(nullable(image)), [null]),
  backgroundPositionX: own(commaList(positionOn('x')), [ZERO_LENGTH]),
  backgroundPositionY: own(commaList(positionOn('y')), [ZERO_LENGTH]),
  backgroundSize: own(commaList(layerSize), [{ x: 'auto', y: 'auto' }]),
  backgroundRepeat: own(commaList(layerRepeat), [{ x: 'repeat', y: 'repeat' }]),
  backgroundOrigin: own(commaList(keywords(...BOXES)), ['padding-box']),
  backgroundClip: own(commaList(keywords(...BOXES, 'text')), ['border-box']),
  backgroundAttachment: own(commaList(keywords('scroll', 'fixed', 'local')), ['scroll']),
  backgroundBlendMode: own(commaList(keywords(...BLEND_MODES)), ['normal']),
  borderImageSource: own(nullable(image), null),
  borderImageSlice: own(slices, { sides: [WHOLE, WHOLE, WHOLE, WHOLE], fills: false }),
  borderImageWidth: own(sides(orKeywords(multipleOrLength, 'auto')), [1, 1, 1, 1]),
  borderImageOutset: own(sides(multipleOrLength), [0, 0, 0, 0]),
  borderImageRepeat: own(pair(keywords('stretch', 'repeat', 'round', 'space')), { x: 'stretch', y: 'stretch' }),
  objectFit: own(keywords('fill', 'contain', 'cover', 'none', 'scale-down'), 'fill'),
  objectPosition: own(position, CENTER),
};

const isImage = (word: string): boolean => /^(none$|url\(|[\w-]*(gradient|image-set)\()/i.test(word);

const LAYER_PARTS = ['image', 'position-x', 'position-y', 'size', 'repeat', 'origin', 'clip', 'attachment'];

/** The text of each of `LAYER_PARTS`, and last of the colour. */
export function splitLayer(text: string): string[] | undefined {
  const [before, after, ...rest] = splitTopLevel(text, '/').map(words);
  const isSize = (word: string): boolean => isNumeric(word) || /^(auto|cover|contain)$/i.test(word);
  const size = after?.slice(0, isSize(after[1] ?? '') ? 2 : 1) ?? [];
  let items = [...before, ...(after?.slice(size.length) ?? [])];
  const take = (test: (word: string) => boolean): string[] => {
    const taken = items.filter(test);
    items = items.filter((word) => !test(word));
    return taken;
  };
  const images = take(isImage);
  const places = take((word) => isNumeric(word) || /^(left|right|top|bottom|center)$/i.test(word));
  const repeat = take((word) => /^(repeat(-[xy])?|no-repeat|space|round)$/i.test(word));
  const boxes = take((word) => /^(\w+-box|text)$/i.test(word));
  const attachment = take((word) => /^(scroll|fixed|local)$/i.test(word));
  const place = splitPosition(places.length > 0 ? places : ['0%', '0%']);
  if (!place || rest.length > 0 || images.length > 1 || items.length > 1) return undefined;
  return [
    images[0] ?? 'none',
    ...place,
    size.join(' ') || 'auto',
    repeat.join(' ') || 'repeat',
    boxes.find((box) => box !== 'text') ?? 'padding-box',
    boxes.at(-1) ?? 'border-box',
    attachment[0] ?? 'scroll',
    items[0],
  ];
}

export const column = (rows: string[][], index: number): string => rows.map((row) => row[index]).join(', ');

export const BACKGROUND_SHORTHANDS: Record<string, Shorthand> = {
  background: {
    longhands: [...LAYER_PARTS, 'color'].map((part) => `background-${part}`),
    expand(text) {
      const layers = parseEach(splitTopLevel(text, ','), splitLayer);
      if (!layers || layers.slice(0, -1).some((layer) => layer.at(-1))) return undefined;
      const parts = LAYER_PARTS.map((part, index) => [`background-${part}`, column(layers, index)]);
      return { ...Object.fromEntries(parts), 'background-color': layers.at(-1)?.at(-1) };
    },
  },
  'border-image': {
    longhands: ['source', 'slice', 'width', 'outset', 'repeat'].map((part) => `border-image-${part}`),
    expand(text) {
      const groups = splitTopLevel(text, '/').map(words);
      const isRepeat = (word: string): boolean => /^(stretch|repeat|round|space)$/.test(word);
      const [slice, width, outset] = groups.map(
        (group) => group.filter((word) => !isImage(word) && !isRepeat(word)).join(' ') || undefined,
      );
      return {
        'border-image-source': groups.flat().find(isImage),
        'border-image-slice': slice,
        'border-image-width': width,
        'border-image-outset': outset,
        'border-image-repeat': groups.flat().filter(isRepeat).join(' ') || undefined,
      };
    },
  },
  'background-position': {
    longhands: ['background-position-x', 'background-position-y'],
    expand(text) {
      const layers = parseEach(splitTopLevel(text, ','), (layer) => splitPosition(words(layer)));
      return layers && { 'background-position-x': column(layers, 0), 'background-position-y': column(layers, 1) };
    },
  },
};
