// The look that browsers give HTML and MathML. https://html.spec.whatwg.org/multipage/rendering.html
import { clamp } from '../core/values.js';
import { MATHML_NAMESPACE } from '../dom/namespaces.js';
import type { SourceElement } from '../dom/source-element.js';

const block = (margin: string): string => `display:block;margin:${margin}`;
const heading = (size: number, margin: number): string =>
  `${block(`${margin}em 0`)};font-size:${size}em;font-weight:bold`;
const LIST = `${block('1em 0')};padding-inline-start:40px`;
const CELL = 'display:table-cell;vertical-align:inherit';
const CONTROL =
  'display:inline-block;appearance:auto;font:13.3333px sans-serif;color:fieldtext;letter-spacing:normal;' +
  'word-spacing:normal;text-transform:none;text-indent:0;text-shadow:none;text-align:start';
const BUTTON = `${CONTROL};box-sizing:border-box;padding:1px 6px;border:2px outset #000;background-color:buttonface;text-align:center`;
const FIELD = `${CONTROL};background-color:field;padding:1px 2px;border:2px inset #767676;overflow:clip`;
const TOGGLE = `${CONTROL};box-sizing:border-box;width:13px;height:13px`;
const GAUGE = 'display:inline-block;appearance:auto;box-sizing:border-box;height:1em;vertical-align:-0.2em';

const byName = (rows: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(rows).flatMap(([names, text]) => names.split(' ').map((name) => [name, text] as const)));

let html: Map<string, string> | undefined;

const htmlTable = (): Map<string, string> =>
  byName({
    'html div section article header footer main nav aside figcaption dt form details hgroup search': 'display:block',
    'head style script title meta link template base datalist param rp noscript area audio': 'display:none',
    slot: 'display:contents',
    body: block('8px'),
    'p dl': block('1em 0'),
    'blockquote figure': block('1em 40px'),
    dd: 'display:block;margin-inline-start:40px',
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
    'ul menu': `${LIST};list-style-type:disc`,
    ol: `${LIST};list-style-type:decimal`,
    li: 'display:list-item',
    summary: 'display:list-item;counter-increment:list-item 0;list-style:disclosure-closed inside',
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
    'img canvas video': 'overflow:clip',
    iframe: 'border:2px inset',
    table:
      'display:table;border-collapse:separate;border-spacing:2px;box-sizing:border-box;text-indent:0;text-align:-internal-table',
    caption: 'display:table-caption;text-align:-webkit-center',
    colgroup: 'display:table-column-group',
    col: 'display:table-column',
    thead: 'display:table-header-group;vertical-align:middle;border-color:inherit',
    tbody: 'display:table-row-group;vertical-align:middle;border-color:inherit',
    tfoot: 'display:table-footer-group;vertical-align:middle;border-color:inherit',
    tr: 'display:table-row;border-color:inherit',
    td: CELL,
    th: `${CELL};font-weight:bold`,
    fieldset: `${block('0 2px')};padding:0.35em 0.75em 0.625em;border:2px groove #efefef;min-width:min-content`,
    legend: 'display:block;padding:0 2px',
    'button input-button input-submit input-reset': BUTTON,
    input: `${FIELD};white-space:pre`,
    'input-checkbox': `${TOGGLE};margin:3px 3px 3px 4px`,
    'input-radio': `${TOGGLE};margin:3px 3px 0 5px`,
    'input-range': `${CONTROL};margin:2px`,
    'input-hidden': 'display:none',
    textarea: `${FIELD};font-family:monospace;padding:2px;border:1px solid #767676;white-space:pre-wrap;overflow-wrap:break-word;overflow:auto`,
    select: `${FIELD};box-sizing:border-box;padding:0;border:1px solid #767676;background-color:buttonface;white-space:pre`,
    progress: `${GAUGE};width:10em`,
    meter: `${GAUGE};width:5em`,
    '::marker':
      'unicode-bidi:isolate;font-variant-numeric:tabular-nums;text-transform:none;text-indent:0;white-space:pre',
    '::placeholder': 'color:#757575',
  });

