import { messageOf } from '../../core/errors.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { windowOf } from '../../svg-dom/jsdom/internals.js';
import { Session } from '../../svg-dom/session.js';
import { addJavaScript } from './javascript.js';
import { ScriptElements } from './script-elements.js';

/** Does for SVG what jsdom does only for HTML while a page loads: runs scripts, if they are trusted, and fires `load`. */
export function followLoading(document: Document, runsScripts: boolean): void {
  let scripts: ScriptElements | undefined;
  const fireLoad = (): void => {
    const { Event } = windowOf(document);
    for (const svg of [...document.getElementsByTagNameNS(SVG_NAMESPACE, 'svg')].reverse()) {
      svg.dispatchEvent(new Event('load'));
    }
  };
  if (runsScripts && document.readyState !== 'loading') scripts = startScripts(document);
  document.addEventListener('readystatechange', () => {
    if (runsScripts && document.readyState === 'interactive') scripts ??= startScripts(document);
    if (document.readyState !== 'complete') return;
    if (scripts?.isBusy) scripts.run().then(fireLoad, fireLoad);
    else fireLoad();
  });
}

/** The timers stay the window's, and the scripts of HTML stay jsdom's. */
function startScripts(document: Document): ScriptElements {
  const session = Session.of(document);
  const { context } = session;
  const window = windowOf(document);
  session.flush();
  addJavaScript(context, window, Number.POSITIVE_INFINITY);
  context.getInterpreterPool().onError = (error, element) => {
    context.warn('script-error', messageOf(error), element);
    window.dispatchEvent(new window.ErrorEvent('error', { error, message: messageOf(error) }));
  };
  const scripts = new ScriptElements(context, window, [SVG_NAMESPACE]);
  const run = (): void => {
    context.userAgent.budget.restart();
    scripts.run().catch((error) => context.warn('script-error', messageOf(error)));
  };
  scripts.onWaiting = () => queueMicrotask(run);
  run();
  return scripts;
}
