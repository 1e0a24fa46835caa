import { toTicks } from '../../../anim/timing/clock-value.js';
import type { Time } from '../../../anim/timing/time.js';
import type { TimedElement } from '../../../anim/timing/timed-element.js';
import { getOrCreate } from '../../../core/collections.js';
import type { SourceElement } from '../../../dom/source-element.js';

interface Trigger {
  readonly timed: TimedElement;
  readonly time: Time;
  readonly begins: boolean;
}

/** The names that SVG 1.1 has for these events. */
const ALIASES = new Map(
  Object.entries({ activate: 'click', DOMActivate: 'click', DOMFocusIn: 'focusin', DOMFocusOut: 'focusout' }),
);

/** The times that wait for an event or a key, and the DOM listeners that they need. */
export class EventBases {
  readonly #byElement = new Map<SourceElement, Map<string, Trigger[]>>();
  readonly #byKey = new Map<string, Trigger[]>();
  readonly #cleanUps: (() => void)[] = [];

  /** `listens` asks for DOM events to be followed. */
  addEvent(base: SourceElement, event: string, trigger: Trigger, listens: boolean): void {
    const type = ALIASES.get(event) ?? event;
    const byType = getOrCreate(this.#byElement, base, () => new Map());
    if (listens && !byType.has(type))
      this.#listen(base.host as EventTarget | null, type, () => this.handleEvent(base, type));
    getOrCreate(byType, type, () => []).push(trigger);
  }

  addKey(key: string, trigger: Trigger, document: Document | null): void {
    if (this.#byKey.size === 0)
      this.#listen(document, 'keydown', (event) => this.handleKey((event as KeyboardEvent).key));
    getOrCreate(this.#byKey, key, () => []).push(trigger);
  }

  handleEvent(element: SourceElement, type: string): void {
    fire(this.#byElement.get(element)?.get(type) ?? []);
  }

  handleKey(key: string): void {
    fire(this.#byKey.get(key) ?? []);
  }

  clear(): void {
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
    this.#byElement.clear();
    this.#byKey.clear();
  }

  #listen(target: EventTarget | null, type: string, listener: (event: Event) => void): void {
    target?.addEventListener(type, listener);
    this.#cleanUps.push(() => target?.removeEventListener(type, listener));
  }
}

/** One event either begins an element or ends it, so that `begin="click" end="click"` can toggle. */
function fire(triggers: readonly Trigger[]): void {
  const begun = new Set<TimedElement>();
  for (const { timed, time, begins } of triggers) {
    const taken = begins ? timed.beginElementAt(time.offset) : !begun.has(timed) && timed.endElementAt(time.offset);
    if (taken) time.latest = (timed.root?.now ?? 0) + toTicks(time.offset);
    if (taken && begins) begun.add(timed);
  }
}