const FONT_SIZES = ['x-small', 'small', 'medium', 'large', 'x-large', 'xx-large', 'xxx-large'];
const SIZED = /^(img|table|t[dhr]|hr|col|colgroup|video|iframe|embed|object)$/;
const NUMBERINGS: Record<string, string> = { a: 'lower-alpha', A: 'upper-alpha', i: 'lower-roman', I: 'upper-roman' };
const BULLETS = ['disc', 'circle', 'square'];

/** An attribute's value as a declaration, which cannot reach beyond it. */
const declare = (property: string, value: string | undefined): string =>
  value ? `;${property}:${value.replace(/[;{}!]/g, '')}` : '';

/** https://html.spec.whatwg.org/multipage/common-microsyntaxes.html#rules-for-parsing-dimension-values */
function dimension(text: string | undefined): string | undefined {
  const [, number, percent] = /^\s*(\d+(?:\.\d+)?)(%?)/.exec(text ?? '') ?? [];
  return number && number + (percent || 'px');
}

const legacyColor = (value: string | undefined): string | undefined => value?.replace(/^(?=[\da-f]{6}$)/i, '#');

/** An element's own look, and then what its presentational attributes ask for. */
export function htmlDeclarations(element: SourceElement): string {
  html ??= htmlTable();
  const { localName: name } = element;
  const own = (name === 'input' && html.get(`input-${element.get('type')?.toLowerCase()}`)) || html.get(name);
  const declarations = `transform-origin:50% 50%;${own ?? ''}${contextualDeclarations(element)}`;
  if (element.attributes.size === 0) return declarations;
  const align = element.get('align')?.toLowerCase();
  const direction = element.get('dir');
  const isFloating = (name === 'img' || name === 'table') && (align === 'left' || align === 'right');
  return [
    declarations,
    ...(SIZED.test(name) ? ['width', 'height'] : []).map((size) => declare(size, dimension(element.get(size)))),
    isFloating
      ? declare('float', align)
      : name === 'table'
        ? declare('margin', align === 'center' ? '0 auto' : undefined)
        : name === 'img'
          ? declare('vertical-align', align?.replace(/^(absmiddle|center)$/, 'middle'))
          : declare('text-align', align?.replace(/^(center|middle)$/, '-webkit-center')),
    declare(
      'unicode-bidi',
      direction && (name === 'bdo' ? 'isolate-override' : direction === 'auto' ? 'plaintext' : 'isolate'),
    ),
    declare('direction', direction === 'auto' ? undefined : direction),
    declare('vertical-align', element.get('valign')),
    declare('background-color', legacyColor(element.get('bgcolor'))),
    declare('locale', element.get('xml:lang') ?? element.get('lang')),
    element.get('hidden') === undefined ? '' : ';display:none',
  ].join('');
}

/** What depends on an element's place, or on attributes that only its kind has. */
function contextualDeclarations(element: SourceElement): string {
  const { localName: name, parent } = element;
  switch (name) {
    case 'font': {
      const size = element.get('size')?.trim() ?? '';
      const step = Number.parseInt(size, 10) + (/^[+-]/.test(size) ? 3 : 0);
      return (
        declare('font-size', FONT_SIZES[clamp(step, 1, 7) - 1]) +
        declare('font-family', element.get('face')) +
        declare('color', legacyColor(element.get('color')))
      );
    }
    case 'a':
      return element.get('href') === undefined ? '' : ';color:#0000ee;text-decoration:underline;cursor:pointer';
    case 'ul':
    case 'ol': {
      let depth = 0;
      for (let at = parent; at && depth < 2; at = at.parent) depth += Number(/^[ou]l$/.test(at.localName));
      const type = element.get('type') ?? '';
      const marker = name === 'ul' ? BULLETS[depth] : Object.hasOwn(NUMBERINGS, type) ? NUMBERINGS[type] : undefined;
      return (depth > 0 ? ';margin:0' : '') + declare('list-style-type', marker);
    }
    case 'hr': {
      const size = Number.parseInt(element.get('size') ?? '', 10);
      return size > 1 ? `;height:${size - 2}px` : size <= 1 ? ';border-bottom-width:0' : '';
    }
    case 'table': {
      const border = Number(element.get('border'));
      return (
        declare('border-spacing', dimension(element.get('cellspacing'))) +
        (border > 0 ? `;border:${border}px outset gray` : '')
      );
    }
    case 'tr':
      return `;vertical-align:${parent?.localName === 'table' ? 'middle' : 'inherit'}`;
    case 'td':
    case 'th': {
      const table = parent?.parent?.localName === 'table' ? parent.parent : parent?.parent?.parent;
      return (
        declare('padding', dimension(table?.get('cellpadding')) ?? '1px') +
        (name === 'th' ? ';text-align:-internal-center' : '') +
        (Number(table?.get('border')) > 0 ? ';border:1px inset gray' : '') +
        (element.get('nowrap') === undefined ? '' : ';white-space:nowrap')
      );
    }
    case 'summary':
      return parent?.get('open') === undefined ? '' : ';list-style-type:disclosure-open';
    case 'dialog':
      return `;display:${element.get('open') === undefined ? 'none' : 'block'}`;
    case '::before':
    case '::after':
      return parent?.localName === 'q' ? `;content:${name === '::before' ? 'open' : 'close'}-quote` : '';
    default:
      return '';
  }
}

