import type { ColorScheme } from '../css/values/color.js';
import type { DomWindow } from '../dom/dom-window.js';
import { MATHML_NAMESPACE, SVG_NAMESPACE, XHTML_NAMESPACE } from '../dom/namespaces.js';
import { defineCanvas } from './canvas/canvas-element.js';
import { extendComputedStyle } from './computed-style.js';
import { defineCssNamespace } from './cssom/css-namespace.js';
import { defineInlineStyle } from './cssom/inline-style.js';
import { defineStyleSheets } from './cssom/style-sheets.js';
import { extendDocuments, extendElements, isElement } from './document-members.js';
import { TIME_HANDLERS } from './elements/animation-interfaces.js';
import { LOCATABLE } from './elements/graphics.js';
import { CONSTANT_INTERFACES, ELEMENT_INTERFACES } from './elements/interfaces.js';
import { defineFonts } from './fonts/font-face-set.js';
import { type InterfaceObject, Realm } from './idl/realm.js';
import { innerOf, onElementCreated, windowOf } from './jsdom/internals.js';
import { nameSvgElements } from './jsdom/named-access.js';
import { mendSelectors } from './jsdom/selectors.js';
import { mendSerialization } from './jsdom/serialization.js';
import { isStyleUnparsed, leaveStyleUnparsed } from './jsdom/style-parser.js';
import { isExtensionElement } from './layout/ancestry.js';
import { Session, type SessionOpener, setSessionOpener, type Tree } from './session.js';
import { defineEvents } from './time/events.js';
import { animationInterfaces } from './time/web-animations.js';
import { VALUE_INTERFACES } from './values/interfaces.js';
import { defineCheckVisibility } from './window/check-visibility.js';
import { defineMatchMedia } from './window/match-media.js';
import { defineResizeObserver } from './window/resize-observer.js';
import { sizeScreen } from './window/screen.js';
import { defineStructuredClone } from './window/structured-clone.js';

/** The SVG DOM of one window. */
export class Installation implements SessionOpener {
  readonly realm: Realm;
  /** How a document of the window that has no session gets one. */
  readonly openSession: (tree: Tree) => Session;
  /** Told of each new SVG element. */
  onElement: (() => void) | undefined;
  readonly #prototypes = new Map<string, object>();
  /** For the elements of other namespaces, which an extension may draw. */
  readonly #extensionPrototype: object;
  /** Where jsdom has no `MathMLElement`, by which libraries tell that formulas are laid out. */
  readonly #mathPrototype: object | undefined;
  #hasAnimations = false;

  /** `global` is the window as its scripts see it, which under a test runner is another object than jsdom's. */
  constructor(document: Document, global: DomWindow, openSession: (tree: Tree) => Session, colorScheme: ColorScheme) {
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
    this.#extensionPrototype = Object.create(realm.window.Element.prototype);
    realm.addMembers(this.#extensionPrototype, LOCATABLE, isElement);
    defineInlineStyle(realm, realm.window.SVGElement.prototype, this.#extensionPrototype);
    if (isStyleUnparsed(document.createElementNS(XHTML_NAMESPACE, 'div'))) {
      defineInlineStyle(realm, realm.window.HTMLElement.prototype);
    }
    if (!realm.window.MathMLElement) {
      this.#mathPrototype = realm.declare('MathMLElement', realm.window.Element).prototype;
      defineInlineStyle(realm, this.#mathPrototype);
    }
    defineStyleSheets(realm);
    defineFonts(realm, document);
    defineCanvas(realm, document);
    defineCssNamespace(realm);
    defineMatchMedia(realm, colorScheme);
    sizeScreen(realm);
    defineResizeObserver(realm);
    defineStructuredClone(realm);
    defineCheckVisibility(realm);
    realm.setGlobal('WebKitCSSMatrix', realm.window.DOMMatrix);
    mendSelectors(realm);
    mendSerialization(realm);
    nameSvgElements(document);
    setSessionOpener(document, this);
    onElementCreated(document, (element) => this.upgrade(element));
  }

  /** Gives an element its interface. One that was made after the installation already has it. */
  upgrade(element: Element): void {
    if (isExtensionElement(element)) Object.setPrototypeOf(element, this.#extensionPrototype);
    if (element.namespaceURI === MATHML_NAMESPACE && this.#mathPrototype)
      Object.setPrototypeOf(element, this.#mathPrototype);
    if (element.namespaceURI !== SVG_NAMESPACE) return;
    leaveStyleUnparsed(innerOf(element));
    const prototype = this.#prototypes.get(element.localName);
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
