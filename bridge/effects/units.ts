import type { Attribute } from '../../dom/attribute-declaration.js';
import { hasArea, type Rect, rect, type Size, transformRect, unitSquareTo } from '../../geometry/rect.js';
import type { ElementReader } from '../build/element-reader.js';

/** Makes a percentage come out as a fraction of the bounding box. */
export const UNIT_VIEWPORT: Size = { width: 1, height: 1 };

/** Whether a `*Units` attribute measures in fractions of the bounding box. */
export function usesBoundingBox(reader: ElementReader, units: Attribute): boolean {
  return reader.keywordOf(units) === 'objectBoundingBox';
}

/**
 * The region that a resource's `x`, `y`, `width` and `height` give, in its user's space.
 * With `boundingBox` they are fractions of that. Gives `null` when the region has no area.
 */
export function readRegion(
  reader: ElementReader,
  boundingBox: Rect | null | undefined,
  sides: Readonly<Record<keyof Rect, Attribute>>,
): Rect | null {
  const { viewport } = reader;
  if (boundingBox !== undefined) reader.viewport = UNIT_VIEWPORT;
  const read = (name: keyof Rect, axis: 'x' | 'y'): number => reader.lengthOf(sides[name], axis);
  const region = rect(read('x', 'x'), read('y', 'y'), read('width', 'x'), read('height', 'y'));
  reader.viewport = viewport;
  if (!hasArea(region)) return null;
  if (boundingBox === undefined) return region;
  return hasArea(boundingBox) ? transformRect(unitSquareTo(boundingBox), region) : null;
}

/** The key under which content that depends on nothing but its viewport is shared. */
export function viewportKey({ width, height }: Size): string {
  return `${width} ${height}`;
}
