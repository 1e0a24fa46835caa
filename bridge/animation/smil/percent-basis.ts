import { parsePixels } from '../../../css/values/numeric.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { Size } from '../../../geometry/rect.js';
import type { BridgeContext } from '../../bridge-context.js';
import { declaredSize } from '../../elements/document-size.js';
import { parseViewBox } from '../../elements/view-box.js';

/** Inside these, what a percentage means depends on who uses them. */
const REUSED = new Set(['symbol', 'marker', 'pattern', 'mask', 'filter', 'linearGradient', 'radialGradient']);

/** What 100% of an attribute is, where the document alone says so. */
export function percentBasis(context: BridgeContext, element: SourceElement, name: string): number | undefined {
  const viewports: SourceElement[] = [];
  for (let at: SourceElement | null = element; at; at = at.parent) {
    if (REUSED.has(at.localName)) return undefined;
    if (at !== element && at.is('svg')) viewports.unshift(at);
  }
  let size: Size = context.windowSize;
  for (const [depth, svg] of viewports.entries()) {
    const side = (key: 'width' | 'height'): number =>
      parsePixels(svg.get(key) ?? '', context.styles.unitsOf(context.styles.styleOf(svg)), size[key]) ?? size[key];
    const declared = depth === 0 ? declaredSize(context, svg) : undefined;
    size = parseViewBox(svg.get('viewBox') ?? '') ?? declared ?? { width: side('width'), height: side('height') };
  }
  if (/^([cfdr]?x[12]?|width)$/.test(name)) return size.width;
  if (/^([cfdr]?y[12]?|height)$/.test(name)) return size.height;
  return /^(r|stroke-.*)$/.test(name) ? Math.hypot(size.width, size.height) / Math.SQRT2 : undefined;
}
