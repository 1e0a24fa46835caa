import { messageOf } from '../../core/errors.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { windowOf } from '../idl/jsdom-internals.js';
import { Session } from '../session.js';

const svgElementsNamed = (document: Document, name: string): Element[] => [
  ...document.getElementsByTagNameNS(SVG_NAMESPACE, name),
];

/** Does for SVG what jsdom does only for HTML while a page loads: runs scripts, if they are trusted, and fires `load`. */
export function followLoading(document: Document, runsScripts: boolean): void {
  const runScripts = (): void => {
    if (runsScripts) svgElementsNamed(document, 'script').forEach(runScript);
  };
  if (document.readyState !== 'loading') runScripts();
  document.addEventListener('readystatechange', () => {
    if (document.readyState === 'interactive') runScripts();
    if (document.readyState !== 'complete') return;
    const { Event } = windowOf(document);
    for (const svg of svgElementsNamed(document, 'svg').reverse()) svg.dispatchEvent(new Event('load'));
  });
}

function runScript(script: Element): void {
  if (!/^\s*((text|application)\/(x-)?(java|ecma)script\s*)?$/i.test(script.getAttribute('type') ?? '')) return;
  const { context } = Session.of(script);
  const source = context.sourceOf(script);
  if (source.href) {
    context.warn('unsupported-script', 'An SVG script with an href runs only in a view', source);
    return;
  }
  const window = windowOf(script);
  try {
    window.eval(source.textContent);
  } catch (error) {
    context.warn('script-error', messageOf(error), source);
    window.dispatchEvent(new window.ErrorEvent('error', { error, message: messageOf(error) }));
  }
}
