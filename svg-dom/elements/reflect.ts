// The ways in which a property of an element reflects an attribute.
import { getOrCreate } from '../../core/collections.js';
import { parseFraction } from '../../css/values/numeric.js';
import type { Attribute, Attributes } from '../../dom/attribute-declaration.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { EMPTY_RECT } from '../../geometry/rect.js';
import { toFloat, toLong, toText } from '../idl/convert.js';
import type { PlatformObject } from '../idl/realm.js';
import * as animated from '../values/animated.js';
import { aspectRatioCodec, CENTRED, SvgPreserveAspectRatio, toEnumeration } from '../values/aspect-ratio.js';
import { type Cell, type Codec, formatFloat } from '../values/cell.js';
import * as lists from '../values/lists.js';
import { lengthCodec, NO_QUANTITY, SvgLength } from '../values/quantities.js';
import { rectCodec, SvgRect } from '../values/svg-geometry.js';
import { transformListCodec } from '../values/transform.js';
import { attributeCells, partsOf } from './attribute-cells.js';

/** Makes the object that a property always gives. `name` is the attribute's, unless the reflection knows better. */
export type Reflection = (element: Element, name: string) => PlatformObject;

/** The members of an element's interface, in which `this` is the element. */
export type Members = object & ThisType<Element>;

const reflected = new WeakMap<Element, Map<string, PlatformObject>>();

export function reflect(reflections: Readonly<Record<string, Reflection>>): Members {
  const members = {};
  for (const [name, reflection] of Object.entries(reflections)) {
    Object.defineProperty(members, name, {
      get(this: Element): PlatformObject {
        const known = getOrCreate(reflected, this, () => new Map());
        return getOrCreate(known, name, () => reflection(this, name));
      },
    });
  }
  return members;
}

/** Properties that are simply the text of an attribute. */
export function reflectText(attributes: Readonly<Record<string, string>>, namespace: string | null = null): Members {
  const members = {};
  for (const [name, attribute] of Object.entries(attributes)) {
    Object.defineProperty(members, name, {
      get(this: Element): string {
        return this.getAttributeNS(namespace, attribute.replace(/.*:/, '')) ?? '';
      },
      set(this: Element, value: unknown): void {
        this.setAttributeNS(namespace, attribute, toText(value));
      },
    });
  }
  return members;
}

/** A reflection of an attribute whose name is not the property's. */
export const of =
  (attribute: string, reflection: Reflection): Reflection =>
  (element) =>
    reflection(element, attribute);

export function live<T>(
  pair: new (base: PlatformObject, animated: PlatformObject) => PlatformObject,
  type: new (cell: Cell<T>) => PlatformObject,
  codec: Codec<T>,
  initial: (element: Element) => T,
): Reflection {
  return (element, name) => {
    const cells = attributeCells(element, name, codec, () => initial(element));
    return new pair(new type(cells.base), new type(cells.animated));
  };
}

const NONE: readonly never[] = [];
const none = (): readonly never[] => NONE;

function length(initial: string): Reflection {
  const value = lengthCodec.parse(initial) ?? NO_QUANTITY;
  return live(animated.AnimatedLength, SvgLength, lengthCodec, () => value);
}

const lengthList = live(animated.AnimatedLengthList, lists.SvgLengthList, lists.lengthListCodec, none);
const numberList = live(animated.AnimatedNumberList, lists.SvgNumberList, lists.numberListCodec, none);
const transformList = live(animated.AnimatedTransformList, lists.SvgTransformList, transformListCodec, none);
const viewBox = live(animated.AnimatedRect, SvgRect, rectCodec, () => EMPTY_RECT);
const aspectRatio = live(animated.AnimatedAspectRatio, SvgPreserveAspectRatio, aspectRatioCodec, () => CENTRED);

export function points(which: 'base' | 'animated'): Reflection {
  return (element) => new lists.SvgPointList(attributeCells(element, 'points', lists.pointListCodec, none)[which]);
}

export function stringList(separator: ' ' | ','): Reflection {
  const codec = lists.stringListCodec(separator);
  return (element, name) => new lists.SvgStringList(attributeCells(element, name, codec, none).base);
}

const textCodec: Codec<string> = { parse: (text) => text, format: (text) => text };

export const string: Reflection = (element, name) =>
  new animated.AnimatedString(
    attributeCells(element, name, textCodec, () => ''),
    toText,
  );

