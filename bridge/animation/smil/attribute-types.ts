import { accepts } from '../../../anim/effects/mix-property.js';
import {
  ANGLE,
  colorType,
  DISCRETE,
  guessedType,
  INTEGER,
  INTEGER_PAIR,
  keywordType,
  lengthType,
  NUMBER,
  NUMBER_LIST,
  NUMBER_PAIR,
  orKeyword,
  pointsType,
  RECT,
} from '../../../anim/values/basic-types.js';
import { PATH } from '../../../anim/values/path-type.js';
import { type AnimatedType, fixedValue } from '../../../anim/values/value.js';
import { type Longhand, longhandNamed } from '../../../css/properties/table.js';
import { ATTRIBUTES, attributeOf, COMMON, GRADIENT } from '../../../dom/attributes.js';
import { SVG_NAMESPACE } from '../../../dom/namespaces.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { Surroundings } from './surroundings.js';

export const TRANSFORM_ATTRIBUTES: ReadonlySet<string> = new Set(
  [COMMON.transform, GRADIENT.gradientTransform, ATTRIBUTES.pattern.patternTransform].map(({ name }) => name),
);

const ASPECT_RATIO = '(defer\\s+)?(none|xM(in|id|ax)YM(in|id|ax))(\\s+(meet|slice))?';

/** What stands in for an attribute that is absent. */
export function initialValueOf({ localName }: SourceElement, name: string): string {
  return attributeOf(localName, name)?.initial || '0';
}

/** Animating these would change what the document is, or run code. */
export function isFixedAttribute({ localName }: SourceElement, name: string): boolean {
  return attributeOf(localName, name)?.animates === false || /^(on[a-z]+|xml:.*)$/.test(name);
}

export function attributeType(element: SourceElement, name: string, surroundings: Surroundings): AnimatedType {
  if (name === 'class') return { ...DISCRETE, takesEmpty: true };
  const attribute = element.namespaceURI === SVG_NAMESPACE ? attributeOf(element.localName, name) : undefined;
  const basis = surroundings.basisOf(name);
  switch (attribute?.type) {
    case 'length':
      return lengthType(surroundings, { basis });
    case 'size':
      return orKeyword(lengthType(surroundings, { basis }), (text) => text === 'auto');
    case 'length-list':
      return lengthType(surroundings, { list: true, basis });
    case 'number':
    case 'fraction':
      return NUMBER;
    case 'integer':
      return INTEGER;
    case 'number-pair':
      return NUMBER_PAIR;
    case 'integer-pair':
      return INTEGER_PAIR;
    case 'number-list':
      return NUMBER_LIST;
    case 'keyword':
    case 'boolean':
      return keywordType([...attribute.keywords, ...attribute.unnumbered].join('|'));
    case 'string':
      return DISCRETE;
    case 'view-box':
      return orKeyword(RECT, (text) => text === 'none');
    case 'aspect-ratio':
      return keywordType(ASPECT_RATIO);
    case 'points':
      return pointsType(element.localName === 'polygon');
    case 'path':
      return name === 'd' ? pathDataType(surroundings) : PATH;
    case 'orient':
      return orKeyword(ANGLE, (text) => text === 'auto' || text === 'auto-start-reverse');
    default:
      return guessedType(colorType(surroundings));
  }
}

/** Text that means something only once the cascade has worked on it. */
const INDIRECT = /var\(|^(inherit|initial|unset)$/i;

/** `d` is a property too, so it can be inherited. */
function pathDataType(surroundings: Surroundings): AnimatedType {
  const computed = (text: string): string =>
    surroundings.computed(longhandNamed('d') as Longhand, text).replace(/^path\("(.*)"\)$/, '$1');
  return { ...PATH, parse: (text) => PATH.parse(INDIRECT.test(text) ? computed(text) : text) };
}

/** A CSS keyword may have any of its letters escaped. */
function unescapeKeyword(text: string): string {
  if (!text.includes('\\') || /[("']/.test(text)) return text;
  return text.replace(/\\(?:0{0,4}([4-7][\da-f])\s?|([g-z]))/gi, (_, code?: string, letter?: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (letter as string),
  );
}

export function propertyType(longhand: Longhand, surroundings: Surroundings): AnimatedType {
  const { name } = longhand;
  const type = plainPropertyType(longhand, surroundings);
  const isRelative = (text: string): boolean =>
    name === 'font-size' ? !/^[\d.+-]+(px)?$/.test(text) : name === 'color' && text.toLowerCase() === 'currentcolor';
  return {
    ...type,
    parse(written) {
      const text = unescapeKeyword(written);
      if (type.isDiscrete) return fixedValue(text);
      const needsCascade = INDIRECT.test(text) || (isRelative(text) && accepts(longhand, text, true));
      const plain = needsCascade ? surroundings.computed(longhand, text) : text;
      return type.parse(plain) ?? (accepts(longhand, plain, true) ? fixedValue(plain) : undefined);
    },
  };
}

function plainPropertyType({ name, type }: Longhand, surroundings: Surroundings): AnimatedType {
  const basis = surroundings.basisOf(name);
  if (name === 'stroke-dasharray') return lengthType(surroundings, { list: true, nonNegative: true, basis });
  if (name === 'font-weight' || name === 'font-stretch') return DISCRETE;
  switch (type.interpolation) {
    case 'color':
    case 'paint':
      return colorType(surroundings);
    case 'number':
      return NUMBER;
    case 'length':
      return lengthType(surroundings, { nonNegative: name === 'stroke-width' || name === 'font-size', basis });
    case 'length-list':
      return guessedType(colorType(surroundings));
    default:
      return DISCRETE;
  }
}
