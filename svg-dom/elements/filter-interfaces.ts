import type { Attribute } from '../../dom/attribute-declaration.js';
import { ATTRIBUTES, PRIMITIVE, TRANSFER_FUNCTION } from '../../dom/attributes.js';
import { toFloat } from '../idl/convert.js';
import { keywordConstants } from '../values/interfaces.js';
import { numberListCodec } from '../values/lists.js';
import { type ElementInterface, type InterfaceTable, URI_REFERENCE } from './element-interface.js';
import { type Members, reflectAttributes } from './reflect.js';

type Tag = keyof typeof ATTRIBUTES;

const STANDARD_ATTRIBUTES = reflectAttributes(PRIMITIVE);

const BLUR: Members = {
  setStdDeviation(x: unknown, y: unknown): void {
    this.setAttribute('stdDeviation', numberListCodec.format([toFloat(x), toFloat(y)]));
  },
};

/** `numbered` has the attributes whose keywords are constants, by the prefix of those. */
function element(
  tag: Tag,
  members: readonly Members[] = [],
  numbered: Record<string, Attribute> = {},
): ElementInterface {
  const constants = Object.entries(numbered).map(([prefix, { keywords }]) => keywordConstants(prefix, keywords));
  return { tag, members: [reflectAttributes(ATTRIBUTES[tag]), ...members], constants: Object.assign({}, ...constants) };
}

const primitive = (tag: Tag, numbered: Record<string, Attribute> = {}, ...members: Members[]): ElementInterface =>
  element(tag, [STANDARD_ATTRIBUTES, ...members], numbered);

const transferFunction = (tag: string): ElementInterface => ({ parent: 'SVGComponentTransferFunctionElement', tag });

export const FILTER_INTERFACES: InterfaceTable = {
  SVGFilterElement: element('filter', [URI_REFERENCE]),
  SVGFEBlendElement: primitive('feBlend', { SVG_FEBLEND_MODE: ATTRIBUTES.feBlend.mode }),
  SVGFEColorMatrixElement: primitive('feColorMatrix', { SVG_FECOLORMATRIX_TYPE: ATTRIBUTES.feColorMatrix.type }),
  SVGFEComponentTransferElement: primitive('feComponentTransfer'),
  SVGComponentTransferFunctionElement: {
    members: [reflectAttributes(TRANSFER_FUNCTION)],
    constants: keywordConstants('SVG_FECOMPONENTTRANSFER_TYPE', TRANSFER_FUNCTION.type.keywords),
  },
  SVGFEFuncRElement: transferFunction('feFuncR'),
  SVGFEFuncGElement: transferFunction('feFuncG'),
  SVGFEFuncBElement: transferFunction('feFuncB'),
  SVGFEFuncAElement: transferFunction('feFuncA'),
  SVGFECompositeElement: primitive('feComposite', { SVG_FECOMPOSITE_OPERATOR: ATTRIBUTES.feComposite.operator }),
  SVGFEConvolveMatrixElement: primitive('feConvolveMatrix', { SVG_EDGEMODE: ATTRIBUTES.feConvolveMatrix.edgeMode }),
  SVGFEDiffuseLightingElement: primitive('feDiffuseLighting'),
  SVGFESpecularLightingElement: primitive('feSpecularLighting'),
  SVGFEDistantLightElement: element('feDistantLight'),
  SVGFEPointLightElement: element('fePointLight'),
  SVGFESpotLightElement: element('feSpotLight'),
  SVGFEDisplacementMapElement: primitive('feDisplacementMap', {
    SVG_CHANNEL: ATTRIBUTES.feDisplacementMap.xChannelSelector,
  }),
  SVGFEDropShadowElement: primitive('feDropShadow', {}, BLUR),
  SVGFEFloodElement: primitive('feFlood'),
  SVGFEGaussianBlurElement: primitive('feGaussianBlur', { SVG_EDGEMODE: ATTRIBUTES.feGaussianBlur.edgeMode }, BLUR),
  SVGFEImageElement: primitive('feImage', {}, URI_REFERENCE),
  SVGFEMergeElement: primitive('feMerge'),
  SVGFEMergeNodeElement: element('feMergeNode'),
  SVGFEMorphologyElement: primitive('feMorphology', { SVG_MORPHOLOGY_OPERATOR: ATTRIBUTES.feMorphology.operator }),
  SVGFEOffsetElement: primitive('feOffset'),
  SVGFETileElement: primitive('feTile'),
  SVGFETurbulenceElement: primitive('feTurbulence', {
    SVG_TURBULENCE_TYPE: ATTRIBUTES.feTurbulence.type,
    SVG_STITCHTYPE: ATTRIBUTES.feTurbulence.stitchTiles,
  }),
};
