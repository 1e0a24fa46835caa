import { type Context, createContext, isContext, runInContext } from 'node:vm';
import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { Interpreter, InterpreterFactory } from '../../bridge/interaction/interpreter-pool.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { globalOf, isJsdomNode, windowOf } from '../../svg-dom/jsdom/internals.js';

const JAVASCRIPT_TYPES = ['text', 'application'].flatMap((family) =>
  ['javascript', 'ecmascript', 'x-javascript', 'x-ecmascript'].map((name) => `${family}/${name}`),
);

/** The global object of a document's scripts: its window, or for a document with none, a stand-in. */
export function createGlobal(document: Document): DomWindow {
  const window = document.defaultView;
  // In an older jsdom, the context is the object behind `defaultView`.
  if (window && isJsdomNode(document) && isContext(windowOf(document))) return windowOf(document);
  if (window) return (isContext(window) ? window : createContext(window)) as DomWindow;
  const global = globalOf(document);
  const standIn: Context = Object.create(global);
  const define = (name: string, value: unknown): unknown =>
    Object.defineProperty(standIn, name, { value, writable: true, configurable: true });
  const events = new global.EventTarget();
  for (const name of ['window', 'self', 'top', 'parent']) define(name, standIn);
  for (const name of ['addEventListener', 'removeEventListener', 'dispatchEvent'] as const) {
    define(name, events[name].bind(events));
  }
  define('document', document);
  return createContext(standIn) as DomWindow;
}

/** Gives a context JavaScript, where no extension has brought its own. One script may run for `milliseconds`. */
export function addJavaScript(context: BridgeContext, global: DomWindow, milliseconds: number): void {
  const pool = context.getInterpreterPool();
  const javaScript = javaScriptIn(global, milliseconds);
  for (const type of JAVASCRIPT_TYPES) {
    if (!pool.hasInterpreterFactory(type)) pool.putInterpreterFactory(type, javaScript);
  }
}

function javaScriptIn(global: DomWindow, milliseconds: number): InterpreterFactory {
  return (): Interpreter => {
    const timeout = milliseconds < 2 ** 31 ? Math.max(1, Math.ceil(milliseconds)) : undefined;
    const run = (code: string, filename: string, line: number): unknown =>
      runInContext(code, global, { filename, lineOffset: line - 1, timeout });
    return {
      evaluate: (code, { name, line }) => void run(code, name, line),
      compileHandler(code, { name, line }) {
        // As in a browser, the members of the element and the document are in scope. SVG 1.1 calls the event `evt`.
        const head = '(function () { with (document) with (this) return function (evt) { var event = evt;';
        const bindTo = run(`${head} ${code}\n}; })`, name, line) as (this: Element) => (event: Event) => unknown;
        return function (event) {
          return bindTo.call(this).call(this, event);
        };
      },
    };
  };
}
