import type { SourceElement } from '../../../dom/source-element.js';
import type { BridgeContext } from '../../bridge-context.js';
import type { Binding } from '../binding.js';
import { isXbl } from '../names.js';
import { HostEvents } from './event-paths.js';

export type BindingEventType = 'prebind' | 'bound' | 'unbinding';
export const BINDING_EVENTS: ReadonlySet<string> = new Set<BindingEventType>(['prebind', 'bound', 'unbinding']);

/** Hands the events of one bound element to the `handlerGroup` elements of its definition, as those are at the time. */
export class HandlerGroups {
  readonly #context: BridgeContext;
  readonly #definition: SourceElement;
  readonly #host: Element;
  readonly #types = new Set<string>();
  readonly #onCapture = (event: Event): void => this.#handle(event, true);
  readonly #onBubble = (event: Event): void => this.#handle(event, false);

  constructor(context: BridgeContext, { definition, element }: Binding) {
    this.#context = context;
    this.#definition = definition;
    this.#host = element.host as Element;
  }

  listenFor(type: string): void {
    this.#types.add(type);
    this.#host.addEventListener(type, this.#onCapture, true);
    this.#host.addEventListener(type, this.#onBubble);
  }

  dispose(): void {
    for (const type of this.#types) {
      this.#host.removeEventListener(type, this.#onCapture, true);
      this.#host.removeEventListener(type, this.#onBubble);
    }
  }

  #handle(event: Event, capture: boolean): void {
    const definition = this.#definition;
    if (BINDING_EVENTS.has(event.type)) {
      if (event.target !== this.#host) return;
      const code = definition.attributes.get(`on${event.type}`);
      if (code && !capture) this.#run(code, definition, event);
    }
    for (const group of definition.children.filter((child) => isXbl(child, 'handlerGroup'))) {
      if (group.host) this.#context.part(HostEvents).paths?.callListeners(group.host, event, capture);
      for (const handler of group.children) {
        if (handler.localName !== 'handler' || eventAttribute(handler, 'event') !== event.type) continue;
        if ((eventAttribute(handler, 'phase') === 'capture') !== capture) continue;
        if (eventAttribute(handler, 'propagate') === 'stop') event.stopPropagation();
        if (eventAttribute(handler, 'defaultAction') === 'cancel') event.preventDefault();
        if (handler.textContent.trim()) this.#run(handler.textContent, handler, event);
      }
    }
  }

  #run(code: string, element: SourceElement, event: Event): void {
    const pool = this.#context.getInterpreterPool();
    pool.createHandler(code, element, element.attributes.get('type')).call(this.#host, event);
  }
}

/** An attribute of XML Events, under whatever prefix. */
function eventAttribute({ attributes }: SourceElement, localName: string): string | undefined {
  for (const [name, value] of attributes) if (name.slice(name.indexOf(':') + 1) === localName) return value.trim();
  return undefined;
}
