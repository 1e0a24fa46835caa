import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';
import type { BridgeContext } from '../bridge-context.js';
import { isXbl } from './names.js';
import { ShadowDocument } from './shadow-document.js';

/** What stands in for a `content` element: the nodes that it has claimed, or else its own children. */
export function contentNodes(content: SourceElement): readonly SourceNode[] {
  const claimed = content.document instanceof ShadowDocument ? content.document.claims.get(content) : undefined;
  return claimed?.length ? claimed : distributedChildNodes(content);
}

/** An element's children, with each `content` element replaced by what stands in for it. */
export function distributedChildNodes(element: SourceElement): SourceNode[] {
  if (!(element.document instanceof ShadowDocument)) return element.childNodes;
  return element.childNodes.flatMap((node) =>
    node.kind === 'element' && isXbl(node, 'content') ? contentNodes(node) : node,
  );
}

/** `distributedChildNodes` for a bridge that reads its descendants itself, as text does. Records the dependency. */
export function renderedChildNodes(context: BridgeContext, element: SourceElement): SourceNode[] {
  watchDistribution(context, element);
  return distributedChildNodes(element);
}

/** Records a dependency on what the `content` elements around an element stand for. */
export function watchDistribution({ dependencies }: BridgeContext, element: SourceElement): void {
  for (let { document } = element; document instanceof ShadowDocument; document = document.owner.document) {
    dependencies.dependOn(document);
    dependencies.dependOn(document.owner);
  }
}
