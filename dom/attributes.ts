// Each attribute of SVG, declared once. https://svgwg.org/svg2-draft/attindex.html
import { type Attribute, type Attributes, declare, keyword, row } from './attribute-declaration.js';

const length = row('length', '0');
const size = row('size', '0');
const zero = row('number', '0');
const one = row('number', '1');
const text = row('string');
const fixed = row('string', '', false);
const transform = row('transform');
const lengths = row('length-list');
const numbers = row('number-list');
const pair = row('number-pair', '0');

export const UNITS = ['userSpaceOnUse', 'objectBoundingBox'] as const;
const userSpace = keyword('userSpaceOnUse', UNITS);
const boundingBox = keyword('objectBoundingBox', UNITS);

function box(origin: string, extent: string) {
  const [position, side] = [row('length', origin), row('size', extent)];
  return { x: position, y: position, width: side, height: side };
}

/** Those of every element. Animating the fixed ones would change what the document is. */
export const COMMON = declare({
  class: text,
  href: text,
  transform,
  pathLength: zero,
  ...{ id: fixed, style: fixed, requiredExtensions: fixed, requiredFeatures: fixed, systemLanguage: fixed },
});

export const BOX = declare(box('0', '0'));
export const FIT = declare({ viewBox: row('view-box'), preserveAspectRatio: row('aspect-ratio') });
export const TEXT_CONTENT = declare({
  textLength: size,
  lengthAdjust: keyword('spacing', ['spacing', 'spacingAndGlyphs']),
});
export const TEXT_POSITIONS = declare({ x: lengths, y: lengths, dx: lengths, dy: lengths, rotate: numbers });
export const GRADIENT = declare({
  gradientUnits: boundingBox,
  gradientTransform: transform,
  spreadMethod: keyword('pad', ['pad', 'reflect', 'repeat']),
});
export const PRIMITIVE = declare({ ...box('0%', '100%'), result: text });
export const TRANSFER_FUNCTION = declare({
  type: keyword('identity', ['identity', 'table', 'discrete', 'linear', 'gamma']),
  ...{ tableValues: numbers, slope: one, intercept: zero, amplitude: one, exponent: one, offset: zero },
});

const EDGE_MODES = ['duplicate', 'wrap', 'none'] as const;
const channel = keyword('A', ['R', 'G', 'B', 'A']);
const half = row('length', '50%');
const none = row('length', '0%');
const lighting = { in: text, surfaceScale: one, kernelUnitLength: pair };
const position = { x: zero, y: zero, z: zero };

