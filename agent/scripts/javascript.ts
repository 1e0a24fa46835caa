import { type Context, createContext, isContext, runInContext } from 'node:vm';
import type { Realm } from '../../bridge/interaction/event-dispatcher.js';
import type { Interpreter, InterpreterFactory } from '../../bridge/interaction/interpreter-pool.js';
import { realmOf } from '../view/live-document.js';

export const JAVASCRIPT_TYPES = ['text', 'application'].flatMap((family) =>
  ['javascript', 'ecmascript', 'x-javascript', 'x-ecmascript'].map((name) => `${family}/${name}`),
);

/** The global object of a document's scripts: its window, or for a document with none, a stand-in. */
export function createGlobal(document: Document): Realm {
  const window = document.defaultView;
  if (window) return (isContext(window) ? window : createContext(window)) as Realm;
  const realm = realmOf(document);
  const standIn: Context = Object.create(realm);
  const define = (name: string, value: unknown): unknown =>
    Object.defineProperty(standIn, name, { value, writable: true, configurable: true });
  const events = new realm.EventTarget();
  for (const name of ['window', 'self', 'top', 'parent']) define(name, standIn);
  for (const name of ['addEventListener', 'removeEventListener', 'dispatchEvent'] as const) {
    define(name, events[name].bind(events));
  }
  define('document', document);
  return createContext(standIn) as Realm;
}

export function javaScriptIn(global: Realm): InterpreterFactory {
  return (_document, context): Interpreter => {
    const { milliseconds } = context.userAgent.budget.limits;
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
