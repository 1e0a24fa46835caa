import { toDictionary, toDouble, toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import type { Realm } from '../idl/realm.js';

/** The members of each event interface, with their defaults. */
const EVENT_FIELDS: Readonly<Record<string, Readonly<Record<string, unknown>>>> = {
  TimeEvent: { view: null, detail: 0 },
  AnimationEvent: { animationName: '', elapsedTime: 0, pseudoElement: '' },
  TransitionEvent: { propertyName: '', elapsedTime: 0, pseudoElement: '' },
  AnimationPlaybackEvent: { currentTime: null, timelineTime: null },
  MediaQueryListEvent: { media: '', matches: false },
  FontFaceSetLoadEvent: { fontfaces: Object.freeze([]) },
};

function convert(field: string, value: unknown): unknown {
  if (value === undefined) return undefined;
  if (field.endsWith('Time')) return value === null ? null : toDouble(value);
  return field.endsWith('Name') || field === 'pseudoElement' ? toText(value) : value;
}

/** Defines those that the window lacks. */
export function defineEvents(realm: Realm): void {
  const { window } = realm;
  for (const [name, defaults] of Object.entries(EVENT_FIELDS)) {
    if (name in window) continue;
    const values = new WeakMap<object, Record<string, unknown>>();
    const { prototype } = realm.declare(name, window.Event, (args, target) => {
      if (args.length === 0) throw new Fault('TypeError', 'An event needs a type');
      const event: Event = Reflect.construct(window.Event, args, target);
      const given = toDictionary(args[1]);
      values.set(
        event,
        Object.fromEntries(Object.keys(defaults).map((field) => [field, convert(field, given[field])])),
      );
      return event;
    });
    const members = {};
    for (const [field, initial] of Object.entries(defaults)) {
      Object.defineProperty(members, field, {
        get(this: Event): unknown {
          return values.get(this)?.[field] ?? initial;
        },
      });
    }
    realm.addMembers(prototype, members, (self) => values.has(self as object));
  }
}

export function createEvent(realm: Realm, name: string, type: string, init: object): Event {
  return Reflect.construct(Reflect.get(realm.window, name), [type, init]);
}
