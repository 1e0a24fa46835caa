import { DEFAULT_UNITS, type UnitContext } from '../../css/values/numeric.js';
import { ElementLayout, UNKNOWN_VIEWPORT } from './layout.js';

const HORIZONTAL = /^(?:[cdfr]?x[12]?|width|refX|markerWidth|textLength|startOffset)$/;
const VERTICAL = /^(?:[cdfr]?y[12]?|height|refY|markerHeight)$/;

/** What the relative units of an attribute are measured against. `basis` is 100%. */
export function lengthContextOf(element: Element | undefined, attribute = ''): { units: UnitContext; basis: number } {
  if (!element) return { units: DEFAULT_UNITS, basis: UNKNOWN_VIEWPORT.width };
  const layout = new ElementLayout(element);
  const reader = layout.reader();
  const axis = HORIZONTAL.test(attribute) ? 'x' : VERTICAL.test(attribute) ? 'y' : 'diagonal';
  return { units: layout.context.styles.unitsOf(reader.style), basis: reader.basis(axis) };
}
