import { MATHML_NAMESPACE, SVG_NAMESPACE, XHTML_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';

/** From the parent outwards. */
export function ancestorsOf(element: SourceElement): SourceElement[] {
  const ancestors: SourceElement[] = [];
  for (let at = element.parent; at; at = at.parent) ancestors.push(at);
  return ancestors;
}

/** The `svg` whose scene an element is part of. It may be the element itself. */
export function topSvgOf(element: SourceElement): SourceElement | undefined {
  return [element, ...ancestorsOf(element)].findLast((at) => at.is('svg'));
}

export function establishesViewport({ namespaceURI, localName }: Element | SourceElement): boolean {
  return namespaceURI === SVG_NAMESPACE && ['svg', 'symbol', 'foreignObject', 'image'].includes(localName);
}

/** Whether an element is of a namespace that only an extension can give a meaning. */
export function isExtensionElement({ namespaceURI }: Element | SourceElement): boolean {
  return !!namespaceURI && ![SVG_NAMESPACE, XHTML_NAMESPACE, MATHML_NAMESPACE].includes(namespaceURI);
}
