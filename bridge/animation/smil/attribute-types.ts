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
import { SVG_NAMESPACE } from '../../../dom/namespaces.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { Surroundings } from './surroundings.js';

const names = (list: string): Set<string> => new Set(list.split(' '));

const LENGTHS = names('x y cx cy x1 y1 x2 y2 fx fy dx dy refX refY startOffset');
const SIZES = names('r rx ry fr width height markerWidth markerHeight textLength');
const TEXT_ELEMENTS = names('text tspan tref altGlyph');
export const TRANSFORM_ATTRIBUTES = names('transform gradientTransform patternTransform');

const FIXED_TYPES = new Map<string, AnimatedType>(
  (
    [
      [
        NUMBER,
        'offset pathLength k1 k2 k3 k4 azimuth elevation z pointsAtX pointsAtY pointsAtZ specularExponent specularConstant diffuseConstant surfaceScale limitingConeAngle slope intercept amplitude exponent divisor bias scale seed',
      ],
      [NUMBER_PAIR, 'stdDeviation baseFrequency radius kernelUnitLength'],
      [INTEGER, 'numOctaves targetX targetY'],
      [INTEGER_PAIR, 'order filterRes'],
      [NUMBER_LIST, 'values tableValues kernelMatrix rotate'],
      [orKeyword(RECT, (text) => text === 'none'), 'viewBox'],
      [PATH, 'path'],
      [orKeyword(ANGLE, (text) => text === 'auto' || text === 'auto-start-reverse'), 'orient'],
      [DISCRETE, 'href target in in2 result type'],
    ] as const
  ).flatMap(([type, list]) => list.split(' ').map((name) => [name, type] as const)),
);

/** What each enumerated attribute may be. A key starts with the element where the name alone does not say. */
const KEYWORDS = new Map(
  Object.entries({
    markerUnits: 'userSpaceOnUse|strokeWidth',
    preserveAspectRatio: '(defer\\s+)?(none|xM(in|id|ax)YM(in|id|ax))(\\s+(meet|slice))?',
    mode: 'normal|multiply|screen|darken|lighten|overlay|color(-dodge|-burn)?|(hard|soft)-light|difference|exclusion|hue|saturation|luminosity',
    'feComposite operator': 'over|in|out|atop|xor|lighter|arithmetic',
    'feMorphology operator': 'erode|dilate',
    'feColorMatrix type': 'matrix|saturate|hueRotate|luminanceToAlpha',
    'feTurbulence type': 'fractalNoise|turbulence',
    'feFunc type': 'identity|table|discrete|linear|gamma',
    spreadMethod: 'pad|reflect|repeat',
    edgeMode: 'duplicate|wrap|none',
    stitchTiles: 'stitch|noStitch',
    xChannelSelector: '[RGBA]',
    yChannelSelector: '[RGBA]',
    preserveAlpha: 'true|false',
    lengthAdjust: 'spacing|spacingAndGlyphs',
    method: 'align|stretch',
    spacing: 'auto|exact',
    side: 'left|right',
  }),
);

function keywordsOf({ localName }: SourceElement, name: string): string | undefined {
  const own = KEYWORDS.get(`${localName.replace(/^feFunc.$/, 'feFunc')} ${name}`) ?? KEYWORDS.get(name);
  return own ?? (name.endsWith('Units') ? 'userSpaceOnUse|objectBoundingBox' : undefined);
}

/** Values for attributes that are absent, where those are not 0. */
const INITIAL_VALUES = new Map(
  Object.entries({
    'linearGradient x2': '100%',
    'radialGradient cx cy r fx fy': '50%',
    'filter x y': '-10%',
    'mask x y': '-10%',
    'filter width height': '120%',
    'mask width height': '120%',
    'svg width height': '100%',
    'marker markerWidth markerHeight': '3',
    'feDropShadow dx dy stdDeviation': '2',
    'feConvolveMatrix order': '3',
    '* numOctaves surfaceScale diffuseConstant specularConstant specularExponent slope amplitude exponent divisor': '1',
  }).flatMap(([key, value]) => {
    const [element, ...attributes] = key.split(' ');
    return attributes.map((attribute) => [`${element} ${attribute}`, value]);
  }),
);

export function initialValueOf({ localName }: SourceElement, name: string): string {
  return INITIAL_VALUES.get(`${localName} ${name}`) ?? INITIAL_VALUES.get(`* ${name}`) ?? '0';
}

/** Animating these would change what the document is, or run code. */
export function isFixedAttribute(name: string): boolean {
  return /^(id|style|on[a-z]+|xml:.*|required(Extensions|Features)|systemLanguage)$/.test(name);
}

export function attributeType(element: SourceElement, name: string, surroundings: Surroundings): AnimatedType {
  if (name === 'class') return { ...DISCRETE, takesEmpty: true };
  if (element.namespaceURI !== SVG_NAMESPACE) return guessedType(colorType(surroundings));
  const keywords = keywordsOf(element, name);
  if (keywords) return keywordType(keywords);
  if (name === 'points') return pointsType(element.localName === 'polygon');
  if (name === 'd') return pathDataType(surroundings);
  const basis = surroundings.basisOf(name);
  const isPosition = /^d?[xy]$/.test(name);
  if (isPosition && TEXT_ELEMENTS.has(element.localName)) return lengthType(surroundings, { list: true, basis });
  if (isPosition && (name[0] === 'd' || element.localName.endsWith('Light'))) return NUMBER;
  if (LENGTHS.has(name)) return lengthType(surroundings, { basis });
  if (SIZES.has(name)) return orKeyword(lengthType(surroundings, { basis }), (text) => text === 'auto');
  return FIXED_TYPES.get(name) ?? guessedType(colorType(surroundings));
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
