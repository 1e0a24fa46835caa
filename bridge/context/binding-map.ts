import { getOrCreate } from '../../core/collections.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { ElementInstance } from '../build/element-instance.js';

const NONE: readonly ElementInstance[] = [];

/** Ties elements to their nodes, both ways. An element that `use` copies has an instance for each copy. */
export class BindingMap {
  /** Nearly every element has one instance, which then needs no set. */
  #instances = new WeakMap<SourceElement, ElementInstance | Set<ElementInstance>>();
  #instanceOfNode = new WeakMap<GraphicsNode, ElementInstance>();
  #nodeOfPart = new WeakMap<SourceElement, GraphicsNode>();
  #partOfNode = new WeakMap<GraphicsNode, SourceElement>();

  addInstance(instance: ElementInstance): void {
    const known = getOrCreate(this.#instances, instance.element, () => instance);
    if (known instanceof Set) known.add(instance);
    else if (known !== instance) this.#instances.set(instance.element, new Set([known, instance]));
  }

  removeInstance(instance: ElementInstance): void {
    const known = this.#instances.get(instance.element);
    if (known instanceof Set) known.delete(instance);
    else if (known === instance) this.#instances.delete(instance.element);
  }

  instancesOf(element: SourceElement): Iterable<ElementInstance> {
    const known = this.#instances.get(element);
    return known instanceof Set ? known : known ? [known] : NONE;
  }

  /** The instance that stands where the element does, rather than one that is a copy. */
  instanceOf(element: SourceElement): ElementInstance | undefined {
    for (const instance of this.instancesOf(element)) if (!instance.isCopy) return instance;
    return undefined;
  }

  nodeCreated(instance: ElementInstance, node: GraphicsNode): void {
    this.#instanceOfNode.set(node, instance);
  }

  /** Ties an element that has no instance, such as a `tspan`, to a node that its ancestor's bridge made. */
  bind(element: SourceElement, node: GraphicsNode): void {
    this.#nodeOfPart.set(element, node);
    this.#partOfNode.set(node, element);
  }

  unbind(element: SourceElement): void {
    const node = this.nodeOf(element);
    this.#nodeOfPart.delete(element);
    if (!node) return;
    this.#partOfNode.delete(node);
    this.#instanceOfNode.delete(node);
  }

  nodeOf(element: SourceElement): GraphicsNode | undefined {
    const part = element.isConnected ? this.#nodeOfPart.get(element) : undefined;
    const node = part ?? this.instanceOf(element)?.node;
    return node && this.elementOf(node) === element ? node : undefined;
  }

  elementOf(node: GraphicsNode): SourceElement | undefined {
    const instance = this.#instanceOfNode.get(node);
    return this.#partOfNode.get(node) ?? (instance?.node === node ? instance.element : undefined);
  }

  /** The instance that made a node or the nearest group around it. */
  instanceAround(node: GraphicsNode): ElementInstance | undefined {
    return this.#instanceOfNode.get(node) ?? (node.parent ? this.instanceAround(node.parent) : undefined);
  }

  clear(): void {
    this.#instances = new WeakMap();
    this.#instanceOfNode = new WeakMap();
    this.#nodeOfPart = new WeakMap();
    this.#partOfNode = new WeakMap();
  }
}
