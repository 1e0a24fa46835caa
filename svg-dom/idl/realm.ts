import { TulisError } from '../../core/errors.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { Fault } from './errors.js';
import { indexed } from './indexed.js';

/**
 * The implementation of an interface. Scripts get a wrapper of their own window instead, with the members of the
 * class's prototype and none of its fields.
 */
export abstract class PlatformObject {}

/** A result that scripts get as a plain object of their own window. */
export class Dictionary {
  readonly members: object;

  constructor(members: object) {
    this.members = members;
  }
}

type Implementation = abstract new (...args: never[]) => PlatformObject;
type Callable = (this: unknown, ...args: unknown[]) => unknown;

export interface InterfaceObject {
  new (...args: unknown[]): object;
  readonly prototype: object;
}

export interface ValueInterface {
  readonly type: Implementation;
  readonly constants?: Readonly<Record<string, number>>;
  /** Present where scripts may call the constructor. */
  readonly construct?: (...args: unknown[]) => PlatformObject;
  readonly statics?: object;
  /** Whether `object[0]` stands for `getItem(0)` and `replaceItem`. */
  readonly isIndexed?: boolean;
  readonly isEventTarget?: boolean;
}

interface Exposed {
  readonly Interface: InterfaceObject;
  create(target: InterfaceObject): object;
}

const implementations = new WeakMap<object, PlatformObject>();
const wrappers = new WeakMap<PlatformObject, object>();

export const unwrap = (value: unknown): unknown => implementations.get(value as object) ?? value;

/** Defines interfaces on one window, and carries values and exceptions across to it. */
export class Realm {
  readonly window: DomWindow;
  /** A test runner's global object stands in for the window, and needs the same names. */
  readonly #globals: readonly object[];
  readonly #exposed = new Map<unknown, Exposed>();

  constructor(window: DomWindow, ...aliases: object[]) {
    this.window = window;
    this.#globals = [window, ...aliases];
  }

