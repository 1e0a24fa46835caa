import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { type InnerNode, innerPrototypeOf, windowOf } from './internals.js';

const NAMED = Symbol.for('tulis.svgElementNamed');

type Finder = (name: string | symbol) => Element | undefined;
type AttributeHook = (this: InnerNode, name: string, value: string | null, ...rest: unknown[]) => void;

/**
 * Makes the id of an SVG element a name on the window, as jsdom does only for HTML. Every other name comes first.
 * https://html.spec.whatwg.org/multipage/nav-history-apis.html#named-access-on-the-window-object
 */
export function nameSvgElements(document: Document): void {
  const window = windowOf(document);
  const page = window.document;
  const prototype: object = Object.getPrototypeOf(window);
  const behind: object = Object.create(Object.getPrototypeOf(prototype));
  const find: Finder = (name) => {
    const element = typeof name === 'string' ? page.getElementById(name) : null;
    return element?.namespaceURI === SVG_NAMESPACE ? element : undefined;
  };
  Reflect.setPrototypeOf(prototype, hasProxyAlready(behind) ? lookUpLive(behind, find) : behind);
  if (Object.getPrototypeOf(prototype) !== behind) return;
  onSvgId(page, (name) => defineName(behind, name, find));
  for (const { id } of page.getElementsByTagNameNS(SVG_NAMESPACE, '*')) defineName(behind, id, find);
}

/**
 * A jsdom that looks its own names up through a Proxy, which takes no new properties, has a global that can bear one.
 * In the older kind of global, Node takes any name to exist if a Proxy is among the prototypes.
 */
function hasProxyAlready(behind: object): boolean {
  const names: object = Object.getPrototypeOf(behind);
  return !(Reflect.defineProperty(names, NAMED, { configurable: true }) && Reflect.deleteProperty(names, NAMED));
}

function lookUpLive(behind: object, find: Finder): object {
  const named: Finder = (key) => (key in behind ? undefined : find(key));
  return new Proxy(behind, {
    has: (_, key) => key in behind || named(key) !== undefined,
    get: (_, key, receiver) => named(key) ?? Reflect.get(behind, key, receiver),
    getOwnPropertyDescriptor(_, key) {
      const value = named(key);
      return value && { value, writable: true, configurable: true };
    },
  });
}

/** The name stays, and is `undefined` while no element has it. */
function defineName(behind: object, name: string, find: Finder): void {
  if (!name || name in behind) return;
  Object.defineProperty(behind, name, {
    get: () => find(name),
    set(this: object, value: unknown): void {
      Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
    },
    configurable: true,
  });
}

/** The hook is shared by all windows, and does nothing in one that has no listener. */
function onSvgId(document: Document, listener: (id: string) => void): void {
  Object.defineProperty(windowOf(document), NAMED, { value: listener, configurable: true });
  const shared = innerPrototypeOf(document, SVG_NAMESPACE) as { _attrModified: AttributeHook };
  if (Object.hasOwn(shared, NAMED)) return;
  Object.defineProperty(shared, NAMED, { value: true });
  shared._attrModified = noticeIds(shared._attrModified);
}

function noticeIds(usual: AttributeHook): AttributeHook {
  return function (name, value, ...rest) {
    if (name === 'id' && value) Reflect.get(this._globalObject, NAMED)?.(value);
    usual.call(this, name, value, ...rest);
  };
}
