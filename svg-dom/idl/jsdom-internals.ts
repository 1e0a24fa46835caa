// All that is known here of jsdom's insides. They are reached through its objects, so any copy or version will do.
import { TulisError } from '../../core/errors.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { DomWindow } from './realm.js';

const CREATED = Symbol.for('tulis.svgElementCreated');

type InnerWindow = DomWindow & {
  readonly _runScripts?: string;
  [CREATED]?: (element: Element) => void;
};

interface Inner {
  readonly _globalObject: InnerWindow;
}

function symbolOf(object: object, description: string): symbol {
  const symbol = Object.getOwnPropertySymbols(object).find((own) => own.description === description);
  if (!symbol) throw new TulisError('bad-option', 'The SVG DOM needs a jsdom window');
  return symbol;
}

const innerOf = (node: Node): Inner => Reflect.get(node, symbolOf(node, 'impl'));

export function isJsdomNode(node: object): boolean {
  return Object.getOwnPropertySymbols(node).some((own) => own.description === 'impl');
}

/** The window that made a node, even if its document has no `defaultView`, or a test runner has replaced that. */
export function windowOf(node: Node): DomWindow {
  return innerOf(node)._globalObject;
}

/** Whether the window was made with `runScripts: 'dangerously'`. */
export function runsScripts(node: Node): boolean {
  return innerOf(node)._globalObject._runScripts === 'dangerously';
}

/** Whether the window has a JavaScript realm of its own, in which scripts can be run from outside. */
export function canRunScripts(node: Node): boolean {
  return innerOf(node)._globalObject._runScripts !== undefined;
}

/**
 * Calls back with each SVG element that the document's window makes from now on, before any script sees it. jsdom has
 * no hook for that, but it always ties a new element to its wrapper, and a setter can notice that. The setter is
 * shared by all windows, and does nothing in one that has no listener.
 */
export function onSvgElementCreated(document: Document, listener: (element: Element) => void): void {
  const sample = innerOf(document.createElementNS(SVG_NAMESPACE, 'unknown'));
  const wrapperKey = symbolOf(sample, 'wrapper');
  const shared: object = Object.getPrototypeOf(sample);
  Object.defineProperty(sample._globalObject, CREATED, { value: listener, configurable: true });
  if (Object.hasOwn(shared, wrapperKey)) return;
  Object.defineProperty(shared, wrapperKey, { set: noticeWrapper(wrapperKey), configurable: true });
}

/** Made apart from the listener, so that the shared setter keeps no window alive. */
function noticeWrapper(key: symbol): (this: Inner, wrapper: Element) => void {
  return function (wrapper) {
    Object.defineProperty(this, key, { value: wrapper, writable: true, enumerable: true, configurable: true });
    this._globalObject[CREATED]?.(wrapper);
  };
}