/** By element: those that it does not have from a group above. */
export const ATTRIBUTES = {
  svg: declare(box('0', '100%')),
  a: declare({ target: text }),
  symbol: declare({ ...box('0', '100%'), refX: length, refY: length }),
  image: declare({ ...BOX, preserveAspectRatio: FIT.preserveAspectRatio }),
  path: declare({ d: row('path') }),
  rect: declare({ ...BOX, rx: size, ry: size }),
  circle: declare({ cx: length, cy: length, r: size }),
  ellipse: declare({ cx: length, cy: length, rx: size, ry: size }),
  line: declare({ x1: length, y1: length, x2: length, y2: length }),
  polyline: declare({ points: row('points') }),
  polygon: declare({ points: row('points') }),
  textPath: declare({
    startOffset: length,
    path: row('path'),
    method: keyword('align', ['align', 'stretch']),
    spacing: keyword('exact', ['auto', 'exact']),
    side: keyword('left', ['left', 'right']),
  }),
  marker: declare({
    ...{ refX: length, refY: length, markerWidth: row('size', '3'), markerHeight: row('size', '3') },
    markerUnits: keyword('strokeWidth', ['userSpaceOnUse', 'strokeWidth']),
    orient: row('orient', '0'),
  }),
  clipPath: declare({ clipPathUnits: userSpace }),
  mask: declare({ ...box('-10%', '120%'), maskUnits: boundingBox, maskContentUnits: userSpace }),
  pattern: declare({ ...BOX, patternUnits: boundingBox, patternContentUnits: userSpace, patternTransform: transform }),
  linearGradient: declare({ x1: none, y1: none, x2: row('length', '100%'), y2: none }),
  radialGradient: declare({ cx: half, cy: half, r: half, fx: half, fy: half, fr: none }),
  stop: declare({ offset: row('fraction', '0') }),

  // https://drafts.fxtf.org/filter-effects-1/
  filter: declare({ ...box('-10%', '120%'), filterUnits: boundingBox, primitiveUnits: userSpace }),
  feBlend: declare({
    ...{ in: text, in2: text },
    // biome-ignore format: a list of names
    mode: keyword('normal', [
      'normal', 'multiply', 'screen', 'darken', 'lighten', 'overlay', 'color-dodge', 'color-burn',
      'hard-light', 'soft-light', 'difference', 'exclusion', 'hue', 'saturation', 'color', 'luminosity',
    ], ['plus-lighter']),
  }),
  feColorMatrix: declare({
    ...{ in: text, values: numbers },
    type: keyword('matrix', ['matrix', 'saturate', 'hueRotate', 'luminanceToAlpha']),
  }),
  feComponentTransfer: declare({ in: text }),
  feComposite: declare({
    ...{ in: text, in2: text, k1: zero, k2: zero, k3: zero, k4: zero },
    operator: keyword('over', ['over', 'in', 'out', 'atop', 'xor', 'arithmetic'], ['lighter']),
  }),
  feConvolveMatrix: declare({
    ...{ in: text, order: row('integer-pair', '3'), kernelUnitLength: pair, kernelMatrix: numbers },
    ...{ divisor: one, bias: zero, targetX: row('integer', '0'), targetY: row('integer', '0') },
    edgeMode: keyword('duplicate', EDGE_MODES),
    preserveAlpha: { ...keyword('false', ['false', 'true']), type: 'boolean' },
  }),
  feDiffuseLighting: declare({ ...lighting, diffuseConstant: one }),
  feSpecularLighting: declare({ ...lighting, specularConstant: one, specularExponent: one }),
  feDistantLight: declare({ azimuth: zero, elevation: zero }),
  fePointLight: declare(position),
  feSpotLight: declare({
    ...position,
    ...{ pointsAtX: zero, pointsAtY: zero, pointsAtZ: zero, specularExponent: one, limitingConeAngle: zero },
  }),
  feDisplacementMap: declare({
    in: text,
    in2: text,
    scale: zero,
    xChannelSelector: channel,
    yChannelSelector: channel,
  }),
  feDropShadow: declare({
    in: text,
    dx: row('number', '2'),
    dy: row('number', '2'),
    stdDeviation: row('number-pair', '2'),
  }),
  feFlood: declare({}),
  feGaussianBlur: declare({ in: text, stdDeviation: pair, edgeMode: keyword('none', EDGE_MODES) }),
  feImage: declare({ preserveAspectRatio: FIT.preserveAspectRatio }),
  feMerge: declare({}),
  feMergeNode: declare({ in: text }),
  feMorphology: declare({ in: text, operator: keyword('erode', ['erode', 'dilate']), radius: pair }),
  feOffset: declare({ in: text, dx: zero, dy: zero }),
  feTile: declare({ in: text }),
  feTurbulence: declare({
    ...{ baseFrequency: pair, numOctaves: row('integer', '1'), seed: zero },
    stitchTiles: keyword('noStitch', ['stitch', 'noStitch']),
    type: keyword('turbulence', ['fractalNoise', 'turbulence']),
  }),
};

/** Each group, with the elements that have it. */
const GROUPS: readonly (readonly [Attributes, RegExp])[] = [
  [BOX, /^(use|foreignObject)$/],
  [FIT, /^(svg|symbol|view|marker|pattern)$/],
  [TEXT_CONTENT, /^(text|tspan|tref|altGlyph|textPath)$/],
  [TEXT_POSITIONS, /^(text|tspan|tref|altGlyph)$/],
  [GRADIENT, /Gradient$/],
  [TRANSFER_FUNCTION, /^feFunc[RGBA]$/],
  [PRIMITIVE, /^fe(?!Func|MergeNode|.*Light$)/],
  [COMMON, /./],
];

/** The declaration of an attribute of an SVG element. */
export function attributeOf(localName: string, name: string): Attribute | undefined {
  const own = Object.hasOwn(ATTRIBUTES, localName) ? ATTRIBUTES[localName as keyof typeof ATTRIBUTES] : {};
  const holder = Object.hasOwn(own, name)
    ? own
    : GROUPS.find(([group, elements]) => Object.hasOwn(group, name) && elements.test(localName))?.[0];
  return (holder as Attributes | undefined)?.[name];
}
