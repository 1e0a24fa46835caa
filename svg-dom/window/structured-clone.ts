// Node's own `structuredClone` makes objects of Node's realm, which fail `instanceof` in a window with its own.
import type { DomWindow } from '../../dom/dom-window.js';
import { toDictionary } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import type { Realm } from '../idl/realm.js';

type Copy = (value: unknown) => unknown;
type Class = new (...values: unknown[]) => object;

const ERROR_NAMES = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/;
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** The copy of an object, without what it holds. https://html.spec.whatwg.org/#structuredserializeinternal */
function shellOf(window: DomWindow, value: object, kind: string, copy: Copy): object {
  const Type: Class & Record<string, (init: object) => object> = Reflect.get(window, kind);
  if (Array.isArray(value)) return new window.Array(value.length);
  if (ArrayBuffer.isView(value)) {
    return new Type(copy(value.buffer), value.byteOffset, Reflect.get(value, 'length') ?? value.byteLength);
  }
  if (/^(Object|Map|Set)$/.test(kind)) return new Type();
  if (/^(Boolean|Number|String|BigInt)$/.test(kind)) return window.Object(value.valueOf());
  if (kind === 'Date') return new Type(value.valueOf());
  if (kind === 'RegExp') return new Type((value as RegExp).source, (value as RegExp).flags);
  if (kind === 'ArrayBuffer') return new window.Uint8Array(new Uint8Array(value as ArrayBuffer)).buffer;
  const { name, message, stack, type, lastModified } = value as Error & File;
  if (kind === 'DOMException') return new Type(message, name);
  if (kind === 'Error')
    return Object.assign(new (Reflect.get(window, ERROR_NAMES.test(name) ? name : kind))(message), { stack });
  if (kind === 'Blob') return new Type([value], { type });
  if (kind === 'File') return new Type([value], name, { type, lastModified });
  const geometry = /^DOM(Point|Rect|Quad|Matrix)(ReadOnly)?$/.exec(kind)?.[1];
  if (geometry) return Type[`from${geometry}`](value);
  throw new Fault('DataCloneError', `An object of type ${kind} cannot be cloned`);
}

function clone(window: DomWindow, top: unknown): unknown {
  const copies = new Map<unknown, object>();
  const copy: Copy = (value) => {
    if (typeof value === 'function' || typeof value === 'symbol') {
      throw new Fault('DataCloneError', `A ${typeof value} cannot be cloned`);
    }
    if (typeof value !== 'object' || value === null) return value;
    const known = copies.get(value);
    if (known) return known;
    const kind = kindOf(value);
    const shell = shellOf(window, value, kind, copy);
    copies.set(value, shell);
    if (kind === 'Map') {
      for (const [key, item] of [...(value as Map<unknown, unknown>)])
        (shell as Map<unknown, unknown>).set(copy(key), copy(item));
    }
    if (kind === 'Set') for (const item of [...(value as Set<unknown>)]) (shell as Set<unknown>).add(copy(item));
    const hasCause = kind === 'Error' && Object.hasOwn(value, 'cause');
    for (const key of kind === 'Object' || kind === 'Array' ? Object.keys(value) : hasCause ? ['cause'] : []) {
      const item = copy(Reflect.get(value, key));
      Object.defineProperty(shell, key, { value: item, writable: true, enumerable: !hasCause, configurable: true });
    }
    return shell;
  };
  return copy(top);
}

export function defineStructuredClone(realm: Realm): void {
  if (typeof realm.window.structuredClone === 'function') return;
  const detach = globalThis.structuredClone;
  realm.setGlobal('structuredClone', (value: unknown, options?: unknown): unknown =>
    realm.guard(() => {
      const transfer = [...((toDictionary(options).transfer ?? []) as Iterable<ArrayBuffer>)];
      if (transfer.some((item) => kindOf(item) !== 'ArrayBuffer')) {
        throw new Fault('DataCloneError', 'Only an ArrayBuffer can be transferred');
      }
      const copy = clone(realm.window, value);
      if (transfer.length > 0) detach?.(null, { transfer });
      return copy;
    }),
  );
}
