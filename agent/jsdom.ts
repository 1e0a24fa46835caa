/// <reference lib="dom" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />

import { TulisError } from '../core/errors.js';
import type { DomWindow } from '../dom/dom-window.js';
import { canRunScripts, windowOf } from '../svg-dom/jsdom/internals.js';
import { Session } from '../svg-dom/session.js';
import { defineAnimationFrames } from '../svg-dom/time/animation-frames.js';
import { checkOptions } from './options.js';
import { rememberOptions } from './page-options.js';
import { followLoading } from './scripts/page-loading.js';
import { installationFor, type SvgDomOptions } from './svg-dom.js';

export type { SvgDomOptions } from './svg-dom.js';

const isInstalled = new WeakSet<Document>();

/**
 * Gives a jsdom window the SVG DOM: interfaces, geometry, computed styles and animation. It is synchronous, safe in
 * `beforeParse`, and touches no other window.
 *
 * @example
 * const { window } = new JSDOM(html, { beforeParse: installSvgDom });
 * window.document.querySelector('text').getBBox();
 */
export function installSvgDom(window: { readonly document: Document }, options: SvgDomOptions = {}): void {
  checkOptions(options);
  const document = window?.document;
  if (document?.nodeType !== 9) throw new TulisError('bad-option', 'installSvgDom needs a jsdom window');
  if (isInstalled.has(document)) return;
  const runsScripts = options.scripts === 'trusted';
  if (runsScripts && !canRunScripts(document)) {
    throw new TulisError('bad-option', "scripts: 'trusted' needs a window that was made with runScripts");
  }
  const installation = installationFor(document, window as DomWindow, options);
  isInstalled.add(document);
  rememberOptions(document, options);
  defineAnimationFrames(installation.realm);
  // A page with no SVG pays for no engine. One with some needs it without being asked, for its animations.
  installation.onElement = () => {
    installation.onElement = undefined;
    queueMicrotask(() => {
      if (windowOf(document).document && !options.signal?.aborted) Session.of(document);
    });
  };
  for (const element of [...document.querySelectorAll('*')]) installation.upgrade(element);
  followLoading(document, runsScripts);
}
