import { getOrCreate } from '../core/collections.js';
import { SVG_NAMESPACE } from '../dom/namespaces.js';
import { SourceElement } from '../dom/source-element.js';

/** The pseudo-elements that style rules can reach. */
export const PSEUDO_ELEMENTS = ['::before', '::after', '::marker', '::placeholder', '::first-letter'] as const;
export type PseudoName = (typeof PSEUDO_ELEMENTS)[number];

const NONE: readonly SourceElement[] = [];
const created = new WeakMap<SourceElement, SourceElement[]>();

export const isPseudoElement = ({ localName }: SourceElement): boolean => localName[0] === ':';

/**
 * An element that stands for a pseudo-element, so that it is styled and animated as any other. It knows its parent,
 * but is not among that one's children.
 */
export function pseudoElementOf(parent: SourceElement, name: PseudoName): SourceElement {
  const known = getOrCreate(created, parent, () => []);
  let element = known.find(({ localName }) => localName === name);
  if (!element) {
    element = new SourceElement(parent.document, parent.namespaceURI, name);
    Object.assign(element, { parent, line: parent.line, column: parent.column });
    Object.defineProperty(element, 'isConnected', { get: () => parent.isConnected });
    known.push(element);
  }
  return element;
}

/** Those that have been asked for so far, and after them those in `wanted`. SVG elements have none. */
export function pseudoElementsOf(parent: SourceElement, wanted: Iterable<PseudoName> = []): readonly SourceElement[] {
  if (parent.namespaceURI === SVG_NAMESPACE || isPseudoElement(parent)) return NONE;
  for (const name of wanted) pseudoElementOf(parent, name);
  return created.get(parent) ?? NONE;
}
