import type { DomMirror } from '../../../dom/dom-mirror.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { SourceNode } from '../../../dom/source-node.js';
import type { BridgeContext } from '../../bridge-context.js';
import { type Binding, bindings } from '../binding.js';
import { flatPlaceOf } from '../flattened-tree.js';
import { type EventPaths, HostEvents } from './event-paths.js';
import { BINDING_EVENTS, type BindingEventType, HandlerGroups } from './handler-groups.js';

/** The events `prebind`, `bound` and `unbinding`. */
export interface ShadowTreeEvent extends Event {
  readonly xblShadowTree: Element;
}

/** Gives shadow trees their W3C nodes, and leads events through the flattened tree. */
export class ShadowDom {
  readonly #context: BridgeContext;
  readonly #mirror: DomMirror;
  readonly #handlers = new Map<Binding, HandlerGroups>();

  constructor(context: BridgeContext, mirror: DomMirror) {
    this.#context = context;
    this.#mirror = mirror;
  }

  attach(binding: Binding): void {
    const { element, root } = binding;
    this.#handlers.set(binding, new HandlerGroups(this.#context, binding));
    this.#route(element);
    if (!root) return;
    // A component's own binding is no business of the one that it is part of.
    const crosses = ({ type, bubbles, composed }: Event): boolean => composed || (bubbles && !BINDING_EVENTS.has(type));
    const tree = this.#mirror.adopt(root);
    if (this.#paths) this.#paths.attachShadow(tree, element.host as Element, crosses);
    else this.#context.warn('unsupported-dom', 'In this DOM, events do not leave shadow trees', element);
  }

  detach(binding: Binding): void {
    const { element, root, claimedBy } = binding;
    this.#handlers.get(binding)?.dispose();
    this.#handlers.delete(binding);
    for (const node of [element, ...claimedBy.keys()]) this.#route(node);
    if (!root?.host) return;
    this.#paths?.detachShadow(root.host);
    this.#mirror.release(root.host);
  }

  /** Sends the events of claimed children through the shadow tree. */
  routeClaimed({ claimedBy }: Binding): void {
    for (const node of claimedBy.keys()) if (node.kind === 'element') this.#route(node);
  }

  fire({ element, root }: Binding, type: BindingEventType): void {
    const host = element.host as Element;
    if (!root) return;
    const event = host.ownerDocument.createEvent('Event');
    event.initEvent(type, true, false);
    host.dispatchEvent(Object.assign(event, { xblShadowTree: root.host }));
    this.#mirror.flush();
  }

  /** The W3C twin of a definition. An imported document gets its twins when they are first asked for. */
  expose(definition: SourceElement): void {
    if (definition.host) return;
    const outer = this.#context.document.root.host as Element;
    const tree = this.#mirror.adopt(definition.document.root);
    this.#paths?.attachShadow(tree, outer, () => false);
  }

  get #paths(): EventPaths | undefined {
    return this.#context.part(HostEvents).paths;
  }

  #route(node: SourceNode): void {
    if (node.kind !== 'element' || !node.host) return;
    if (this.#handlers.size === 0) {
      this.#paths?.routeEvents(node.host);
      return;
    }
    this.#paths?.routeEvents(node.host, (type) => {
      const binding = bindings.get(node);
      if (binding) this.#handlers.get(binding)?.listenFor(type);
      return BINDING_EVENTS.has(type) ? null : flatPlaceOf(node)?.content?.host;
    });
  }
}