  setGlobal(name: string, value: unknown): void {
    for (const global of this.#globals)
      Object.defineProperty(global, name, { value, writable: true, configurable: true });
  }

  /** Makes an interface with no members. Without `construct`, scripts cannot call it. */
  declare(
    name: string,
    parent?: { readonly prototype: object },
    construct?: (args: unknown[], target: InterfaceObject) => object,
  ): InterfaceObject {
    const realm = this;
    function Interface(...args: unknown[]): object {
      if (!construct || !new.target) throw new realm.window.TypeError('Illegal constructor');
      return realm.guard(() => construct(args, new.target as unknown as InterfaceObject));
    }
    const prototype = Object.create(parent?.prototype ?? this.window.Object.prototype, {
      constructor: { value: Interface, writable: true, configurable: true },
      [Symbol.toStringTag]: { value: name, configurable: true },
    });
    Object.defineProperties(Interface, { name: { value: name }, prototype: { value: prototype, writable: false } });
    if (parent) Object.setPrototypeOf(Interface, parent);
    this.setGlobal(name, Interface);
    return Interface as unknown as InterfaceObject;
  }

  /** Exposes implementation classes. A parent must come before its children. */
  expose(interfaces: Readonly<Record<string, ValueInterface>>): void {
    for (const [name, description] of Object.entries(interfaces)) {
      const { type, constants, construct, statics, isIndexed, isEventTarget } = description;
      const base = Object.getPrototypeOf(type);
      const parent = this.#exposed.get(base)?.Interface;
      const create = (target: InterfaceObject): object => {
        if (isEventTarget) return Reflect.construct(this.window.EventTarget, [], target);
        return isIndexed ? indexed(Object.create(target.prototype)) : Object.create(target.prototype);
      };
      const Interface = this.declare(
        name,
        parent ?? (isEventTarget ? this.window.EventTarget : undefined),
        construct && ((args, target) => this.adopt(construct(...args.map(unwrap)), create(target))),
      );
      const { prototype } = Interface;
      this.#exposed.set(type, { Interface, create });
      const accepts = (self: unknown): boolean => self instanceof type;
      // The members of a base class that is no interface count as the class's own.
      if (!parent) this.addMembers(prototype, base.prototype, accepts);
      this.addMembers(prototype, type.prototype, accepts);
      if (statics) this.addMembers(Interface, statics, () => true);
      if (constants) this.addConstants(Interface, constants);
      if (isIndexed) {
        const value = this.window.Array.prototype.values;
        Object.defineProperty(prototype, Symbol.iterator, { value, writable: true, configurable: true });
      }
    }
  }

  /** Copies methods and accessors, so that they check their receiver and count of arguments, and wrap their results. */
  addMembers(target: object, members: object, accepts: (self: unknown) => boolean): void {
    for (const name of Object.getOwnPropertyNames(members)) {
      if (name === 'constructor') continue;
      const { get, set, value } = Object.getOwnPropertyDescriptor(members, name) as PropertyDescriptor;
      const parts = get
        ? { get: this.#bind(get, accepts), set: set && this.#bind(set, accepts) }
        : { value: Object.defineProperties(this.#bind(value, accepts), signature(name, value)), writable: true };
      Object.defineProperty(target, name, { ...parts, enumerable: true, configurable: true });
    }
  }

  addConstants(Interface: InterfaceObject, constants: Readonly<Record<string, number>>): void {
    for (const [name, value] of Object.entries(constants)) {
      for (const target of [Interface, Interface.prototype])
        Object.defineProperty(target, name, { value, enumerable: true });
    }
  }

  /** Makes `wrapper` what scripts see of an object. */
  adopt<Wrapper extends object>(object: PlatformObject, wrapper: Wrapper): Wrapper {
    implementations.set(wrapper, object);
    wrappers.set(object, wrapper);
    return wrapper;
  }

  wrap(value: unknown): unknown {
    if (Array.isArray(value)) return this.window.Array.from(value, (item) => this.wrap(item));
    if (value instanceof Dictionary) {
      return this.window.Object.fromEntries(
        Object.entries(value.members).map(([name, item]) => [name, this.wrap(item)]),
      );
    }
    if (value instanceof Float32Array) return new this.window.Float32Array(value);
    if (value instanceof Float64Array) return new this.window.Float64Array(value);
    if (!(value instanceof PlatformObject)) return value;
    const known = wrappers.get(value);
    if (known) return known;
    const { Interface, create } = this.#exposed.get(value.constructor) as Exposed;
    return this.adopt(value, create(Interface));
  }

  /** Runs `work`, and throws what it throws as the window's own kind of exception. */
  guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.ownError(error);
    }
  }

  ownError(error: unknown): unknown {
    if (error instanceof TulisError && error.code === 'bad-option') return new this.window.TypeError(error.message);
    if (!(error instanceof Fault || error instanceof TypeError || error instanceof DOMException)) return error;
    const { name, message } = error;
    if (name !== 'TypeError') return new this.window.DOMException(message, name);
    return error instanceof this.window.TypeError ? error : new this.window.TypeError(message);
  }

  #bind(member: Callable, accepts: (self: unknown) => boolean): Callable {
    const realm = this;
    return function bound(this: unknown, ...args: unknown[]): unknown {
      try {
        const self = unwrap(this);
        if (!accepts(self)) throw new Fault('TypeError', 'Illegal invocation');
        if (args.length < member.length) {
          throw new Fault('TypeError', `${member.name} needs ${member.length} arguments, but got ${args.length}`);
        }
        return realm.wrap(member.apply(self, args.map(unwrap)));
      } catch (error) {
        throw realm.ownError(error);
      }
    };
  }
}

function signature(name: string, { length }: Callable): PropertyDescriptorMap {
  return { name: { value: name }, length: { value: length } };
}

/** Numbers the names from 0, as the constants of an enumeration. */
export function enumerate(prefix: string, names: readonly string[]): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [prefix + name, index]));
}

export function inherits(value: unknown, prototype: object): boolean {
  return Object.prototype.isPrototypeOf.call(prototype, value as object);
}
