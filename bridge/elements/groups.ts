import type { SourceElement } from '../../dom/source-element.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { ElementInstance } from '../build/element-instance.js';
import { AbstractGroupBridge } from './abstract-bridges.js';
import { passesConditions } from './conditions.js';

export class GroupBridge extends AbstractGroupBridge {
  readonly localName = 'g';
  readonly tellsChangesApart = true;
}

export class AnchorBridge extends AbstractGroupBridge {
  readonly localName = 'a';
  readonly tellsChangesApart = true;

  override buildGraphicsNode({ element }: ElementInstance, node: CompositeGraphicsNode): void {
    node.link = element.href ?? null;
  }
}

export class SwitchBridge extends AbstractGroupBridge {
  readonly localName = 'switch';

  selectChildren({ element, context }: ElementInstance): SourceElement[] {
    context.references.watch(element);
    const chosen = element.children.find(
      (child) => context.hasGraphicsNodeBridge(child) && passesConditions(child, context.userAgent),
    );
    return chosen ? [chosen] : [];
  }
}
