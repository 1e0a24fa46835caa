import { getOrCreate } from '../../core/collections.js';

/** Gives an interface that is no element properties such as `onchange`, one for each type of event. */
export function defineHandlerAttributes(prototype: object, ...types: string[]): void {
  for (const type of types) {
    const handlers = new WeakMap<EventTarget, { callback: unknown }>();
    Object.defineProperty(prototype, `on${type}`, {
      get(this: EventTarget): unknown {
        return handlers.get(this)?.callback ?? null;
      },
      set(this: EventTarget, value: unknown): void {
        const handler = getOrCreate(handlers, this, () => {
          this.addEventListener(
            type,
            (event) => typeof handler.callback === 'function' && handler.callback.call(this, event),
          );
          return { callback: null };
        });
        handler.callback = typeof value === 'function' ? value : null;
      },
      enumerable: true,
      configurable: true,
    });
  }
}
