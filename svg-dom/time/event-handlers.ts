import { getOrCreate } from '../../core/collections.js';
import { runsScripts, windowOf } from '../jsdom/internals.js';

interface Handler {
  callback: unknown;
  /** The attribute that the callback has caught up with. */
  source: string | null;
}

const handlers = new WeakMap<EventTarget, Map<string, Handler>>();

/** Properties such as `onbegin`, by the type of event that each handles. jsdom has none of them. */
export class EventHandlers {
  readonly members: object = {};
  readonly #types: Readonly<Record<string, string>>;

  constructor(types: Readonly<Record<string, string>>) {
    this.#types = types;
    for (const [name, type] of Object.entries(types)) {
      Object.defineProperty(this.members, name, {
        get(this: Element): unknown {
          return handlerOf(this, name, type).callback;
        },
        set(this: Element, value: unknown): void {
          handlerOf(this, name, type).callback = typeof value === 'function' ? value : null;
        },
      });
    }
  }

  /** Has an element's attributes heard from now on, in a window that runs scripts. */
  listen(element: Element): void {
    if (runsScripts(element)) for (const [name, type] of Object.entries(this.#types)) register(element, name, type);
  }
}

function register(element: Element, name: string, type: string): Handler {
  const known = getOrCreate(handlers, element, () => new Map());
  return getOrCreate(known, name, () => {
    element.addEventListener(type, (event) => {
      const { callback } = handlerOf(element, name, type);
      if (typeof callback === 'function' && callback.call(element, event) === false) event.preventDefault();
    });
    return { callback: null, source: null };
  });
}

function handlerOf(element: Element, name: string, type: string): Handler {
  const handler = register(element, name, type);
  const source = runsScripts(element) ? element.getAttributeNS(null, name) : null;
  if (source !== handler.source) {
    handler.source = source;
    handler.callback = null;
    if (source !== null) handler.callback = compile(element, source);
  }
  return handler;
}

/** The element and its document are in scope, and SVG knows the event as `evt` too. */
function compile(element: Element, body: string): unknown {
  const scoped = `with (this.ownerDocument) with (this) return function (event) { const evt = event; {\n${body}\n} };`;
  return new (windowOf(element).Function)(scoped).call(element);
}
