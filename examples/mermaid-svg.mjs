import { JSDOM } from 'jsdom';
import { installSvgDom } from 'tulis/jsdom';

let loading;

/** mermaid expects a browser's globals when it is imported, so the window comes first. */
function load(options) {
  const { window } = new JSDOM('<!doctype html>', { beforeParse: (created) => installSvgDom(created, options) });
  const { document, CSSStyleSheet } = window;
  Object.assign(globalThis, { window, document, CSSStyleSheet });
  return import('mermaid');
}

/** The SVG markup of a diagram. `options` are those of `installSvgDom`, and only the first call's count. */
export async function diagramToSvg(text, options = {}) {
  loading ??= load(options);
  const { default: mermaid } = await loading;
  const { svg } = await mermaid.render('diagram', text);
  // mermaid writes HTML, in which a `<br>` is never closed. An SVG file must be XML.
  const holder = Object.assign(document.createElement('div'), { innerHTML: svg });
  for (const element of holder.querySelectorAll('[xmlns]')) element.removeAttributeNS(null, 'xmlns');
  return new window.XMLSerializer().serializeToString(holder.firstElementChild);
}
