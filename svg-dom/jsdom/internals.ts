// The way to jsdom's insides. They are reached through its objects, never imported, so the host's own copy will do.

import { TulisError } from '../../core/errors.js';
import type { DomWindow } from '../../dom/dom-window.js';

const SUPPORTED = 'jsdom 20 to 31';
const CREATED = Symbol.for('tulis.elementCreated');

export type CreationListener = (element: Element, inner: InnerNode) => void;

type InnerWindow = DomWindow & {
  readonly _document?: { createComment?(data: string): InnerNode };
  /** It moved into `_settings` during jsdom 30.1. */
  readonly _runScripts?: string;
  readonly _settings?: { readonly runScripts?: string };
  [CREATED]?: CreationListener[];
};

/** What jsdom keeps behind the node that scripts see, which it calls the wrapper. */
export interface InnerNode {
  readonly _globalObject: InnerWindow;
}

type Opener = (node: Node) => InnerNode | undefined;

/** By a window's `Node.prototype`. There is none for a DOM that is not jsdom. */
const openers = new WeakMap<object, Opener | undefined>();

const symbolOf = (object: object, description: string): symbol | undefined =>
  Object.getOwnPropertySymbols(object).find((own) => own.description === description);

function findInner(node: Node): InnerNode | undefined {
  let prototype: object | null = node;
  while (prototype && !Object.hasOwn(prototype, 'isSameNode')) prototype = Object.getPrototypeOf(prototype);
  if (!prototype) return undefined;
  if (!openers.has(prototype)) openers.set(prototype, createOpener(node.ownerDocument ?? (node as Document)));
  return openers.get(prototype)?.(node);
}

/**
 * Up to 30.0 the inner node is under a symbol. Since then it is in a private field, but a method of another inner node
 * still receives it in place of the wrapper.
 */
function createOpener(document: Document): Opener | undefined {
  const key = symbolOf(document, 'impl');
  if (key) return (node) => Reflect.get(node, key);
  const probe = createInnerComment(document);
  const wrapperKey = probe && symbolOf(probe, 'wrapper');
  if (!wrapperKey) return undefined;
  const wrapper: Node = Reflect.get(probe, wrapperKey);
  Object.assign(probe, { isSameNode: (inner: InnerNode) => inner });
  return (node) => wrapper.isSameNode(node) as unknown as InnerNode;
}

function createInnerComment(document: Document): InnerNode | undefined {
  // A test runner hides the window behind a `defaultView` of the document's own.
  const window: InnerWindow | null = Reflect.get(Object.getPrototypeOf(document), 'defaultView', document);
  if (window) return window._document?.createComment?.('');
  // Nothing leads from such a document to the window that made it, but a new inner node is told that window first thing.
  let made: InnerNode | undefined;
  function set(this: InnerNode, value: unknown): void {
    Object.defineProperty(this, '_globalObject', { value, writable: true, enumerable: true, configurable: true });
    made ??= this;
  }
  Reflect.defineProperty(Object.prototype, '_globalObject', { set, configurable: true });
  try {
    document.createComment('');
  } finally {
    Reflect.deleteProperty(Object.prototype, '_globalObject');
  }
  return made;
}

function unsupported(document: Document): TulisError {
  const version = /\bjsdom\/(\S+)/.exec(document.defaultView?.navigator?.userAgent ?? '')?.[1];
  const found = version ? `jsdom ${version}` : 'another DOM';
  return new TulisError('bad-option', `The SVG DOM needs a window of ${SUPPORTED}, and cannot work with ${found}`);
}

export function innerOf<Inner extends object = InnerNode>(node: Node): Inner {
  const inner = findInner(node);
  if (!inner?._globalObject) throw unsupported(node.ownerDocument ?? (node as Document));
  return inner as Inner;
}

export function isJsdomNode(node: Node): boolean {
  return findInner(node)?._globalObject !== undefined;
}

/** The window that made a node, even if its document has no `defaultView`, or a test runner has replaced that. */
export function windowOf(node: Node): DomWindow {
  return innerOf(node)._globalObject;
}

/** Where the classes of a document come from, in any DOM. */
export function globalOf(document: Document): DomWindow {
  return document.defaultView ?? (isJsdomNode(document) ? windowOf(document) : (globalThis as DomWindow));
}

function scriptSettingOf(node: Node): string | undefined {
  const window = innerOf(node)._globalObject;
  return window._runScripts ?? window._settings?.runScripts;
}

/** Whether the window was made with `runScripts: 'dangerously'`. */
export const runsScripts = (node: Node): boolean => scriptSettingOf(node) === 'dangerously';

/** Whether the window has a JavaScript realm of its own, in which scripts can be run from outside. */
export const canRunScripts = (node: Node): boolean => scriptSettingOf(node) !== undefined;

/** The prototype of the inner nodes of all elements of a namespace, which the windows of one jsdom share. */
export function innerPrototypeOf(document: Document, namespace: string | null): object {
  return Object.getPrototypeOf(innerOf(document.createElementNS(namespace, 'some-element')));
}

/**
 * Calls back with each element that the document's window makes from now on, before any script sees it. jsdom has
 * no hook for that, but it always ties a new element to its wrapper, and a setter can notice that. The setter is
 * shared by all windows, and does nothing in one that has no listener.
 */
export function onElementCreated(document: Document, listener: CreationListener): void {
  const inner = innerOf(document);
  const wrapperKey = symbolOf(inner, 'wrapper');
  if (!wrapperKey) throw unsupported(document);
  const shared = innerPrototypeOf(document, null);
  const listeners = [...(inner._globalObject[CREATED] ?? []), listener];
  Object.defineProperty(inner._globalObject, CREATED, { value: listeners, configurable: true });
  if (Object.hasOwn(shared, wrapperKey)) return;
  Object.defineProperty(shared, wrapperKey, { set: noticeWrapper(wrapperKey), configurable: true });
}

/** Made apart from the listener, so that the shared setter keeps no window alive. */
function noticeWrapper(key: symbol): (this: InnerNode, wrapper: Element) => void {
  return function (wrapper) {
    Object.defineProperty(this, key, { value: wrapper, writable: true, enumerable: true, configurable: true });
    // An element of a custom class is tied before it knows its window.
    for (const listener of this._globalObject?.[CREATED] ?? []) listener(wrapper, this);
  };
}
