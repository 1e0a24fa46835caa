import { MATHML_NAMESPACE, SVG_NAMESPACE, XHTML_NAMESPACE } from '../dom/namespaces.js';
import type { SourceElement } from '../dom/source-element.js';
import { htmlDeclarations, mathDeclarations } from './html-defaults.js';

const CLIPPING_ELEMENTS = new Set(['svg', 'symbol', 'marker', 'pattern', 'image', 'foreignObject']);

/** The declarations that the user agent's own sheet gives an element, as CSS text. */
export function defaultDeclarations(element: SourceElement): string {
  const { namespaceURI, localName, parent } = element;
  if (namespaceURI === XHTML_NAMESPACE) return htmlDeclarations(element);
  if (namespaceURI === MATHML_NAMESPACE) return mathDeclarations(element);
  if (namespaceURI !== SVG_NAMESPACE) return '';
  if (localName === 'svg') {
    // An outermost one is a CSS box, which turns about its middle.
    if (!parent) return 'transform-origin:50% 50%';
    if (parent.namespaceURI === XHTML_NAMESPACE || parent.is('foreignObject'))
      return 'overflow:hidden;transform-origin:50% 50%';
  }
  return CLIPPING_ELEMENTS.has(localName) ? 'overflow:hidden' : '';
}
