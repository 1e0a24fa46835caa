import type { ComputedStyle } from '../../css/computed-style.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { Rect } from '../../geometry/rect.js';
import type { Effects } from '../../gvt/effects.js';
import { GraphicsNode } from '../../gvt/graphics-node.js';
import { ElementInstance } from '../build/element-instance.js';
import { resolveEffects } from '../effects/effects.js';

/** Lets a part of an element, such as a `tspan`, have effects. Whatever it reads counts for the whole. */
class PartInstance extends ElementInstance {
  /** The border box, where the part is a CSS box. */
  box: Rect | undefined;

  override boundingBox(withStroke?: boolean): Rect | null {
    return this.box ?? super.boundingBox(withStroke);
  }

  override invalidate(): void {
    this.parent?.invalidate();
  }

  override readLate<T>(read: () => T): T {
    return (this.parent as ElementInstance).readLate(read);
  }
}

/** The effects of an element inside `whole`. Their bounding box is `measured`, or that of it. */
export function resolvePartEffects(
  whole: ElementInstance,
  element: SourceElement,
  style: ComputedStyle,
  measured: GraphicsNode | Rect,
): Effects {
  const part = new PartInstance(whole.context, element, whole.bridge, style, whole.viewport, whole, whole.scope);
  if (measured instanceof GraphicsNode) part.node = measured;
  else part.box = measured;
  return resolveEffects(part);
}
