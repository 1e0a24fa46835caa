// https://drafts.csswg.org/cssom-view/#the-mediaquerylist-interface
import { matchesMedia } from '../../css/sheets/conditions.js';
import type { ColorScheme } from '../../css/values/color.js';
import { toText } from '../idl/convert.js';
import type { Realm } from '../idl/realm.js';
import { createEvent } from '../time/events.js';
import { defineHandlerAttributes } from './handler-attributes.js';

/** Defines `matchMedia`, which answers as `@media` does. A list tells of a change when the window fires `resize`. */
export function defineMatchMedia(realm: Realm, colorScheme: ColorScheme): void {
  const { window } = realm;
  // The newest jsdom has one that knows neither the size that a test has set nor the colour scheme. A mock stays.
  const isJsdoms = window.MediaQueryList && window.matchMedia?.('all') instanceof window.MediaQueryList;
  if (typeof window.matchMedia === 'function' && !isJsdoms) return;
  const List = realm.declare('MediaQueryList', window.EventTarget);
  const queries = new WeakMap<object, string>();
  /** The lists that have listeners, with what those last knew. */
  const heard = new Map<MediaQueryList, boolean>();
  const members: ThisType<MediaQueryList> & object = {
    get media(): string {
      return queries.get(this) as string;
    },

    get matches(): boolean {
      return matchesMedia(this.media, {
        viewport: { width: window.innerWidth, height: window.innerHeight },
        colorScheme,
      });
    },

    addEventListener(...values: Parameters<EventTarget['addEventListener']>): void {
      if (!heard.has(this)) heard.set(this, this.matches);
      window.EventTarget.prototype.addEventListener.apply(this, values);
    },

    addListener(listener: EventListener): void {
      this.addEventListener('change', listener);
    },

    removeListener(listener: EventListener): void {
      this.removeEventListener('change', listener);
    },
  };
  realm.addMembers(List.prototype, members, (self) => queries.has(self as object));
  defineHandlerAttributes(List.prototype, 'change');
  realm.setGlobal('matchMedia', (query: unknown): object => {
    const list: object = Reflect.construct(window.EventTarget, [], List);
    const text = realm.guard(() => toText(query));
    queries.set(
      list,
      text
        .trim()
        .toLowerCase()
        .replace(/\s*([:,])\s*/g, '$1 '),
    );
    return list;
  });
  window.addEventListener('resize', () => {
    for (const [list, known] of heard) {
      const { media, matches } = list;
      heard.set(list, matches);
      if (matches !== known)
        list.dispatchEvent(createEvent(realm, 'MediaQueryListEvent', 'change', { media, matches }));
    }
  });
}
