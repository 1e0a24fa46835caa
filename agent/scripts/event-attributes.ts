import type { InterpreterPool } from '../../bridge/interaction/interpreter-pool.js';
import { getOrCreate } from '../../core/collections.js';
import type { SourceElement } from '../../dom/source-element.js';

const EVENTS_BY_ATTRIBUTE = new Map([
  ['onbegin', 'beginEvent'],
  ['onend', 'endEvent'],
  ['onrepeat', 'repeatEvent'],
  ['onactivate', 'click'],
]);

/** Keeps a listener for each attribute such as `onclick`. */
export class EventAttributes {
  readonly #pool: InterpreterPool;
  readonly #bound = new WeakMap<SourceElement, Map<string, { code: string; unbind(): void }>>();
  #isStopped = false;

  constructor(pool: InterpreterPool) {
    this.#pool = pool;
  }

  /** Follows one attribute as it is now. Any other than an event attribute is passed over. */
  follow(element: SourceElement, name: string): void {
    const { host } = element;
    if (!host || !/^on[a-z]+$/.test(name)) return;
    const code = element.attributes.get(name);
    const bound = getOrCreate(this.#bound, element, () => new Map());
    if (bound.get(name)?.code === code) return;
    bound.get(name)?.unbind();
    bound.delete(name);
    if (code === undefined) return;
    const handler = this.#pool.createHandler(code, element);
    const listener = (event: Event): void => {
      if (!this.#isStopped && handler.call(host as Element, event) === false) event.preventDefault();
    };
    // Where the DOM has a property of that name, a script can replace the handler through it.
    if (name in host) {
      Reflect.set(host, name, listener);
      bound.set(name, { code, unbind: () => Reflect.set(host, name, null) });
    } else {
      const type = EVENTS_BY_ATTRIBUTE.get(name) ?? name.slice(2);
      host.addEventListener(type, listener);
      bound.set(name, { code, unbind: () => host.removeEventListener(type, listener) });
    }
  }

  /** A document that the caller gave outlives its view, but its scripts do not. */
  stop(): void {
    this.#isStopped = true;
  }
}
