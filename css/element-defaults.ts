import { clamp } from '../core/values.js';
import { SVG_NAMESPACE, XHTML_NAMESPACE } from '../dom/namespaces.js';
import type { SourceElement } from '../dom/source-element.js';

const CLIPPING_ELEMENTS = new Set(['svg', 'symbol', 'marker', 'pattern', 'image', 'foreignObject']);

const block = (margin: string): string => `display:block;margin:${margin}`;
const heading = (size: number, margin: number): string =>
  `${block(`${margin}em 0`)};font-size:${size}em;font-weight:bold`;
const LIST = `${block('1em 0')};padding-left:40px`;
const CELL = 'display:table-cell;vertical-align:inherit';

/** The HTML elements that are understood, with the look that browsers give them. */
const HTML_DEFAULTS = new Map(
  Object.entries({
    'span a font label abbr q time data bdo output br wbr img': '',
    'html div section article header footer main nav aside figcaption dt form': 'display:block',
    'head style script title meta link template col colgroup': 'display:none',
    body: block('8px'),
    'p dl': block('1em 0'),
    'blockquote figure': block('1em 40px'),
    dd: block('0 0 0 40px'),
    center: 'display:block;text-align:-webkit-center',
    address: 'display:block;font-style:italic',
    pre: `${block('1em 0')};font-family:monospace;white-space:pre`,
    hr: `${block('0.5em auto')};color:gray;border:1px inset;overflow:hidden`,
    h1: heading(2, 0.67),
    h2: heading(1.5, 0.83),
    h3: heading(1.17, 1),
    h4: heading(1, 1.33),
    h5: heading(0.83, 1.67),
    h6: heading(0.67, 2.33),
    ul: `${LIST};list-style-type:disc`,
    ol: `${LIST};list-style-type:decimal`,
    li: 'display:list-item',
    'b strong': 'font-weight:bolder',
    'i em cite var dfn': 'font-style:italic',
    'u ins': 'text-decoration:underline',
    's strike del': 'text-decoration:line-through',
    'code tt kbd samp': 'font-family:monospace',
    small: 'font-size:smaller',
    big: 'font-size:larger',
    sub: 'font-size:smaller;vertical-align:sub',
    sup: 'font-size:smaller;vertical-align:super',
    mark: 'background-color:yellow;color:black',
    nobr: 'white-space:nowrap',
    bdi: 'unicode-bidi:plaintext',
    table: 'display:table;border-spacing:2px;box-sizing:border-box;text-indent:0',
    caption: 'display:table-caption;text-align:center',
    'thead tbody tfoot': 'display:table-row-group;vertical-align:middle',
    tr: 'display:table-row',
    td: CELL,
    th: `${CELL};font-weight:bold;text-align:center`,
  }).flatMap(([names, declarations]) => names.split(' ').map((name) => [name, declarations] as const)),
);

const FONT_SIZES = ['x-small', 'small', 'medium', 'large', 'x-large', 'xx-large', 'xxx-large'];
const SIZED_ELEMENTS = new Set(['img', 'table', 'td', 'th', 'tr', 'hr']);

export const isKnownHtml = (element: SourceElement): boolean => HTML_DEFAULTS.has(element.localName);

/** The declarations that the user agent's own sheet gives an element, as CSS text. */
export function defaultDeclarations(element: SourceElement): string {
  if (element.namespaceURI === XHTML_NAMESPACE) return htmlDeclarations(element);
  // The root is a CSS box, which turns about its middle.
  if (!element.parent) return element.is('svg') ? 'transform-origin:50% 50%' : '';
  return element.namespaceURI === SVG_NAMESPACE && CLIPPING_ELEMENTS.has(element.localName) ? 'overflow:hidden' : '';
}

/** An HTML element's own look, and then what its presentational attributes ask for. */
function htmlDeclarations(element: SourceElement): string {
  const { localName: name, parent } = element;
  const declarations = [HTML_DEFAULTS.get(name) ?? ''];
  const add = (property: string, value: string | undefined): void => {
    if (value) declarations.push(`${property}:${value.replace(/[;{}!]/g, '')}`);
  };
  const legacyColor = (value: string | undefined): string | undefined => value?.replace(/^(?=[\da-f]{6}$)/i, '#');
  if (name === 'font') {
    const size = element.get('size')?.trim() ?? '';
    const step = Number.parseInt(size, 10) + (/^[+-]/.test(size) ? 3 : 0);
    add('font-size', FONT_SIZES[clamp(step, 1, 7) - 1]);
    add('font-family', element.get('face'));
    add('color', legacyColor(element.get('color')));
  } else if (name === 'a' && element.get('href') !== undefined) {
    declarations.push('color:#0000ee;text-decoration:underline;cursor:pointer');
  } else if ((name === 'ul' || name === 'ol') && /^(li|ul|ol)$/.test(parent?.localName ?? '')) {
    declarations.push(name === 'ul' ? 'margin:0;list-style-type:circle' : 'margin:0');
  } else if (name === 'hr' && element.get('size') !== undefined) {
    const size = Number.parseInt(element.get('size') ?? '', 10);
    declarations.push(size > 1 ? `height:${size - 2}px` : 'border-bottom-width:0');
  } else if (name === 'table') {
    add('border-spacing', element.get('cellspacing'));
    if (Number(element.get('border')) > 0) add('border', `${element.get('border')}px outset`);
  } else if (name === 'tr') {
    add('vertical-align', parent?.localName === 'table' ? 'middle' : 'inherit');
  } else if (name === 'td' || name === 'th') {
    const table = parent?.parent?.localName === 'table' ? parent.parent : parent?.parent?.parent;
    add('padding', table?.get('cellpadding') ?? '1px');
    if (Number(table?.get('border')) > 0) add('border', '1px inset');
  }
  if (element.attributes.size === 0) return declarations.join(';');
  if (SIZED_ELEMENTS.has(name)) for (const size of ['width', 'height']) add(size, element.get(size));
  const align = element.get('align');
  if (name === 'table') add('margin', align === 'center' ? '0 auto' : undefined);
  else if (name !== 'img') add('text-align', align === 'center' ? '-webkit-center' : align);
  const direction = element.get('dir');
  if (direction)
    add('unicode-bidi', name === 'bdo' ? 'isolate-override' : direction === 'auto' ? 'plaintext' : 'isolate');
  if (direction !== 'auto') add('direction', direction);
  add('vertical-align', element.get('valign'));
  add('background-color', legacyColor(element.get('bgcolor')));
  add('locale', element.get('xml:lang') ?? element.get('lang'));
  if (element.get('hidden') !== undefined) add('display', 'none');
  return declarations.join(';');
}
