import type { SourceDocument } from '../dom/source-document.js';
import type { SourceElement } from '../dom/source-element.js';

const fragments = new WeakMap<SourceDocument, string>();

/** Chooses the element that `:target` matches, in place of the document's URL. Tells whether that is a change. */
export function setTarget(document: SourceDocument, fragment: string): boolean {
  const before = fragmentOf(document);
  fragments.set(document, fragment);
  return before !== fragment;
}

const fragmentOf = (document: SourceDocument): string => fragments.get(document) ?? document.url?.hash.slice(1) ?? '';

export function isTarget({ document, attributes }: SourceElement): boolean {
  const id = attributes.get('id');
  return Boolean(id) && id === fragmentOf(document);
}
