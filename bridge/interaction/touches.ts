import type { SourceElement } from '../../dom/source-element.js';
import { type EventDispatcher, FROM_USER } from './event-dispatcher.js';
import type { PointerFacts } from './pointer-events.js';

interface Contact {
  /** Where it began, which all its events go to. */
  readonly element: SourceElement;
  readonly touch: Partial<Touch>;
}

/** The fingers that are down, and their touch events. https://w3c.github.io/touch-events/ */
export class Touches {
  readonly #events: EventDispatcher;
  readonly #contacts = new Map<number, Contact>();
  /** Whether there has been only one finger since the first came down. More make a gesture, and no tap. */
  isSingle = true;
  /** Where the last tap has left the mouse that it seems to come from. */
  tapped: readonly SourceElement[] = [];

  constructor(events: EventDispatcher) {
    this.#events = events;
  }

  /** Gives false when a listener has cancelled the event. `under` counts only for a start. */
  fire(phase: 'start' | 'move' | 'end' | 'cancel', under: SourceElement, facts: PointerFacts): boolean {
    const { pointerId, clientX, clientY, pressure, shiftKey, ctrlKey, altKey, metaKey } = facts;
    const element = phase === 'start' ? under : this.#contacts.get(pointerId)?.element;
    if (!element) return true;
    if (phase === 'start') this.isSingle = this.#contacts.size === 0;
    const place = { clientX, clientY, pageX: clientX, pageY: clientY, screenX: clientX, screenY: clientY };
    const size = { radiusX: 0.5, radiusY: 0.5, rotationAngle: 0, force: pressure };
    const changed = { element, touch: { identifier: pointerId, target: element.host ?? undefined, ...place, ...size } };
    if (phase === 'start' || phase === 'move') this.#contacts.set(pointerId, changed);
    else this.#contacts.delete(pointerId);
    const all = [...this.#contacts.values()];
    const init = { ...FROM_USER, cancelable: phase !== 'cancel', shiftKey, ctrlKey, altKey, metaKey };
    return this.#events.send('TouchEvent', `touch${phase}`, element, init, undefined, {
      touches: touchList(all),
      targetTouches: touchList(all.filter((contact) => contact.element === element)),
      changedTouches: touchList([changed]),
    });
  }
}

function touchList(contacts: readonly Contact[]): object {
  const touches = contacts.map(({ touch }) => touch);
  return Object.defineProperty(touches, 'item', { value: (index: number) => touches[index] ?? null });
}
