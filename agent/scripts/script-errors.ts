import { runInContext } from 'node:vm';
import type { BridgeContext } from '../../bridge/bridge-context.js';
import { originOf } from '../../bridge/interaction/interpreter-pool.js';
import { messageOf, type Place } from '../../core/errors.js';
import type { DomWindow } from '../../dom/dom-window.js';

/** For each scripted document, by the prototype of its promises: what to do with a rejection that nobody handles. */
const rejectionReporters = new Map<unknown, (reason: unknown) => void>();

function onUnhandledRejection(reason: unknown, promise: Promise<unknown>): void {
  const report = rejectionReporters.get(Object.getPrototypeOf(promise));
  if (report) report(reason);
  // Any listener turns off what Node does by default, so for the host's own promises this one must do that.
  else if (process.listenerCount('unhandledRejection') === 1) throw reason;
}

/** Makes warnings of all that a document's scripts throw or reject. Gives the function that reports one. */
export function catchScriptErrors(context: BridgeContext, global: DomWindow): (error: unknown, place?: Place) => void {
  let knownPlace: Place | undefined;
  const onError = (event: ErrorEvent): void => {
    if (event.target && 'nodeType' in event.target) return;
    event.preventDefault();
    const { error = event.message } = event;
    const message = `${error?.name ?? 'Uncaught'}: ${messageOf(error)}`.replace(/\p{Cc}+/gu, ' ').slice(0, 300);
    context.warn('script-error', message, placeIn(context, error) ?? knownPlace);
  };
  const report = (error: unknown, place?: Place): void => {
    knownPlace = place;
    global.dispatchEvent(new global.ErrorEvent('error', { error, message: messageOf(error), cancelable: true }));
    knownPlace = undefined;
  };
  global.addEventListener('error', onError);

  const promises: unknown = runInContext('Object.getPrototypeOf((async () => {})())', global);
  if (rejectionReporters.size === 0) process.on('unhandledRejection', onUnhandledRejection);
  rejectionReporters.set(promises, report);
  context.onDispose(() => {
    global.removeEventListener('error', onError);
    // Node tells of a rejection only after the present task, which may be the one that disposes.
    setImmediate(() => {
      if (rejectionReporters.get(promises) === report) rejectionReporters.delete(promises);
      if (rejectionReporters.size === 0) process.off('unhandledRejection', onUnhandledRejection);
    });
  });
  return report;
}

/** The innermost line of the document that an error's stack names. */
function placeIn(context: BridgeContext, error: { stack?: unknown } | null): Place | undefined {
  const after = String(error?.stack).split(`${originOf(context.document.root).name}:`)[1];
  const line = Number.parseInt(after, 10);
  return line > 0 ? { line } : undefined;
}
