import { isLink } from '../../dom/element-roles.js';
import type { BridgeContext } from '../bridge-context.js';
import { EventDispatcher, FROM_USER } from './event-dispatcher.js';
import { type Hit, placeOf } from './hit.js';
import { inputBridgeOf, type Modifiers } from './input.js';

/** The `keyCode` of named keys, which older documents still read. */
const KEY_CODES = new Map(
  Object.entries({
    ...{ Backspace: 8, Tab: 9, Enter: 13, Shift: 16, Control: 17, Alt: 18, Escape: 27, Delete: 46, Meta: 91 },
    ...{ PageUp: 33, PageDown: 34, End: 35, Home: 36, ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40 },
  }),
);

/** Turns key presses into DOM events and their default actions. */
export class Keyboard {
  readonly #context: BridgeContext;
  readonly #activate: (hit: Hit) => void;
  readonly #held = new Set<string>();

  /** `activate` follows the link at a place. */
  constructor(context: BridgeContext, activate: (hit: Hit) => void) {
    this.#context = context;
    this.#activate = activate;
  }

  /** What the host has said, and for the rest, which keys are down. */
  modifiers(given: Partial<Modifiers>): Modifiers {
    const held = this.#held;
    return {
      shiftKey: given.shiftKey ?? held.has('Shift'),
      ctrlKey: given.ctrlKey ?? held.has('Control'),
      altKey: given.altKey ?? held.has('Alt'),
      metaKey: given.metaKey ?? held.has('Meta'),
    };
  }

  /** Gives false where a listener has prevented the default of one of the key's events. */
  handle(type: 'down' | 'up', key: string, code: string, given: Partial<Modifiers>): boolean {
    const isCharacter = [...key].length === 1;
    // Shift may be let go first, and the same key then comes up under another name.
    const name = isCharacter ? key.toLowerCase() : key;
    const repeat = type === 'down' && this.#held.has(name);
    if (type === 'down') this.#held.add(name);
    else this.#held.delete(name);
    const modifiers = this.modifiers(given);
    const keyCode = KEY_CODES.get(key) ?? (/^[a-z\d ]$/i.test(key) ? key.toUpperCase().charCodeAt(0) : 0);
    const init = { ...FROM_USER, ...modifiers, key, code, repeat, keyCode, which: keyCode };
    const events = this.#context.part(EventDispatcher);
    if (!events.send('KeyboardEvent', `key${type}`, this.#place()?.target, init)) return false;

    const place = this.#place();
    const listener = place?.instances.find((instance) => inputBridgeOf(instance).handleKey);
    if (listener && inputBridgeOf(listener).handleKey?.(listener, { type, key, ...modifiers })) return true;
    if (type === 'up' || !place) return true;
    const isShortcut = modifiers.ctrlKey || modifiers.metaKey;
    if (key === 'Enter' && isLink(place.target)) {
      const click = { ...FROM_USER, ...modifiers, pointerId: -1 };
      if (!events.send('PointerEvent', 'click', place.target, click)) return false;
      this.#activate(place);
    } else if (key === 'Tab' && !isShortcut && !modifiers.altKey) {
      this.#context.getFocusManager().focusNext(modifiers.shiftKey);
    } else if ((isCharacter || key === 'Enter') && !isShortcut) {
      const charCode = isCharacter ? (key.codePointAt(0) ?? 0) : keyCode;
      return events.send('KeyboardEvent', 'keypress', place.target, {
        ...init,
        charCode,
        keyCode: charCode,
        which: charCode,
      });
    }
    return true;
  }

  #place(): Hit | null {
    const context = this.#context;
    return context.getFocusManager().current() ?? placeOf(context, context.document.root);
  }
}
