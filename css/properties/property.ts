import { clamp } from '../../core/values.js';
import { type ColorContext, type CssColor, formatCssColor, parseColor } from '../values/color.js';
import {
  formatLength,
  type Length,
  parseFraction,
  parseLength,
  parseNumber,
  type UnitContext,
} from '../values/numeric.js';
import { formatNumber, parseUrl } from '../values/syntax.js';

/** What a value is computed against. For `font-size` itself, `fontSize` is the parent's. */
export interface ValueContext extends UnitContext, ColorContext {
  /** The parent's computed value of the property that is being parsed. */
  readonly inherited: unknown;
  /** Whether the text comes from a presentation attribute, whose grammar can differ. */
  readonly fromAttribute: boolean;
}

/** How an animation moves between two values. */
export type Interpolation =
  | 'discrete'
  | 'number'
  | 'length'
  | 'length-list'
  | 'color'
  | 'paint'
  | 'transform'
  | 'path'
  | 'shape'
  | 'filter'
  | 'visibility'
  | 'none';

export interface ValueType<T> {
  readonly interpolation: Interpolation;
  /** From trimmed text to a computed value, or `undefined` when the text is invalid. */
  parse(text: string, context: ValueContext): T | undefined;
  /** Text that `parse` reads back. */
  format(value: T): string;
}

/** A row of the property table. */
export interface Property<T> {
  readonly type: ValueType<T>;
  readonly initial: T;
  readonly inherited: boolean;
  /** Whether an SVG attribute of the same name sets it. */
  readonly attribute: boolean;
}

export interface Shorthand {
  readonly longhands: readonly string[];
  /** Whether left and right change places where text runs from right to left. */
  readonly isLogical?: boolean;
  /** The text of each longhand, where one that is left out is reset; or `undefined` when the text is invalid. */
  expand(text: string): Record<string, string | undefined> | undefined;
}

type Flags = { attribute?: boolean };

export function inherited<T>(type: ValueType<T>, initial: NoInfer<T>, { attribute = true }: Flags = {}): Property<T> {
  return { type, initial, inherited: true, attribute };
}

export function reset<T>(type: ValueType<T>, initial: NoInfer<T>, { attribute = true }: Flags = {}): Property<T> {
  return { type, initial, inherited: false, attribute };
}

/** The flags of a property that has no presentation attribute. */
export const CSS_ONLY: Flags = { attribute: false };

/** Keywords, given and computed in lower case. */
export function keywords<const K extends string>(...names: K[]): ValueType<K> {
  return {
    interpolation: 'discrete',
    parse: (text) => names[names.indexOf(text.toLowerCase() as K)],
    format: (name) => name,
  };
}

/** A value of `type`, or one of some keywords. */
export function orKeywords<T, const K extends string>(type: ValueType<T>, ...names: K[]): ValueType<T | K> {
  const named = keywords(...names);
  return {
    interpolation: type.interpolation,
    parse: (text, context) => named.parse(text, context) ?? type.parse(text, context),
    format: (value) => (names.includes(value as K) ? (value as K) : type.format(value as T)),
  };
}

/** A value of `type`, or a keyword that computes to `null`. */
export function nullable<T>(type: ValueType<T>, keyword = 'none'): ValueType<T | null> {
  return {
    interpolation: type.interpolation,
    parse: (text, context) => (text.toLowerCase() === keyword ? null : type.parse(text, context)),
    format: (value) => (value === null ? keyword : type.format(value)),
  };
}

/** The values of `type` that pass a test. */
export function where<T>(type: ValueType<T>, accepts: (value: T) => boolean): ValueType<T> {
  return {
    ...type,
    parse(text, context) {
      const value = type.parse(text, context);
      return value !== undefined && accepts(value) ? value : undefined;
    },
  };
}

export const number: ValueType<number> = { interpolation: 'number', parse: parseNumber, format: formatNumber };
export const length: ValueType<Length> = { interpolation: 'length', parse: parseLength, format: formatLength };
export const nonNegativeLength: ValueType<Length> = where(
  length,
  ({ px, percent }) => px > 0 || percent > 0 || px + percent === 0,
);

export const alpha: ValueType<number> = {
  ...number,
  parse(text) {
    const value = parseFraction(text);
    return value === undefined ? undefined : clamp(value, 0, 1);
  },
};

export const color: ValueType<CssColor> = {
  interpolation: 'color',
  // An ICC colour may follow its sRGB fallback.
  parse: (text, context) => parseColor(text.includes('icc-') ? text.replace(/\sicc-color\(.*/, '') : text, context),
  format: formatCssColor,
};

export const url: ValueType<string> = {
  interpolation: 'discrete',
  parse: parseUrl,
  format: (value) => `url(${JSON.stringify(value)})`,
};

/** Any text, kept as it is. */
export const anyText: ValueType<string> = { interpolation: 'discrete', parse: (text) => text, format: (text) => text };
