import { SVG_NAMESPACE } from '../dom/namespaces.js';
import type { DomWindow } from './idl/realm.js';

/** Makes the id of an SVG element a name on the window, as jsdom does only for HTML. Every other name comes first. */
export function nameSvgElements(window: DomWindow): void {
  const { document } = window;
  const { prototype } = window.Window;
  const behind: object = Object.create(Object.getPrototypeOf(prototype));
  const named = (key: string | symbol): Element | undefined => {
    const element = typeof key === 'string' && !(key in behind) ? document.getElementById(key) : null;
    return element?.namespaceURI === SVG_NAMESPACE ? element : undefined;
  };
  const names = new Proxy(behind, {
    has: (_, key) => key in behind || named(key) !== undefined,
    get: (_, key, receiver) => named(key) ?? Reflect.get(behind, key, receiver),
    getOwnPropertyDescriptor(_, key) {
      const value = named(key);
      return value && { value, writable: true, configurable: true };
    },
  });
  Reflect.setPrototypeOf(prototype, names);
}
