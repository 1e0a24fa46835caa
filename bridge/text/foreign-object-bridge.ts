import type { SourceElement } from '../../dom/source-element.js';
import { containsRect, hasArea, type Rect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { pathClip } from '../../gvt/effects.js';
import { DEFAULT_SHAPE_STYLE } from '../../gvt/shape-node.js';
import { HtmlLayouter } from '../../text/html/html-layouter.js';
import { BoxedGroupNode } from '../../text/text-nodes.js';
import type { ElementInstance } from '../build/element-instance.js';
import { AbstractGraphicsNodeBridge } from '../elements/abstract-bridges.js';
import { readBox } from '../elements/shapes.js';
import { overflowClip } from '../elements/view-box.js';
import { boxShapes, snapped } from './html/box-shapes.js';
import { BoxTreeBuilder } from './html/box-tree.js';
import { HtmlPainter } from './html/html-painter.js';
import { NodeRecycler } from './node-recycler.js';

/** The border box of an HTML element in the user space of its built `foreignObject`, if the element has one. */
export function htmlBoxOf({ data, node }: ElementInstance, element: SourceElement): Rect | undefined {
  return node && data instanceof HtmlPainter ? data.boxOf(element) : undefined;
}

/** Draws the HTML labels that diagram tools write. They are laid out even in a box of no size, to be measured. */
export class ForeignObjectBridge extends AbstractGraphicsNodeBridge<BoxedGroupNode> {
  readonly localName = 'foreignObject';

  createGraphicsNode(): BoxedGroupNode {
    return new BoxedGroupNode();
  }

  override buildGraphicsNode(instance: ElementInstance, node: BoxedGroupNode): void {
    const { context, element, style } = instance;
    context.dependencies.dependOn(element);
    const box = readBox(instance);
    const layouter = new HtmlLayouter(() => context.userAgent.budget.spend('elements', 1, element));
    const fragment = layouter.layout(new BoxTreeBuilder(instance).build(), box, box.width, box.height);
    const painter = new HtmlPainter(instance);
    const nodes = new NodeRecycler(instance, node, element);
    for (const shape of boxShapes(instance, snapped(box)))
      nodes.addShape(shape.path, shape.style, instance).pointerEvents = 'none';
    if (context.isInteractive() && style.pointerEvents !== 'none') {
      nodes.addShape(rectPath(box), { ...DEFAULT_SHAPE_STYLE, fill: null }, instance).pointerEvents = 'visiblefill';
    }
    const content = nodes.addGroup(element);
    const contentNodes = new NodeRecycler(instance, content, element);
    painter.paint(contentNodes, fragment, box.x, box.y);
    contentNodes.finish();
    const visible = overflowClip(instance, snapped(box));
    const overflows = visible && content.contentBounds && !containsRect(visible, content.contentBounds);
    content.setEffects({ clip: overflows ? pathClip(rectPath(visible)) : null });
    nodes.finish();
    node.setBox(() => (hasArea(box) ? box : null));
    instance.data = painter;
  }
}
