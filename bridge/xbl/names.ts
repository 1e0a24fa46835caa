import { namespaceOfPrefix } from '../../dom/dom-mirror.js';
import type { SourceElement } from '../../dom/source-element.js';

export const XBL_NAMESPACE = 'http://www.w3.org/2004/xbl';

export function isXbl(element: SourceElement, localName: string): boolean {
  return element.localName === localName && element.namespaceURI === XBL_NAMESPACE;
}

/** One string for a namespace and a local name. */
export function nameKey({ namespaceURI, localName }: { namespaceURI: string; localName: string }): string {
  return `${localName} ${namespaceURI}`;
}

/** The namespace of a prefix at an element. A W3C document that was built by calls may have no `xmlns` attributes. */
export function resolvePrefix(element: SourceElement, prefix: string): string | null {
  const declared = namespaceOfPrefix(element, prefix);
  return declared ?? (prefix ? (element.host?.lookupNamespaceURI(prefix) ?? null) : '');
}

/** Visits elements in document order. Below one for which `visit` gives false, it goes no further. */
export function search(top: SourceElement, visit: (element: SourceElement) => boolean): void {
  const open = [top];
  for (let element = open.pop(); element; element = open.pop()) {
    if (!visit(element)) continue;
    for (let node = element.lastChild; node; node = node.previousSibling) if (node.kind === 'element') open.push(node);
  }
}

export function containsXbl(top: SourceElement): boolean {
  let found = false;
  top.walk((element) => {
    found ||= element.namespaceURI === XBL_NAMESPACE;
  });
  return found;
}
