import type { SourceElement } from '../../dom/source-element.js';

export const XBL_NAMESPACE = 'http://www.w3.org/2004/xbl';

export function isXbl(element: SourceElement, localName: string): boolean {
  return element.localName === localName && element.namespaceURI === XBL_NAMESPACE;
}
