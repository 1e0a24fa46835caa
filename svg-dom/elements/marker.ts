import { ATTRIBUTES } from '../../dom/attributes.js';
import { toInstance } from '../idl/convert.js';
import { AnimatedAngle, AnimatedEnumeration, type Cells } from '../values/animated.js';
import { toEnumeration } from '../values/aspect-ratio.js';
import type { Codec } from '../values/cell.js';
import { keywordConstants } from '../values/interfaces.js';
import { angleCodec, NO_QUANTITY, type Quantity, SvgAngle } from '../values/quantities.js';
import { attributeCells, partsOf } from './attribute-cells.js';
import { type ElementInterface, FIT_TO_VIEW_BOX } from './element-interface.js';
import { type Members, type Reflection, reflect, reflectAttributes, reflectText } from './reflect.js';

const ORIENT_TYPES = ['auto', 'angle', 'auto-start-reverse'];

/** A keyword, or an angle. */
type Orient = string | Quantity;

const orientCodec: Codec<Orient> = {
  parse: (text) => (text === 'auto' || text === 'auto-start-reverse' ? text : angleCodec.parse(text)),
  format: (orient) => (typeof orient === 'string' ? orient : angleCodec.format(orient)),
};

const orientOf = (element: Element): Cells<Orient> => attributeCells(element, 'orient', orientCodec, () => NO_QUANTITY);
const angleOf = (orient: Orient): Quantity => (typeof orient === 'string' ? NO_QUANTITY : orient);

const orientAngle: Reflection = (element) => {
  const { base, animated } = partsOf(orientOf(element), angleOf, (angle) => angle);
  return new AnimatedAngle(new SvgAngle(base), new SvgAngle(animated));
};

const orientType: Reflection = (element) => {
  const cells = partsOf(
    orientOf(element),
    (orient) => ORIENT_TYPES.indexOf(typeof orient === 'string' ? orient : 'angle') + 1,
    (type, orient) => (ORIENT_TYPES[type - 1] === 'angle' ? angleOf(orient) : ORIENT_TYPES[type - 1]),
  );
  return new AnimatedEnumeration(cells, (value) => toEnumeration(value, ORIENT_TYPES));
};

const ORIENTING: Members = {
  setOrientToAuto(): void {
    this.setAttribute('orient', 'auto');
  },

  setOrientToAngle(angle: unknown): void {
    this.setAttribute('orient', angleCodec.format(toInstance(angle, SvgAngle, 'SVGAngle').cell.get()));
  },
};

export const MARKER_INTERFACE: ElementInterface = {
  tag: 'marker',
  members: [
    reflectAttributes(ATTRIBUTES.marker),
    reflect({ orientType, orientAngle }),
    reflectText({ orient: 'orient' }),
    ORIENTING,
    FIT_TO_VIEW_BOX,
  ],
  constants: {
    ...keywordConstants('SVG_MARKERUNITS', ATTRIBUTES.marker.markerUnits.keywords),
    ...keywordConstants('SVG_MARKER_ORIENT', ORIENT_TYPES),
  },
};
