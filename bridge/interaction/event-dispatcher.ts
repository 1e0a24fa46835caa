import type { DomWindow } from '../../dom/dom-window.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { AnyElement, BridgeContext } from '../bridge-context.js';

type EventClass =
  | 'Event'
  | 'CustomEvent'
  | 'MouseEvent'
  | 'PointerEvent'
  | 'WheelEvent'
  | 'TouchEvent'
  | 'KeyboardEvent'
  | 'FocusEvent';
export type AnyEventInit = PointerEventInit & WheelEventInit & KeyboardEventInit;

/**
 * Fires DOM events at the elements of a context. Without a W3C document it does nothing.
 *
 * @example context.part(EventDispatcher).fire(instance.element, 'change', { bubbles: true });
 */
export class EventDispatcher {
  /** @internal Where the event classes come from, for a document that has no window. */
  window: DomWindow | undefined;
  readonly #context: BridgeContext;

  constructor(context: BridgeContext) {
    this.#context = context;
  }

  /** Fires a plain `Event`, or with a `detail` a `CustomEvent`. Gives false when a listener has cancelled it. */
  fire(element: AnyElement, type: string, init: CustomEventInit<unknown> = {}): boolean {
    return this.send('detail' in init ? 'CustomEvent' : 'Event', type, this.#context.sourceOf(element), init);
  }

  /** @internal `members` are those that jsdom's class lacks. */
  send(
    kind: EventClass,
    type: string,
    target: SourceElement | undefined,
    init: AnyEventInit | CustomEventInit<unknown>,
    related?: SourceElement,
    members: Record<string, unknown> = {},
  ): boolean {
    const view = this.#context.document.host?.defaultView ?? null;
    const window = this.window ?? view;
    // What a bridge has generated is not in the DOM, so its events are those of the element that it draws.
    const holder = hostedAround(target);
    if (!window || !holder || (holder !== target && !init.bubbles)) return true;
    const other = hostedAround(related);
    if (other === holder && (holder !== target || other !== related)) return true;
    const Class: new (type: string, init: object) => Event = window[kind] ?? window.MouseEvent;
    const event = new Class(type, { ...init, view, relatedTarget: other?.host ?? null });
    for (const [name, value] of Object.entries(members))
      Object.defineProperty(event, name, { value, enumerable: true });
    return (holder.host as Element).dispatchEvent(event);
  }
}

function hostedAround(element: SourceElement | undefined): SourceElement | undefined {
  while (element && !element.host) element = element.parent ?? undefined;
  return element;
}

/** What most events of the user's making have in common. */
export const FROM_USER: EventInit = { bubbles: true, cancelable: true, composed: true };
