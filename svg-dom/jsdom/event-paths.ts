import type { EventPaths } from '../../bridge/xbl/dom/event-paths.js';
import { innerOf } from './internals.js';

interface ListenerOptions {
  readonly capture: boolean;
  readonly once: boolean;
}

interface RegisteredListener extends ListenerOptions {
  readonly callback: (this: unknown, event: Event) => void;
  /** Where older versions of jsdom keep them. */
  readonly options?: ListenerOptions;
}

interface InnerTarget {
  host?: InnerTarget;
  _getTheParent(event: Event): InnerTarget | null;
  readonly _eventListeners: Record<string, RegisteredListener[] | undefined> | null;
}

/** Gives any element a shadow tree in jsdom's own event dispatch, which then retargets at each boundary. */
export const jsdomEventPaths: EventPaths = {
  attachShadow(tree, host, crosses) {
    const fragment = host.ownerDocument.createDocumentFragment();
    const [root, outer] = [innerOf<InnerTarget>(fragment), innerOf<InnerTarget>(host)];
    fragment.append(tree);
    root.host = outer;
    root._getTheParent = (event) => (crosses(event) ? outer : null);
  },

  detachShadow({ parentNode }) {
    if (!parentNode) return;
    for (const name of ['host', '_getTheParent']) Reflect.deleteProperty(innerOf(parentNode), name);
  },

  routeEvents(node, route) {
    const inner = innerOf<InnerTarget>(node);
    Reflect.deleteProperty(inner, '_getTheParent');
    if (!route) return;
    const usual = inner._getTheParent;
    inner._getTheParent = (event) => {
      const next = route(event.type);
      return next ? innerOf<InnerTarget>(next) : usual.call(inner, event);
    };
  },

  callListeners(holder, event, capture) {
    const listeners = innerOf<InnerTarget>(holder)._eventListeners?.[event.type] ?? [];
    for (const listener of [...listeners]) {
      const options = listener.options ?? listener;
      if (options.capture !== capture || !listeners.includes(listener)) continue;
      if (options.once) listeners.splice(listeners.indexOf(listener), 1);
      listener.callback.call(event.currentTarget, event);
    }
  },
};
