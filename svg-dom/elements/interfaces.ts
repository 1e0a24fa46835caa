import { SVG_NAMESPACE, XML_NAMESPACE } from '../../dom/namespaces.js';
import { keywordConstants } from '../values/interfaces.js';
import { ANIMATION_INTERFACES, TIME_CONTROL } from './animation-interfaces.js';
import {
  boundingBoxUnits,
  box,
  type ElementInterface,
  FIT_TO_VIEW_BOX,
  type InterfaceTable,
  TESTS,
  UNIT_TYPES,
  URI_REFERENCE,
  userSpaceUnits,
} from './element-interface.js';
import { FILTER_INTERFACES } from './filter-interfaces.js';
import { GEOMETRY, LOCATABLE, viewportsAround } from './graphics.js';
import { MARKER_INTERFACE } from './marker.js';
import {
  aspectRatio,
  boolean,
  enumeration,
  fraction,
  length,
  type Members,
  number,
  of,
  points,
  type Reflection,
  reflect,
  reflectText,
  string,
  transformList,
} from './reflect.js';
import { FACTORIES, SEARCHING, ZOOM, ZOOM_AND_PAN, ZOOM_AND_PAN_TYPES } from './svg-element.js';
import { TEXT_INTERFACES } from './text-interfaces.js';

const SPREAD_METHODS = ['pad', 'reflect', 'repeat'];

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

function shape(tag: string, reflections: Record<string, Reflection>): ElementInterface {
  return { parent: 'SVGGeometryElement', tag, members: [reflect(reflections)] };
}

function gradient(tag: string, initials: Record<string, string>): ElementInterface {
  const lengths = Object.fromEntries(Object.entries(initials).map(([name, initial]) => [name, length(initial)]));
  return { parent: 'SVGGradientElement', tag, members: [reflect(lengths)] };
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

const coordinate = length();
const pointLists = { points: points('base'), animatedPoints: points('animated') };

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
  SVGGraphicsElement: { members: [reflect({ transform: transformList }), LOCATABLE, ...TESTS] },
  SVGGeometryElement: {
    parent: 'SVGGraphicsElement',
    members: [
      reflect({ pathLength: number() }),
      GEOMETRY,
      reflectText(Object.fromEntries(PRESENTATION.map((name) => [camelCase(name), name]))),
    ],
  },
  SVGSVGElement: {
    ...graphics(
      'svg',
      reflect(box('0', '100%')),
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
  SVGUseElement: graphics('use', reflect(box()), URI_REFERENCE),
  SVGForeignObjectElement: graphics('foreignObject', reflect(box())),
  SVGImageElement: graphics('image', reflect({ ...box(), preserveAspectRatio: aspectRatio }), URI_REFERENCE),
  SVGAElement: graphics(
    'a',
    reflect({ target: string }),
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
  SVGRectElement: shape('rect', { ...box(), rx: coordinate, ry: coordinate }),
  SVGCircleElement: shape('circle', { cx: coordinate, cy: coordinate, r: coordinate }),
  SVGEllipseElement: shape('ellipse', { cx: coordinate, cy: coordinate, rx: coordinate, ry: coordinate }),
  SVGLineElement: shape('line', { x1: coordinate, y1: coordinate, x2: coordinate, y2: coordinate }),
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
    members: [reflect({ clipPathUnits: userSpaceUnits, transform: transformList }), LOCATABLE, ...TESTS],
  },
  SVGMaskElement: {
    tag: 'mask',
    members: [
      reflect({ ...box('-10%', '120%'), maskUnits: boundingBoxUnits, maskContentUnits: userSpaceUnits }),
      ...TESTS,
    ],
  },
  SVGPatternElement: {
    tag: 'pattern',
    members: [
      reflect({
        ...box(),
        patternUnits: boundingBoxUnits,
        patternContentUnits: userSpaceUnits,
        patternTransform: transformList,
      }),
      FIT_TO_VIEW_BOX,
      URI_REFERENCE,
      ...TESTS,
    ],
  },
  SVGGradientElement: {
    members: [
      reflect({
        gradientUnits: boundingBoxUnits,
        gradientTransform: transformList,
        spreadMethod: enumeration(SPREAD_METHODS, 'pad'),
      }),
      URI_REFERENCE,
    ],
    constants: keywordConstants('SVG_SPREADMETHOD', SPREAD_METHODS),
  },
  SVGLinearGradientElement: gradient('linearGradient', { x1: '0%', y1: '0%', x2: '100%', y2: '0%' }),
  SVGRadialGradientElement: gradient('radialGradient', {
    cx: '50%',
    cy: '50%',
    r: '50%',
    fx: '50%',
    fy: '50%',
    fr: '0%',
  }),
  SVGStopElement: { tag: 'stop', members: [reflect({ offset: fraction })] },
  ...TEXT_INTERFACES,
  ...ANIMATION_INTERFACES,
  ...FILTER_INTERFACES,
};

/** Interfaces that only hold constants. */
export const CONSTANT_INTERFACES = { SVGUnitTypes: UNIT_TYPES };
