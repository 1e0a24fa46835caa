import type { SourceElement } from '../../dom/source-element.js';
import { type Matrix, translation } from '../../geometry/matrix.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { ElementInstance } from '../build/element-instance.js';
import { AbstractGroupBridge } from './abstract-bridges.js';

export class UseBridge extends AbstractGroupBridge {
  readonly localName = 'use';
  readonly canClip = true;
  readonly tellsChangesApart = true;

  override createGraphicsNode(instance: ElementInstance): CompositeGraphicsNode {
    instance.innerScope = { ...instance.scope, contextElement: instance };
    return super.createGraphicsNode(instance);
  }

  selectChildren(instance: ElementInstance): SourceElement[] {
    const { element, context } = instance;
    const target = element.href ? context.references.find(element, element.href) : undefined;
    if (!target) return [];
    if (!leadsBack(instance, target)) return [target];
    instance.warn('reference-cycle', 'This use refers to itself or to an ancestor, so it draws nothing');
    return [];
  }

  protected override offsetOf(instance: ElementInstance): Matrix {
    const { x, y } = instance.style;
    return translation(instance.geometry('x', x, 'x') ?? 0, instance.geometry('y', y, 'y') ?? 0);
  }
}

/** A cycle that passes through a resource is broken where that is entered, so the search stops at its top. */
function leadsBack(use: ElementInstance, target: SourceElement): boolean {
  for (let at: ElementInstance | null = use; at; at = at.placement ? null : at.parent) {
    if (at.element === target) return true;
  }
  return target.contains(use.element);
}
