import { IDENTITY, invert, multiply, translation } from '../../geometry/matrix.js';
import { hasArea, type Rect, rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { pathClip } from '../../gvt/effects.js';
import { updateChildren } from '../../html/paint/node-cache.js';
import { isRounded, pathOf, roundedBorderBox } from '../../html/paint/rounded-box.js';
import type { ElementInstance } from '../build/element-instance.js';
import { rootBackgroundOf } from '../html/root-background.js';
import { AbstractGraphicsNodeBridge } from './abstract-bridges.js';
import { declaredSize } from './document-size.js';
import { fitViewBox, overflowClip } from './view-box.js';
import { ownView, viewOf } from './views.js';

/** `svg` and `symbol`: a group for the element's own effects, around one for the view box and the overflow clip. */
export class ViewportBridge extends AbstractGraphicsNodeBridge<CompositeGraphicsNode> {
  readonly localName: 'svg' | 'symbol';

  constructor(localName: 'svg' | 'symbol') {
    super();
    this.localName = localName;
  }

  override isRendered(instance: ElementInstance): boolean {
    return this.localName === 'svg' ? super.isRendered(instance) : useOf(instance) !== null;
  }

  createGraphicsNode(instance: ElementInstance): CompositeGraphicsNode {
    instance.container = new CompositeGraphicsNode();
    return new CompositeGraphicsNode([instance.container]);
  }

  override buildGraphicsNode(instance: ElementInstance, node: CompositeGraphicsNode): void {
    const container = instance.container as CompositeGraphicsNode;
    const outermost = instance.parent === null;
    const { viewBox, aspectRatio, transform = IDENTITY } = outermost ? viewOf(instance) : ownView(instance);
    const box = outermost ? outermostBox(instance, viewBox !== undefined) : nestedBox(instance);
    node.visible = hasArea(box) && (!viewBox || hasArea(viewBox));
    const fit = viewBox && node.visible ? fitViewBox(viewBox, box, aspectRatio) : translation(box.x, box.y);
    container.transform = multiply(fit, transform);
    instance.innerViewport = { width: (viewBox ?? box).width, height: (viewBox ?? box).height };
    if (outermost) updateChildren(node, [...rootBackgroundOf(instance, box), container]);
    const toContent = invert(container.transform) ?? IDENTITY;
    // The edge of the output cuts off the outermost one, but for its corners.
    const edge = outermost ? roundedBorderBox(instance.style, box) : null;
    const visible = edge ? null : transformRect(toContent, overflowClip(instance, box));
    const outline = edge && isRounded(edge) ? pathOf(edge).transformed(toContent) : visible && rectPath(visible);
    container.setEffects({ clip: outline && pathClip(outline) });
  }
}

function useOf({ parent, element }: ElementInstance): ElementInstance | null {
  return parent?.element.is('use') && parent.element !== element.parent ? parent : null;
}

function outermostBox(instance: ElementInstance, scales: boolean): Rect {
  const { context, element } = instance;
  const { width, height } = declaredSize(context, element) ?? context.windowSize;
  instance.viewport = { width, height };
  const box = rect(0, 0, width, height);
  if (!scales || element.parent || !context.windowSize.isChosen || !hasArea(box)) return box;
  // A window that has the document's shape but for rounding is filled, rather than left with a sliver of margin.
  const window = rect(0, 0, context.windowSize.width, context.windowSize.height);
  const fit = fitViewBox(box, window);
  return fit[4] + fit[5] < 0.5 ? transformRect(invert(fit) ?? IDENTITY, window) : box;
}

function nestedBox(instance: ElementInstance): Rect {
  const use = useOf(instance);
  if (use && !instance.scope.detached) instance.context.references.watch(use.element);
  const side = (name: 'width' | 'height', axis: 'x' | 'y'): number =>
    use?.size(name, use.style[name], axis) ?? instance.size(name, instance.style[name], axis) ?? instance.basis(axis);
  const { x, y } = instance.style;
  return rect(
    instance.geometry('x', x, 'x') ?? 0,
    instance.geometry('y', y, 'y') ?? 0,
    side('width', 'x'),
    side('height', 'y'),
  );
}
