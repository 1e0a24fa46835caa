import type { OpenOptions } from '../../../index.js';
import { render, XBL_NAMESPACE } from '../../../index.js';
import { openView, svg } from '../../support/pictures.js';

const NAMESPACES = `xmlns:xbl="${XBL_NAMESPACE}" xmlns:x="urn:x" xmlns:ev="http://www.w3.org/2001/xml-events"`;

export const page = (body: string) => svg(body, `width="100" height="100" ${NAMESPACES}`);
export const define = (name: string, template: string, attributes = '', rest = '') =>
  `<xbl:definition element="x:${name}" ${attributes}><xbl:template>${template}</xbl:template>${rest}</xbl:definition>`;
/** A square of 10 pixels in a column. */
export const box = (column: number, attributes = '') =>
  `<rect x="${column * 10}" width="10" height="10" ${attributes}/>`;

export const drawPage = (body: string, options: OpenOptions = {}) =>
  render(page(body), { fonts: { system: false }, ...options });

export async function openPage(body: string, options: OpenOptions = {}) {
  const view = await openView(page(body), options);
  const byId = (id: string): any => view.document.getElementById(id);
  return { view, byId, root: view.document.documentElement, manager: view.context.getXBLManager() };
}

/** Serves `https://lib.test/NAME` from memory. */
export const library = (files: Record<string, string>): OpenOptions => ({
  baseUrl: 'https://lib.test/main.svg',
  resources: {
    load: async ({ pathname }) =>
      pathname.slice(1) in files ? Buffer.from(page(files[pathname.slice(1)])) : undefined,
  },
});
