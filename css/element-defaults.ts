import { SVG_NAMESPACE } from '../dom/namespaces.js';
import type { SourceElement } from '../dom/source-element.js';

const CLIPPING_ELEMENTS = new Set(['svg', 'symbol', 'marker', 'pattern', 'image', 'foreignObject']);

/** The declarations that the user agent's own sheet gives an element, as CSS text. */
export function defaultDeclarations(element: SourceElement): string {
  return element.namespaceURI === SVG_NAMESPACE && CLIPPING_ELEMENTS.has(element.localName) ? 'overflow:hidden' : '';
}
