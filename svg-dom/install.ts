import { SVG_NAMESPACE } from '../dom/namespaces.js';
import { extendComputedStyle, extendDocuments, extendElements, isElement } from './document-members.js';
import { TIME_HANDLERS } from './elements/animation-interfaces.js';
import { CONSTANT_INTERFACES, ELEMENT_INTERFACES } from './elements/interfaces.js';
import { defineFonts } from './fonts.js';
import { type DomWindow, type InterfaceObject, Realm } from './idl/realm.js';
import { onSvgElementCreated, windowOf } from './jsdom/internals.js';
import { nameSvgElements } from './jsdom/named-access.js';
import { type Host, Session, setHost, type Tree } from './session.js';
import { defineEvents } from './time/events.js';
import { animationInterfaces } from './time/web-animations.js';
import { VALUE_INTERFACES } from './values/interfaces.js';

/** The SVG DOM of one window. */
export class Installation implements Host {
  readonly realm: Realm;
  /** How a document of the window that has no session gets one. */
  readonly openSession: (tree: Tree) => Session;
  /** Told of each new SVG element. */
  onElement: (() => void) | undefined;
  readonly #prototypes = new Map<string, object>();
  #hasAnimations = false;

  /** `global` is the window as its scripts see it, which under a test runner is another object than jsdom's. */
  constructor(document: Document, global: DomWindow, openSession: (tree: Tree) => Session) {
    const realm = new Realm(global, windowOf(document));
    this.realm = realm;
    this.openSession = openSession;
    realm.expose({ ...VALUE_INTERFACES, ...animationInterfaces(document) });
    defineEvents(realm);
    for (const [name, constants] of Object.entries(CONSTANT_INTERFACES))
      realm.addConstants(realm.declare(name), constants);
    this.#defineElements(windowOf(document));
    extendElements(realm);
    extendDocuments(realm);
    extendComputedStyle(realm);
    defineFonts(realm);
    nameSvgElements(document);
    setHost(document, this);
    onSvgElementCreated(document, (element) => this.upgrade(element));
  }

  /** Gives an element its interface. One that was made after the installation already has it. */
  upgrade(element: Element): void {
    const prototype = element.namespaceURI === SVG_NAMESPACE && this.#prototypes.get(element.localName);
    if (!prototype) return;
    Object.setPrototypeOf(element, prototype);
    if ('beginElement' in prototype) this.#noticeAnimation(element);
    this.onElement?.();
  }

  #noticeAnimation(element: Element): void {
    TIME_HANDLERS.listen(element);
    if (this.#hasAnimations) return;
    this.#hasAnimations = true;
    // An animation that has just been added must be listening before an event that a script dispatches next.
    const { SVGElement, EventTarget } = this.realm.window;
    const members: ThisType<Element> & object = {
      dispatchEvent(event: Event): boolean {
        if (this.isConnected) Session.of(this).flush();
        return EventTarget.prototype.dispatchEvent.call(this, event);
      },
    };
    this.realm.addMembers(SVGElement.prototype, members, isElement);
  }

  /** jsdom's few interfaces are kept, since its elements are made from them, and filled in. */
  #defineElements(window: DomWindow): void {
    const { realm } = this;
    const defined = new Map<string, InterfaceObject>();
    for (const [name, { parent = 'SVGElement', tag, members = [], constants }] of Object.entries(ELEMENT_INTERFACES)) {
      const base = defined.get(parent);
      const existing: InterfaceObject | undefined = Reflect.get(window, name);
      const isJsdoms = existing && (!base || existing.prototype instanceof window.SVGElement);
      const Interface = isJsdoms ? existing : realm.declare(name, base);
      const { prototype } = Interface;
      if (isJsdoms && base) Object.setPrototypeOf(prototype, base.prototype);
      realm.setGlobal(name, Interface);
      const accepts = (self: unknown): boolean => self instanceof Interface && isElement(self);
      for (const group of members) realm.addMembers(prototype, group, accepts);
      if (constants) realm.addConstants(Interface, constants);
      if (tag) this.#prototypes.set(tag, prototype);
      defined.set(name, Interface);
    }
  }
}
