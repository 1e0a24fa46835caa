import type { SourceElement } from '../../dom/source-element.js';
import type { SourceNode } from '../../dom/source-node.js';
import type { BridgeContext } from '../bridge-context.js';
import { ShadowDocument } from './shadow-document.js';

/** An element's children as they are drawn, for a bridge that reads its descendants itself. Records the dependency. */
export function renderedChildNodes(context: BridgeContext, element: SourceElement): SourceNode[] {
  watchShadowTrees(context, element);
  return distributedChildNodes(element);
}

/** An element's children, among which a shadow tree may put nodes from outside. */
export function distributedChildNodes(element: SourceElement): SourceNode[] {
  return element.document instanceof ShadowDocument ? element.document.distribute(element) : element.childNodes;
}

/** Records a dependency on what the shadow trees around an element take in from their owners. */
export function watchShadowTrees({ dependencies }: BridgeContext, element: SourceElement): void {
  for (let { document } = element; document instanceof ShadowDocument; document = document.owner.document) {
    dependencies.dependOn(document);
    dependencies.dependOn(document.owner);
  }
}
