import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, type Matrix } from '../../geometry/matrix.js';
import { hasArea, rect, type Size } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { ElementInstance } from '../build/element-instance.js';
import { fitViewBox, parseViewBox, readAspectRatio } from '../elements/view-box.js';
import { ViewportBridge } from '../elements/viewports.js';
import type { HtmlSource } from './html-source.js';

/** Makes an outermost `svg` fill the content of the CSS box that it has been given. */
export function fillCssBox(instance: ElementInstance, { width, height }: Size): void {
  const viewBox = instance.parsed('viewBox', parseViewBox);
  const box = rect(0, 0, width, height);
  const fits = hasArea(viewBox) && hasArea(box);
  if (instance.container)
    instance.container.transform = fits ? fitViewBox(viewBox, box, readAspectRatio(instance)) : IDENTITY;
  instance.viewport = { width, height };
  instance.innerViewport = hasArea(viewBox) ? { width: viewBox.width, height: viewBox.height } : instance.viewport;
}

/** The box around it has its transform, its effects and its clip. */
class EmbeddedSvgBridge extends ViewportBridge {
  override buildGraphicsNode(instance: ElementInstance, node: CompositeGraphicsNode): void {
    fillCssBox(instance, instance.viewport);
    node.visible = hasArea(instance.viewport) && hasArea(instance.innerViewport);
  }

  override finishGraphicsNode(): void {}
}

const BRIDGE = new EmbeddedSvgBridge('svg');

/** An `svg` in the HTML of a `foreignObject`. Its elements are instances like any others, and follow their own edits. */
export class EmbeddedSvg {
  readonly node = new CompositeGraphicsNode();
  /** Stands for the HTML around the `svg`. */
  readonly #holder: ElementInstance;
  readonly #instance: ElementInstance;
  #rules: unknown;

  constructor(whole: ElementInstance, { element, style, parentStyle, depth }: HtmlSource) {
    const { context, bridge, viewport, scope } = whole;
    const holder = new ElementInstance(
      context,
      element.parent as SourceElement,
      bridge,
      parentStyle,
      viewport,
      whole,
      scope,
    );
    this.#holder = Object.assign(holder, { depth, node: this.node, container: this.node });
    this.#instance = new ElementInstance(context, element, BRIDGE, style, viewport, holder, scope);
  }

  /** `placement` leads from its content box to the space of the `foreignObject`. */
  update({ parentStyle }: HtmlSource, { width, height }: Size, placement: Matrix): void {
    const instance = this.#instance;
    const { context } = instance;
    const { instances } = context.getGVTBuilder();
    const [before, { rules }] = [this.#rules, context.styles];
    this.#rules = rules;
    Object.assign(this.#holder, { style: parentStyle, innerViewport: { width, height }, placement });
    if (before) {
      instances.refresh(instance, false, rules !== before);
      return;
    }
    instance.viewport = { width, height };
    instances.create(instance);
    if (instance.node) this.node.add(instance.node);
  }

  dispose(): void {
    this.#instance.context.getGVTBuilder().instances.dispose(this.#instance);
  }
}
