import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';
import { distributedChildNodes } from '../shadow/rendered-children.js';
import { bindings, isContent, isShadowRoot } from './binding.js';
import { XBL_NAMESPACE } from './names.js';
import { XblShadowDocument } from './xbl-shadow-document.js';

export interface FlatPlace {
  readonly parent: SourceElement;
  /** The `content` element that brought the node there, if any. */
  readonly content: SourceElement | undefined;
}

/** Where a node stands in the flattened tree. A child that nothing has claimed has no place. */
export function flatPlaceOf(node: SourceNode): FlatPlace | undefined {
  let content: SourceElement | undefined;
  for (let holder = node.parent; holder; ) {
    const binding = bindings.get(holder);
    if (isShadowRoot(holder)) return { parent: holder.parent as SourceElement, content };
    if (binding?.root) {
      content = binding.claimedBy.get(node);
      holder = content?.parent ?? null;
    } else if (isContent(holder)) {
      if (holder.document instanceof XblShadowDocument && holder.document.claims.get(holder)?.length) return undefined;
      holder = holder.parent;
    } else {
      return { parent: holder, content };
    }
  }
  return undefined;
}

/** The children in the flattened tree, which has no elements of sXBL itself. */
export function flatChildNodes(node: SourceNode): SourceNode[] {
  if (node.kind !== 'element') return [];
  return distributedChildNodes(bindings.get(node)?.root ?? node).filter(
    (child) => child.kind !== 'element' || child.namespaceURI !== XBL_NAMESPACE,
  );
}

/** The siblings on one side in the flattened tree, nearest first. */
export function flatSiblings(node: SourceNode, side: 'previous' | 'next'): SourceNode[] {
  const parent = flatPlaceOf(node)?.parent;
  const all = parent ? flatChildNodes(parent) : [];
  const at = all.indexOf(node);
  if (at < 0) return [];
  return side === 'next' ? all.slice(at + 1) : all.slice(0, at).reverse();
}
