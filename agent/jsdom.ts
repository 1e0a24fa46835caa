import { TulisError } from '../core/errors.js';
import { SVG_NAMESPACE } from '../dom/namespaces.js';
import type { DomWindow } from '../svg-dom/idl/realm.js';
import { checkOptions } from './options.js';
import { installationFor, type SvgDomOptions } from './svg-dom.js';

export type { SvgDomOptions } from './svg-dom.js';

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
  const installation = installationFor(document, window as DomWindow, options);
  for (const element of [...document.getElementsByTagNameNS(SVG_NAMESPACE, '*')]) installation.upgrade(element);
}
