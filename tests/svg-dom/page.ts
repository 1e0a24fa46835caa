import { createRequire } from 'node:module';
import { onTestFinished } from 'vitest';
import { installSvgDom, type SvgDomOptions } from '../../agent/jsdom.js';

/** scripts/check-hosts.mjs names other versions. */
export const { JSDOM } = createRequire(import.meta.url)(process.env.TEST_JSDOM ?? 'jsdom');

export const SVG = 'http://www.w3.org/2000/svg';

/** A window with the SVG DOM around some HTML, closed when the test ends. `$` finds an element. */
export function page(html: string, options: SvgDomOptions = {}, jsdom = {}) {
  const window: any = new JSDOM(html, {
    runScripts: 'dangerously',
    beforeParse: (created) => installSvgDom(created, { fonts: { system: false }, ...options }),
    ...jsdom,
  }).window;
  onTestFinished(() => window.close());
  const $ = (selector: string) => window.document.querySelector(selector);
  const create = (tag: string) => window.document.createElementNS(SVG, tag);
  const loaded = new Promise((resolve) => window.addEventListener('load', resolve));
  return { window, document: window.document, $, create, loaded };
}

export const boxOf = ({ x, y, width, height }: DOMRect) => [x, y, width, height];
export const entriesOf = ({ a, b, c, d, e, f }: DOMMatrix) => [a, b, c, d, e, f].map((entry) => entry + 0);

export function thrownBy(work: () => unknown): any {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
