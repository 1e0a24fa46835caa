import type { SourceElement } from '../../dom/source-element.js';
import type { Rect } from '../../geometry/rect.js';
import type { Layout } from './layout.js';

export function isTextPart(element: SourceElement): boolean {
  return element.is('tspan') || element.is('textPath');
}

export function partBounds(layout: Layout): Rect | null {
  return layout.context.getGraphicsNode(layout.element)?.geometryBounds ?? null;
}
