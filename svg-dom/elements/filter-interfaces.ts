import { toFloat } from '../idl/convert.js';
import { keywordConstants } from '../values/interfaces.js';
import { numberListCodec } from '../values/lists.js';
import {
  boundingBoxUnits,
  box,
  type ElementInterface,
  type InterfaceTable,
  URI_REFERENCE,
  userSpaceUnits,
} from './element-interface.js';
import {
  aspectRatio,
  boolean,
  enumeration,
  integer,
  integerPair,
  type Members,
  number,
  numberList,
  numberPair,
  of,
  type Reflection,
  reflect,
  string,
} from './reflect.js';

const BLEND_MODES = [
  'normal',
  'multiply',
  'screen',
  'darken',
  'lighten',
  'overlay',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'hue',
  'saturation',
  'color',
  'luminosity',
];
const MATRIX_TYPES = ['matrix', 'saturate', 'hueRotate', 'luminanceToAlpha'];
const TRANSFER_TYPES = ['identity', 'table', 'discrete', 'linear', 'gamma'];
const COMPOSITE_OPERATORS = ['over', 'in', 'out', 'atop', 'xor', 'arithmetic'];
const EDGE_MODES = ['duplicate', 'wrap', 'none'];
const CHANNELS = ['R', 'G', 'B', 'A'];
const MORPHOLOGY_OPERATORS = ['erode', 'dilate'];
const NOISE_TYPES = ['fractalNoise', 'turbulence'];
const STITCH_TYPES = ['stitch', 'noStitch'];

const STANDARD_ATTRIBUTES = reflect({ ...box('0%', '100%'), result: string });
const in1 = of('in', string);
const in2 = string;
const position = { x: number(), y: number(), z: number() };
const lighting = { in1, surfaceScale: number(1), ...numberPair('kernelUnitLength') };

const BLUR: Members = {
  setStdDeviation(x: unknown, y: unknown): void {
    this.setAttribute('stdDeviation', numberListCodec.format([toFloat(x), toFloat(y)]));
  },
};

function primitive(
  tag: string,
  reflections: Record<string, Reflection>,
  { members = [], constants }: ElementInterface = {},
): ElementInterface {
  return { tag, members: [STANDARD_ATTRIBUTES, reflect(reflections), ...members], constants };
}

const transferFunction = (tag: string): ElementInterface => ({ parent: 'SVGComponentTransferFunctionElement', tag });