const SCRIPT = 'math-style:compact;font-size:71%';

/** https://w3c.github.io/mathml-core/#user-agent-stylesheet */
export function mathDeclarations(element: SourceElement): string {
  const { localName: name, parent } = element;
  const holder = parent?.namespaceURI === MATHML_NAMESPACE ? parent.localName : '';
  const isFirst = parent?.children[0] === element;
  const isBlock = element.get('display') === 'block';
  const own: Record<string, string | undefined> = {
    math:
      `display:${isBlock ? 'block' : 'inline'} math;math-style:${isBlock ? 'normal' : 'compact'};direction:ltr;` +
      'font-family:math,serif;font-style:normal;font-weight:normal;line-height:normal;text-indent:0;letter-spacing:normal',
    mi:
      /^\s*\p{L}\s*$/u.test(name === 'mi' ? element.textContent : '') && element.get('mathvariant') !== 'normal'
        ? 'font-style:italic'
        : '',
    mfrac: 'padding:0 1px',
    mphantom: 'visibility:hidden',
    merror: 'border:1px solid red;background-color:lightyellow',
    mtable: 'display:inline-table;math-style:compact',
    mtr: 'display:table-row',
    mtd: 'display:table-cell;text-align:center;padding:0.5ex 0.4em',
  };
  const isScript = !isFirst && /^m(su[bp]|subsup|under|over|underover|multiscripts)$/.test(holder);
  const isAccent = parent?.get(holder === 'munder' ? 'accentunder' : 'accent') === 'true';
  const displayStyle = element.get('displaystyle');
  return [
    'display:block math;transform-origin:50% 50%;',
    Object.hasOwn(own, name) ? own[name] : '',
    !isFirst && (holder === 'semantics' || holder === 'maction') ? ';display:none' : '',
    isScript ? (isAccent ? ';math-style:compact' : `;${SCRIPT}`) : '',
    holder === 'mroot' && !isFirst ? ';math-style:compact;font-size:50.41%' : '',
    holder === 'mfrac' ? (isCompact(parent) ? `;${SCRIPT}` : ';math-style:compact') : '',
    declare('math-style', displayStyle && (displayStyle === 'true' ? 'normal' : 'compact')),
    declare('color', element.get('mathcolor')),
    declare('background-color', element.get('mathbackground')),
    declare('font-size', element.get('mathsize')),
  ].join('');
}

/** Whether the markup around an element asks for the compact style. */
function isCompact(element: SourceElement | null): boolean {
  for (let at = element; at?.parent; at = at.parent) {
    if (at.get('displaystyle')) return at.get('displaystyle') !== 'true';
    if (at.localName === 'math') return at.get('display') !== 'block';
    const { localName: holder, children } = at.parent;
    if (/^m(frac|table)$/.test(holder) || (children[0] !== at && /^m(su[bp]|under|over|root|multi)/.test(holder)))
      return true;
  }
  return true;
}
