import type { Attributes } from '../../dom/attribute-declaration.js';
import { ATTRIBUTES, BOX, COMMON, GRADIENT } from '../../dom/attributes.js';
import { SVG_NAMESPACE, XML_NAMESPACE } from '../../dom/namespaces.js';
import { keywordConstants } from '../values/interfaces.js';
import { ANIMATION_INTERFACES, TIME_CONTROL } from './animation-interfaces.js';
import {
  type ElementInterface,
  FIT_TO_VIEW_BOX,
  type InterfaceTable,
  TESTS,
  UNIT_TYPES,
  URI_REFERENCE,
} from './element-interface.js';
import { FILTER_INTERFACES } from './filter-interfaces.js';
import { GEOMETRY, LOCATABLE, viewportsAround } from './graphics.js';
import { MARKER_INTERFACE } from './marker.js';
import {
  boolean,
  enumeration,
  type Members,
  of,
  points,
  reflect,
  reflectAttributes,
  reflectText,
  string,
} from './reflect.js';
import { FACTORIES, SEARCHING, ZOOM, ZOOM_AND_PAN, ZOOM_AND_PAN_TYPES } from './svg-element.js';
import { TEXT_INTERFACES } from './text-interfaces.js';

const TRANSFORM = reflectAttributes({ transform: COMMON.transform });

const OWNERS: Members = {
  get ownerSVGElement(): Element | null {
    const [nearest] = viewportsAround(this).filter(({ localName }) => localName !== 'symbol' && localName !== 'image');
    const isOutermost = this.localName === 'svg' && this.parentElement?.namespaceURI !== SVG_NAMESPACE;
    return nearest?.localName === 'svg' && !isOutermost ? nearest : null;
  },

  get viewportElement(): Element | null {
    return (this as SVGElement).ownerSVGElement && viewportsAround(this)[0];
  },
};

const graphics = (tag: string, ...members: Members[]): ElementInterface => ({
  parent: 'SVGGraphicsElement',
  tag,
  members,
});

function shape(tag: string, members: Members): ElementInterface {
  return { parent: 'SVGGeometryElement', tag, members: [members] };
}

function gradient(tag: string, attributes: Attributes): ElementInterface {
  return { parent: 'SVGGradientElement', tag, members: [reflectAttributes(attributes)] };
}

const PRESENTATION = [
  'clip-path',
  'mask',
  'pointer-events',
  'fill',
  'fill-opacity',
  'fill-rule',
  'stroke',
  'stroke-dasharray',
  'stroke-dashoffset',
  'stroke-linecap',
  'stroke-linejoin',
  'stroke-miterlimit',
  'stroke-opacity',
  'stroke-width',
];
const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

const pointLists = reflect({ points: points('base'), animatedPoints: points('animated') });

export const ELEMENT_INTERFACES: InterfaceTable = {
  SVGElement: {
    members: [
      OWNERS,
      reflect({
        className: of('class', string),
        externalResourcesRequired: boolean,
        focusable: enumeration(['auto', 'false', 'true'], 'auto'),
      }),
      reflectText({ xmlbase: 'xml:base', xmllang: 'xml:lang', xmlspace: 'xml:space' }, XML_NAMESPACE),
    ],
  },
  SVGGraphicsElement: { members: [TRANSFORM, LOCATABLE, ...TESTS] },
  SVGGeometryElement: {
    parent: 'SVGGraphicsElement',
    members: [
      reflectAttributes({ pathLength: COMMON.pathLength }),
      GEOMETRY,
      reflectText(Object.fromEntries(PRESENTATION.map((name) => [camelCase(name), name]))),
    ],
  },
  SVGSVGElement: {
    ...graphics(
      'svg',
      reflectAttributes(ATTRIBUTES.svg),
      FIT_TO_VIEW_BOX,
      FACTORIES,
      SEARCHING,
      TIME_CONTROL,
      ZOOM_AND_PAN,
      ...ZOOM,
    ),
    constants: ZOOM_AND_PAN_TYPES,
  },
  SVGGElement: graphics('g'),
  SVGDefsElement: graphics('defs'),
  SVGSwitchElement: graphics('switch'),
  SVGSymbolElement: graphics('symbol', FIT_TO_VIEW_BOX),
  SVGUseElement: graphics('use', reflectAttributes(BOX), URI_REFERENCE),
  SVGForeignObjectElement: graphics('foreignObject', reflectAttributes(BOX)),
  SVGImageElement: graphics('image', reflectAttributes(ATTRIBUTES.image), URI_REFERENCE),
  SVGAElement: graphics(
    'a',
    reflectAttributes(ATTRIBUTES.a),
    reflectText({
      download: 'download',
      ping: 'ping',
      rel: 'rel',
      hreflang: 'hreflang',
      type: 'type',
      referrerPolicy: 'referrerpolicy',
    }),
    URI_REFERENCE,
  ),
  SVGPathElement: shape('path', {}),
  SVGRectElement: shape('rect', reflectAttributes(ATTRIBUTES.rect)),
  SVGCircleElement: shape('circle', reflectAttributes(ATTRIBUTES.circle)),
  SVGEllipseElement: shape('ellipse', reflectAttributes(ATTRIBUTES.ellipse)),
  SVGLineElement: shape('line', reflectAttributes(ATTRIBUTES.line)),
  SVGPolylineElement: shape('polyline', pointLists),
  SVGPolygonElement: shape('polygon', pointLists),
  SVGDescElement: { tag: 'desc' },
  SVGTitleElement: { tag: 'title' },
  SVGMetadataElement: { tag: 'metadata' },
  SVGStyleElement: { tag: 'style', members: [reflectText({ type: 'type', media: 'media', title: 'title' })] },
  SVGScriptElement: { tag: 'script', members: [reflectText({ type: 'type' }), URI_REFERENCE] },
  SVGViewElement: { tag: 'view', members: [FIT_TO_VIEW_BOX, ZOOM_AND_PAN], constants: ZOOM_AND_PAN_TYPES },
  SVGMarkerElement: MARKER_INTERFACE,
  SVGClipPathElement: {
    tag: 'clipPath',
    members: [reflectAttributes(ATTRIBUTES.clipPath), TRANSFORM, LOCATABLE, ...TESTS],
  },
  SVGMaskElement: {
    tag: 'mask',
    members: [reflectAttributes(ATTRIBUTES.mask), ...TESTS],
  },
  SVGPatternElement: {
    tag: 'pattern',
    members: [reflectAttributes(ATTRIBUTES.pattern), FIT_TO_VIEW_BOX, URI_REFERENCE, ...TESTS],
  },
  SVGGradientElement: {
    members: [reflectAttributes(GRADIENT), URI_REFERENCE],
    constants: keywordConstants('SVG_SPREADMETHOD', GRADIENT.spreadMethod.keywords),
  },
  SVGLinearGradientElement: gradient('linearGradient', ATTRIBUTES.linearGradient),
  SVGRadialGradientElement: gradient('radialGradient', ATTRIBUTES.radialGradient),
  SVGStopElement: { tag: 'stop', members: [reflectAttributes(ATTRIBUTES.stop)] },
  ...TEXT_INTERFACES,
  ...ANIMATION_INTERFACES,
  ...FILTER_INTERFACES,
};

/** Interfaces that only hold constants. */
export const CONSTANT_INTERFACES = { SVGUnitTypes: UNIT_TYPES };
