import { containsRect, hasArea } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { pathClip } from '../../gvt/effects.js';
import { snapped } from '../../html/paint/rounded-box.js';
import { BoxedGroupNode } from '../../text/text-nodes.js';
import type { ElementInstance } from '../build/element-instance.js';
import { AbstractGraphicsNodeBridge } from '../elements/abstract-bridges.js';
import { readBox } from '../elements/shapes.js';
import { overflowClip } from '../elements/view-box.js';
import { HtmlContent } from './html-content.js';
import type { HtmlLayout } from './html-layout.js';

/** The layout of the HTML in a built `foreignObject`, in its user space. */
export function htmlLayoutOf({ data, node }: ElementInstance): HtmlLayout | undefined {
  return node && data instanceof HtmlContent ? data.layout : undefined;
}

/** Draws HTML. That is laid out even in a box of no size, since diagram tools measure their labels in one. */
export class ForeignObjectBridge extends AbstractGraphicsNodeBridge<BoxedGroupNode> {
  readonly localName = 'foreignObject';
  readonly ownsSelection = true;

  createGraphicsNode(instance: ElementInstance): BoxedGroupNode {
    instance.data = new HtmlContent(instance);
    return new BoxedGroupNode([new CompositeGraphicsNode()]);
  }

  override buildGraphicsNode(instance: ElementInstance, node: BoxedGroupNode): void {
    instance.context.dependencies.dependOn(instance.element);
    const box = readBox(instance);
    const content = node.children[0] as CompositeGraphicsNode;
    const html = instance.data as HtmlContent;
    html.update(box, content);
    const visible = overflowClip(instance, snapped(box));
    const overflows =
      visible && (html.hasDrawings || (content.contentBounds && !containsRect(visible, content.contentBounds)));
    content.setEffects({ clip: overflows ? pathClip(rectPath(visible)) : null });
    node.setBox(() => (hasArea(box) ? box : null));
  }

  disposeGraphicsNode({ data }: ElementInstance): void {
    (data as HtmlContent).dispose();
  }
}
