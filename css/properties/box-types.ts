// What the tables of the properties of CSS boxes share.
import { parseEach, splitTopLevel, words } from '../values/syntax.js';
import { CSS_ONLY, inherited, number, type Property, reset, type Shorthand, type ValueType } from './property.js';

export const own = <T>(type: ValueType<T>, initial: NoInfer<T>): Property<T> => reset(type, initial, CSS_ONLY);
export const handedDown = <T>(type: ValueType<T>, initial: NoInfer<T>): Property<T> =>
  inherited(type, initial, CSS_ONLY);

/** Whether a word of a shorthand is a number, a length or a calculation. */
export const isNumeric = (word: string): boolean => /^([+-]?[\d.]|(calc|min|max|clamp)\()/i.test(word);

export const integer: ValueType<number> = {
  ...number,
  parse: (text, context) => (/^[^(]*\./.test(text) ? undefined : number.parse(text, context)),
  format: (value) => String(Math.round(value)),
};

export function commaList<T>(type: ValueType<T>): ValueType<readonly T[]> {
  return {
    interpolation: type.interpolation,
    parse: (text, context) => parseEach(splitTopLevel(text, ','), (item) => type.parse(item, context)),
    format: (values) => values.map(type.format).join(', '),
  };
}

/** A value for each axis. `second` is the text of the second where that is left out; by default, of the first. */
export function pair<T>(type: ValueType<T>, second?: string): ValueType<{ readonly x: T; readonly y: T }> {
  return {
    interpolation: type.interpolation,
    parse(text, context) {
      const [first = '', last = second ?? first, ...rest] = words(text);
      const [x, y] = [type.parse(first, context), type.parse(last, context)];
      return x === undefined || y === undefined || rest.length > 0 ? undefined : { x, y };
    },
    format(value) {
      const [x, y] = [type.format(value.x), type.format(value.y)];
      return y === (second ?? x) ? x : `${x} ${y}`;
    },
  };
}

/** One to four values, which go clockwise; or one or two; or another name for one longhand. */
export function around(longhands: string[], split: (text: string) => string[] = words): Shorthand {
  return {
    longhands,
    expand(text) {
      const given = longhands.length === 1 ? [text] : split(text);
      if (given.length > longhands.length) return undefined;
      return Object.fromEntries(longhands.map((name, index) => [name, given[index] ?? given[index - 2] ?? given[0]]));
    },
  };
}

/** Values in any order, each at most once. `partOf` gives the index of the longhand that a word is for. */
export function anyOrder(longhands: string[], partOf: (word: string) => number): Shorthand {
  return {
    longhands,
    expand(text) {
      const given = words(text);
      const parts = Object.fromEntries(given.map((word) => [longhands[partOf(word.toLowerCase())], word]));
      return Object.keys(parts).length === given.length ? parts : undefined;
    },
  };
}
