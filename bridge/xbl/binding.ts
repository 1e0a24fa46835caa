import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';
import { ShadowDocument } from '../shadow/shadow-document.js';
import { isXbl } from './names.js';

/** The tie between an element and the definition that binds it. */
export interface Binding {
  readonly element: SourceElement;
  readonly definition: SourceElement;
  readonly template: SourceElement | undefined;
  /** The `shadowTree` element. There is none where the definition has no template. */
  readonly root: SourceElement | undefined;
  /** The `content` element that has claimed each child. */
  claimedBy: ReadonlyMap<SourceNode, SourceElement>;
}

export const bindings = new WeakMap<SourceElement, Binding>();

export function isShadowRoot(element: SourceElement): boolean {
  const { document } = element;
  return document instanceof ShadowDocument && isXbl(element, 'shadowTree') && element.parent === document.owner;
}

/** Whether an element is a `content` in a shadow tree, the only place where it means anything. */
export function isContent(node: SourceNode): boolean {
  return node.kind === 'element' && node.document instanceof ShadowDocument && isXbl(node, 'content');
}

/** Like `walk`, and through shadow trees as well. */
export function walkDeep(top: SourceElement, visit: (element: SourceElement) => void): void {
  const tops = [top];
  for (const next of tops) {
    next.walk((element) => {
      visit(element);
      const root = bindings.get(element)?.root;
      if (root) tops.push(root);
    });
  }
}
