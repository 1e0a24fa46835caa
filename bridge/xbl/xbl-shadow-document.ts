import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';
import { distributedChildNodes } from '../shadow/rendered-children.js';
import { ShadowDocument } from '../shadow/shadow-document.js';
import { isXbl } from './names.js';

/** The shadow tree of a bound element, whose `content` elements take in that element's children. */
export class XblShadowDocument extends ShadowDocument {
  /** The nodes that each `content` element has claimed. */
  claims: ReadonlyMap<SourceElement, readonly SourceNode[]> = new Map();

  override distribute(parent: SourceElement): SourceNode[] {
    return parent.childNodes.flatMap((node) =>
      node.kind === 'element' && isXbl(node, 'content') ? contentNodes(node) : node,
    );
  }
}

/** What stands in for a `content` element: the nodes that it has claimed, or else its own children. */
export function contentNodes(content: SourceElement): readonly SourceNode[] {
  const claimed = content.document instanceof XblShadowDocument ? content.document.claims.get(content) : undefined;
  return claimed?.length ? claimed : distributedChildNodes(content);
}
