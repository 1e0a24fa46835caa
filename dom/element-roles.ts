import { SVG_NAMESPACE } from './namespaces.js';
import type { SourceElement } from './source-element.js';

export function isLink(element: SourceElement): boolean {
  return element.localName === 'a' && element.href !== undefined;
}

/** Whether an `svg` starts a fragment of its own. */
export function isOutermost({ parent }: SourceElement): boolean {
  return parent?.namespaceURI !== SVG_NAMESPACE || parent.is('foreignObject');
}
