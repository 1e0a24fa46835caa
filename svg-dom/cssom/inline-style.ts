import { getOrCreate } from '../../core/collections.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { toText, toUnsignedLong } from '../idl/convert.js';
import type { Realm } from '../idl/realm.js';
import { DeclarationBlock } from './declaration-block.js';
import { isKnownProperty, propertyName, propertyOfAttribute } from './declared-value.js';

/** The declarations of an element, which follow its `style` attribute and write to it. */
class InlineStyle {
  readonly #window: DomWindow;
  readonly #element: Element;
  #read: { text: string; block: DeclarationBlock } | undefined;

  constructor(window: DomWindow, element: Element) {
    this.#window = window;
    this.#element = element;
  }

  get block(): DeclarationBlock {
    const text = this.#element.getAttributeNS(null, 'style') ?? '';
    if (this.#read?.text !== text) this.#read = { text, block: new DeclarationBlock(this.#window, text) };
    return this.#read.block;
  }

  set block(block: DeclarationBlock) {
    this.#read = { text: block.text, block };
    this.#element.setAttributeNS(null, 'style', this.#read.text);
  }

  /** An empty value removes the property. The attribute is written only if that changes something. */
  set(name: string, value: unknown, important = false): void {
    const { block } = this;
    const before = block.text;
    const text = value === null ? '' : toText(value);
    if (text === '') block.remove(name);
    else block.set(name, text, important);
    if (block.text !== before) this.block = block;
  }
}

const styles = new WeakMap<object, InlineStyle>();
const wrappers = new WeakMap<Element, CSSStyleDeclaration>();

const styleOf = (wrapper: object): InlineStyle => styles.get(wrapper) as InlineStyle;

function createPrototype(realm: Realm): object {
  const { window } = realm;
  const members: ThisType<object> & object = {
    get cssText(): string {
      return styleOf(this).block.text;
    },

    set cssText(text: unknown) {
      styleOf(this).block = new DeclarationBlock(window, text === null ? '' : toText(text));
    },

    get length(): number {
      return styleOf(this).block.names.length;
    },

    get parentRule(): null {
      return null;
    },

    item(index: unknown): string {
      return styleOf(this).block.names[toUnsignedLong(index)] ?? '';
    },

    getPropertyValue(name: unknown): string {
      return styleOf(this).block.get(propertyName(toText(name)));
    },

    getPropertyPriority(name: unknown): string {
      return styleOf(this).block.isImportant(propertyName(toText(name))) ? 'important' : '';
    },

    setProperty(name: unknown, value: unknown, priority: unknown = ''): void {
      const level = toText(priority ?? '').toLowerCase();
      if (level === '' || level === 'important') styleOf(this).set(propertyName(toText(name)), value, level !== '');
    },

    removeProperty(name: unknown): string {
      const property = propertyName(toText(name));
      const old = styleOf(this).block.get(property);
      styleOf(this).set(property, '');
      return old;
    },
  };
  const prototype = Object.create(declarationPrototypeOf(window), {
    [Symbol.iterator]: { value: window.Array.prototype.values, writable: true, configurable: true },
  });
  realm.addMembers(prototype, members, (self) => styles.has(self as object));
  return prototype;
}

export function declarationPrototypeOf(window: DomWindow): object {
  return (Reflect.get(window, 'CSSStyleProperties') ?? window.CSSStyleDeclaration).prototype;
}

/** A Proxy answers for the indices and the properties, of which there are too many to define in each window. */
function createWrapper(window: DomWindow, prototype: object, element: Element): CSSStyleDeclaration {
  const style = new InlineStyle(window, element);
  const propertyOf = (key: string | symbol): string | undefined => {
    if (typeof key === 'symbol' || Object.hasOwn(prototype, key)) return undefined;
    const name = propertyOfAttribute(key);
    return isKnownProperty(window, name) ? name : undefined;
  };
  const itemAt = (key: string | symbol): string | undefined =>
    typeof key === 'string' && /^\d+$/.test(key) ? style.block.names[Number(key)] : undefined;
  const wrapper = new Proxy(Object.create(prototype), {
    get(target, key, receiver): unknown {
      const name = propertyOf(key);
      return name ? style.block.get(name) : (itemAt(key) ?? Reflect.get(target, key, receiver));
    },
    set(target, key, value, receiver): boolean {
      const name = propertyOf(key);
      if (name) style.set(name, value);
      return name !== undefined || Reflect.set(target, key, value, receiver);
    },
    has: (target, key) => key in target || (propertyOf(key) ?? itemAt(key)) !== undefined,
  });
  styles.set(wrapper, style);
  return wrapper;
}

/** What an element's own `style` attribute says of a property, if the element has a `style` of ours. */
export function inlineValue(element: Element, name: string): string {
  const style = styles.get(Reflect.get(element, 'style'));
  return style?.block.get(name) ?? '';
}

/**
 * Gives the elements of some interfaces a `style` that is read by the engine's rules. jsdom's knows nothing of SVG, and
 * rewrites the attribute without what it does not understand.
 */
export function defineInlineStyle(realm: Realm, ...interfaces: object[]): void {
  const { window } = realm;
  let prototype: object | undefined;
  const members: ThisType<Element & ElementCSSInlineStyle> & object = {
    get style(): CSSStyleDeclaration {
      prototype ??= createPrototype(realm);
      return getOrCreate(wrappers, this, () => createWrapper(window, prototype as object, this));
    },

    set style(text: unknown) {
      this.style.cssText = text as string;
    },
  };
  for (const target of interfaces) realm.addMembers(target, members, (self) => self instanceof window.Element);
}
