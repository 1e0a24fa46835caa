import type { Options } from '../../index.js';
import { draw, openView, svg } from '../support/pictures.js';
import { BOX } from '../text/test-font.js';

/** HTML in a box 100 pixels square, where every character is a square of 10. */
export const inBox = (html: string, css = '') =>
  `<style>${css}</style><foreignObject width="100" height="100" font-size="10"><div xmlns="http://www.w3.org/1999/xhtml">${html.replaceAll('<svg', '<svg xmlns="http://www.w3.org/2000/svg"')}</div></foreignObject>`;

export const drawHtml = (html: string, css = '', options: Options = {}) =>
  draw(inBox(html, css), { ...BOX, ...options });
export const openHtml = (html: string, css = '') => openView(svg(inBox(html, css)), BOX);

/** The client box of the element with the id `t`. */
export async function measure(html: string, css = '') {
  const { x, y, width, height } = (await openHtml(html, css)).document.querySelector('#t')!.getBoundingClientRect();
  return [x, y, width, height].map((value) => Math.round(value * 10) / 10).join(' ');
}