export const FILTER_INTERFACES: InterfaceTable = {
  SVGFilterElement: {
    tag: 'filter',
    members: [
      reflect({ ...box('-10%', '120%'), filterUnits: boundingBoxUnits, primitiveUnits: userSpaceUnits }),
      URI_REFERENCE,
    ],
  },
  SVGFEBlendElement: primitive(
    'feBlend',
    { in1, in2, mode: enumeration(BLEND_MODES, 'normal') },
    { constants: keywordConstants('SVG_FEBLEND_MODE', BLEND_MODES) },
  ),
  SVGFEColorMatrixElement: primitive(
    'feColorMatrix',
    { in1, type: enumeration(MATRIX_TYPES, 'matrix'), values: numberList },
    { constants: keywordConstants('SVG_FECOLORMATRIX_TYPE', MATRIX_TYPES) },
  ),
  SVGFEComponentTransferElement: primitive('feComponentTransfer', { in1 }),
  SVGComponentTransferFunctionElement: {
    members: [
      reflect({
        type: enumeration(TRANSFER_TYPES, 'identity'),
        tableValues: numberList,
        slope: number(1),
        intercept: number(),
        amplitude: number(1),
        exponent: number(1),
        offset: number(),
      }),
    ],
    constants: keywordConstants('SVG_FECOMPONENTTRANSFER_TYPE', TRANSFER_TYPES),
  },
  SVGFEFuncRElement: transferFunction('feFuncR'),
  SVGFEFuncGElement: transferFunction('feFuncG'),
  SVGFEFuncBElement: transferFunction('feFuncB'),
  SVGFEFuncAElement: transferFunction('feFuncA'),
  SVGFECompositeElement: primitive(
    'feComposite',
    {
      in1,
      in2,
      operator: enumeration(COMPOSITE_OPERATORS, 'over', ['lighter']),
      k1: number(),
      k2: number(),
      k3: number(),
      k4: number(),
    },
    { constants: keywordConstants('SVG_FECOMPOSITE_OPERATOR', COMPOSITE_OPERATORS) },
  ),
  SVGFEConvolveMatrixElement: primitive(
    'feConvolveMatrix',
    {
      in1,
      ...integerPair('order', 3),
      ...numberPair('kernelUnitLength'),
      kernelMatrix: numberList,
      divisor: number(1),
      bias: number(),
      targetX: integer(),
      targetY: integer(),
      edgeMode: enumeration(EDGE_MODES, 'duplicate'),
      preserveAlpha: boolean,
    },
    { constants: keywordConstants('SVG_EDGEMODE', EDGE_MODES) },
  ),
  SVGFEDiffuseLightingElement: primitive('feDiffuseLighting', { ...lighting, diffuseConstant: number(1) }),
  SVGFESpecularLightingElement: primitive('feSpecularLighting', {
    ...lighting,
    specularConstant: number(1),
    specularExponent: number(1),
  }),
  SVGFEDistantLightElement: { tag: 'feDistantLight', members: [reflect({ azimuth: number(), elevation: number() })] },
  SVGFEPointLightElement: { tag: 'fePointLight', members: [reflect(position)] },
  SVGFESpotLightElement: {
    tag: 'feSpotLight',
    members: [
      reflect({
        ...position,
        pointsAtX: number(),
        pointsAtY: number(),
        pointsAtZ: number(),
        specularExponent: number(1),
        limitingConeAngle: number(),
      }),
    ],
  },
  SVGFEDisplacementMapElement: primitive(
    'feDisplacementMap',
    {
      in1,
      in2,
      scale: number(),
      xChannelSelector: enumeration(CHANNELS, 'A'),
      yChannelSelector: enumeration(CHANNELS, 'A'),
    },
    { constants: keywordConstants('SVG_CHANNEL', CHANNELS) },
  ),
  SVGFEDropShadowElement: primitive(
    'feDropShadow',
    { in1, dx: number(2), dy: number(2), ...numberPair('stdDeviation', 2) },
    { members: [BLUR] },
  ),
  SVGFEFloodElement: primitive('feFlood', {}),
  SVGFEGaussianBlurElement: primitive(
    'feGaussianBlur',
    { in1, ...numberPair('stdDeviation'), edgeMode: enumeration(EDGE_MODES, 'none') },
    { members: [BLUR], constants: keywordConstants('SVG_EDGEMODE', EDGE_MODES) },
  ),
  SVGFEImageElement: primitive('feImage', { preserveAspectRatio: aspectRatio }, { members: [URI_REFERENCE] }),
  SVGFEMergeElement: primitive('feMerge', {}),
  SVGFEMergeNodeElement: { tag: 'feMergeNode', members: [reflect({ in1 })] },
  SVGFEMorphologyElement: primitive(
    'feMorphology',
    { in1, operator: enumeration(MORPHOLOGY_OPERATORS, 'erode'), ...numberPair('radius') },
    { constants: keywordConstants('SVG_MORPHOLOGY_OPERATOR', MORPHOLOGY_OPERATORS) },
  ),
  SVGFEOffsetElement: primitive('feOffset', { in1, dx: number(), dy: number() }),
  SVGFETileElement: primitive('feTile', { in1 }),
  SVGFETurbulenceElement: primitive(
    'feTurbulence',
    {
      ...numberPair('baseFrequency'),
      numOctaves: integer(1),
      seed: number(),
      stitchTiles: enumeration(STITCH_TYPES, 'noStitch'),
      type: enumeration(NOISE_TYPES, 'turbulence'),
    },
    {
      constants: {
        ...keywordConstants('SVG_TURBULENCE_TYPE', NOISE_TYPES),
        ...keywordConstants('SVG_STITCHTYPE', STITCH_TYPES),
      },
    },
  ),
};
