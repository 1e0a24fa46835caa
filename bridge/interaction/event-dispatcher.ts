import type { SourceElement } from '../../dom/source-element.js';
import type { AnyElement, BridgeContext } from '../bridge-context.js';

export type Realm = Window & typeof globalThis;
type EventClass = 'Event' | 'MouseEvent' | 'PointerEvent' | 'KeyboardEvent' | 'FocusEvent';
export type AnyEventInit = PointerEventInit & KeyboardEventInit;

/**
 * Fires DOM events at the elements of a context. Without a W3C document it does nothing.
 *
 * @example context.part(EventDispatcher).fire(instance.element, 'change', { bubbles: true });
 */
export class EventDispatcher {
  /** @internal Where the event classes come from, for a document that has no window. */
  realm: Realm | undefined;
  readonly #context: BridgeContext;

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  /** Fires a plain `Event`. Gives false when a listener has cancelled it. */
  fire(element: AnyElement, type: string, init: EventInit = {}): boolean {
    return this.send('Event', type, this.#context.sourceOf(element), init);
  }

  /** @internal */
  send(
    kind: EventClass,
    type: string,
    target: SourceElement | undefined,
    init: AnyEventInit,
    related?: SourceElement,
  ): boolean {
    const view = this.#context.document.host?.defaultView ?? null;
    const realm = this.realm ?? view;
    if (!realm || !target?.host) return true;
    const Class = realm[kind] ?? realm.MouseEvent;
    return target.host.dispatchEvent(new Class(type, { ...init, view, relatedTarget: related?.host ?? null }));
  }
}

/** What most events of the user's making have in common. */
export const FROM_USER: EventInit = { bubbles: true, cancelable: true, composed: true };
