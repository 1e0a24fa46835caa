import type { ComputedStyle } from '../../css/computed-style.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { Effects } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ElementInstance } from '../build/element-instance.js';
import { resolveEffects } from '../effects/effects.js';

/** Lets a part of an element, such as a `tspan`, have effects. Whatever it reads counts for the whole. */
class PartInstance extends ElementInstance {
  override invalidate(): void {
    this.parent?.invalidate();
  }

  override readLate<T>(read: () => T): T {
    return (this.parent as ElementInstance).readLate(read);
  }
}

/** The effects of an element inside `whole`. Their bounding box is that of `measured`. */
export function resolvePartEffects(
  whole: ElementInstance,
  element: SourceElement,
  style: ComputedStyle,
  measured: GraphicsNode,
): Effects {
  const part = new PartInstance(whole.context, element, whole.bridge, style, whole.viewport, whole, whole.scope);
  part.node = measured;
  return resolveEffects(part);
}
