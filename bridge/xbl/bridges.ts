import type { SourceElement } from '../../dom/source-element.js';
import type { ElementInstance } from '../build/element-instance.js';
import { AbstractGroupBridge } from '../elements/abstract-bridges.js';
import { watchShadowTrees } from '../shadow/rendered-children.js';
import { bindings, isContent, isShadowRoot } from './binding.js';
import { XBL_NAMESPACE } from './names.js';
import { contentNodes } from './xbl-shadow-document.js';

/** Draws an element's shadow tree in place of its children. It is registered under each name that is defined. */
export class BoundElementBridge extends AbstractGroupBridge {
  readonly localName = '';
  readonly canClip = true;

  override isRendered(instance: ElementInstance): boolean {
    return bindings.get(instance.element)?.root !== undefined && super.isRendered(instance);
  }

  selectChildren({ element }: ElementInstance): SourceElement[] {
    const root = bindings.get(element)?.root;
    return root ? [root] : [];
  }
}

export class ShadowTreeBridge extends AbstractGroupBridge {
  override readonly namespaceURI = XBL_NAMESPACE;
  readonly localName = 'shadowTree';
  readonly canClip = true;

  override isRendered(instance: ElementInstance): boolean {
    return isShadowRoot(instance.element) && super.isRendered(instance);
  }
}

export class ContentBridge extends AbstractGroupBridge {
  override readonly namespaceURI = XBL_NAMESPACE;
  readonly localName = 'content';
  readonly canClip = true;
  readonly ownsSelection = true;

  override isRendered(instance: ElementInstance): boolean {
    return isContent(instance.element) && super.isRendered(instance);
  }

  selectChildren({ context, element }: ElementInstance): SourceElement[] {
    watchShadowTrees(context, element);
    return contentNodes(element).filter((node) => node.kind === 'element');
  }
}