const booleanCodec: Codec<boolean> = { parse: (text) => text === 'true', format: String };

export const boolean: Reflection = (element, name) =>
  new animated.AnimatedBoolean(
    attributeCells(element, name, booleanCodec, () => false),
    Boolean,
  );

/** Keywords are numbered from 1. One of `unnumbered` is valid, but reads as `UNKNOWN`. */
export function enumeration(
  keywords: readonly string[],
  initial: string,
  unnumbered: readonly string[] = [],
): Reflection {
  const codec: Codec<number> = {
    parse: (text) => (unnumbered.includes(text) ? 0 : keywords.indexOf(text) + 1 || undefined),
    format: (value) => keywords[value - 1],
  };
  return (element, name) =>
    new animated.AnimatedEnumeration(
      attributeCells(element, name, codec, () => keywords.indexOf(initial) + 1),
      (value) => toEnumeration(value, keywords),
    );
}

const NUMBERS = { type: animated.AnimatedNumber, codec: lists.numberListCodec, convert: toFloat };
const INTEGERS: typeof NUMBERS = {
  type: animated.AnimatedInteger,
  codec: { parse: (text) => parseNumberList(text)?.map(toLong), format: (values) => values.join(' ') },
  convert: toLong,
};

function single({ type, codec, convert }: typeof NUMBERS, initial: number): Reflection {
  const one: Codec<number> = {
    parse(text) {
      const values = codec.parse(text);
      const isWhole = type !== animated.AnimatedInteger || Number.isInteger(Number(text));
      return values?.length === 1 && isWhole && !/\.(?!\d)|,/.test(text) ? values[0] : undefined;
    },
    format: (value) => codec.format([value]),
  };
  return (element, name) =>
    new type(
      attributeCells(element, name, one, () => initial),
      convert,
    );
}

/** The properties ending in `X` and `Y` of an attribute whose second number is optional. */
function pair(
  { type, codec, convert }: typeof NUMBERS,
  attribute: string,
  initial: number,
): Record<string, Reflection> {
  const both: Codec<readonly number[]> = {
    parse(text) {
      const [x, y = x, extra] = codec.parse(text) ?? [];
      return x === undefined || extra !== undefined ? undefined : [x, y];
    },
    format: ([x, y]) => codec.format(x === y ? [x] : [x, y]),
  };
  const part =
    (index: number): Reflection =>
    (element) => {
      const cells = partsOf(
        attributeCells(element, attribute, both, () => [initial, initial]),
        (values) => values[index],
        (value, values) => values.with(index, value),
      );
      return new type(cells, convert);
    };
  return { [`${attribute}X`]: part(0), [`${attribute}Y`]: part(1) };
}

const fractionCodec: Codec<number> = {
  parse: (text) => (/^\s*[\d.e+-]+%?\s*$/i.test(text) ? Math.fround(parseFraction(text) ?? 0) : undefined),
  format: formatFloat,
};

/** A number that may be written as a percentage. */
const fraction: Reflection = (element, name) =>
  new animated.AnimatedNumber(
    attributeCells(element, name, fractionCodec, () => 0),
    toFloat,
  );

/** The types that have one reflection whatever their attribute. */
const BY_TYPE: Partial<Record<Attribute['type'], Reflection>> = {
  'length-list': lengthList,
  'number-list': numberList,
  transform: transformList,
  'view-box': viewBox,
  'aspect-ratio': aspectRatio,
  fraction,
  boolean,
  string,
};

/** None for path data, points and `orient`, whose interfaces have members of their own. */
function reflectionsOf({ name, type, initial, keywords, unnumbered }: Attribute): Record<string, Reflection> {
  if (type === 'length' || type === 'size') return { [name]: length(initial) };
  if (type === 'keyword') return { [name]: enumeration(keywords, initial, unnumbered) };
  if (type === 'number' || type === 'integer')
    return { [name]: single(type === 'number' ? NUMBERS : INTEGERS, Number(initial)) };
  if (type.endsWith('-pair')) return pair(type === 'number-pair' ? NUMBERS : INTEGERS, name, Number(initial));
  const reflection = BY_TYPE[type];
  return reflection ? { [name === 'in' ? 'in1' : name]: of(name, reflection) } : {};
}

/** The properties that stand for declared attributes. */
export function reflectAttributes(attributes: Attributes): Members {
  return reflect(Object.assign({}, ...Object.values(attributes).map(reflectionsOf)));
}
