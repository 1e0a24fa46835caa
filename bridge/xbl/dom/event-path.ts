/**
 * The DOM lets only HTML elements have shadow roots. These hooks give any element one in jsdom's own event dispatch, which
 * then retargets at each boundary. All that is known of jsdom's internals is in this file.
 */

interface RegisteredListener {
  readonly callback: (this: unknown, event: Event) => void;
  readonly capture: boolean;
  readonly once: boolean;
}

interface NodeInternals {
  host?: NodeInternals;
  _getTheParent?(event: Event): NodeInternals | null;
  readonly _eventListeners: Record<string, RegisteredListener[] | undefined>;
}

function internalsOf(node: Node): NodeInternals | undefined {
  const key = Object.getOwnPropertySymbols(node).find(({ description }) => description === 'impl');
  return key && Reflect.get(node, key);
}

/** Makes `tree` a shadow tree of `host`, which the events that `crosses` accepts go on to. False in another DOM. */
export function attachShadow(tree: Element, host: Element, crosses: (event: Event) => boolean): boolean {
  const fragment = host.ownerDocument.createDocumentFragment();
  const [root, outer] = [internalsOf(fragment), internalsOf(host)];
  if (!root || !outer) return false;
  fragment.append(tree);
  root.host = outer;
  root._getTheParent = (event) => (crosses(event) ? outer : null);
  return true;
}

export function detachShadow(tree: Node): void {
  const root = tree.parentNode && internalsOf(tree.parentNode);
  if (!root) return;
  Reflect.deleteProperty(root, 'host');
  Reflect.deleteProperty(root, '_getTheParent');
}

/**
 * Calls `route` for each event whose path reaches a node, before any listener runs. A node that it gives is next on the
 * path, in place of the parent. With no `route`, the node is as it was.
 */
export function routeEvents(node: Node, route?: (type: string) => Node | null | undefined): void {
  const internals = internalsOf(node);
  if (!internals) return;
  Reflect.deleteProperty(internals, '_getTheParent');
  const usual = internals._getTheParent;
  if (!route || !usual) return;
  internals._getTheParent = (event) => {
    const next = route(event.type);
    return (next && internalsOf(next)) ?? usual.call(internals, event);
  };
}

/** Calls the listeners of `holder` for an event that is at another element. */
export function callListeners(holder: Node, event: Event, capture: boolean): void {
  const listeners = internalsOf(holder)?._eventListeners[event.type] ?? [];
  for (const listener of listeners.filter((candidate) => candidate.capture === capture)) {
    if (!listeners.includes(listener)) continue;
    if (listener.once) listeners.splice(listeners.indexOf(listener), 1);
    listener.callback.call(event.currentTarget, event);
  }
}
