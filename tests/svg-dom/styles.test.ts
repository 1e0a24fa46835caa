import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { open } from '../../index.js';
import { expectPixel, openView, RED, svg } from '../support/pictures.js';
import { page, SVG, thrownBy } from './page.js';

const BLUE = [0, 0, 255, 255];
const BLACK = [0, 0, 0, 255];

describe('the style of an SVG element', () => {
  test('keeps what it had when another property is set', () => {
    const { $ } = page('<svg><text style="font-size:40; fill:#F00; bogus:1; stroke:12">a</text></svg>');
    $('text').style.cursor = 'pointer';
    expect($('text').getAttribute('style')).toBe('font-size: 40px; fill: rgb(255, 0, 0); cursor: pointer;');
  });

  test('follows the attribute, and is what the engine reads', () => {
    const { window, $ } = page('<svg><text>a</text></svg>');
    const { style } = $('text');
    style.setProperty('font-size', 40);
    expect([style.fontSize, style['font-size'], style[0], style.length]).toEqual(['40px', '40px', 'font-size', 1]);
    expect(window.getComputedStyle($('text')).fontSize).toBe('40px');
    $('text').setAttribute('style', 'fill: red !important; fill: blue; --Tone: A');
    expect([style.fill, style.getPropertyPriority('fill'), style.getPropertyValue('--Tone')]).toEqual([
      'red',
      'important',
      'A',
    ]);
    expect([style.removeProperty('fill'), [...style]]).toEqual(['red', ['--Tone']]);
    expect([style instanceof window.CSSStyleDeclaration, 'transform' in style, 'bogus' in style]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test.for(['12', 'red; stroke: blue', 'red !important', 'var(--a', 'var(--a) /*', 'var(--a) "'])(
    'refuses the fill %s',
    (value) => {
      const { $ } = page('<svg><rect style="fill: green"/></svg>');
      $('rect').style.fill = value;
      expect($('rect').getAttribute('style')).toBe('fill: green');
    },
  );

  test('reads and takes away the parts of a shorthand', () => {
    const { style } = page('<svg style="margin: 1px 2px"/>').$('svg');
    expect(style.marginLeft).toBe('2px');
    style.marginLeft = '3px';
    expect(style.margin).toBe('1px 2px 1px 3px');
    style.marginTop = '';
    expect([style.margin, style.marginTop, style.marginRight]).toEqual(['', '', '2px']);
  });

  test('opens a document with a style that jsdom cannot parse', async () => {
    const style = 'style="background: red; background-color: light-dark(red, var(--dark, #202020))"';
    const html = `<foreignObject width="9" height="9"><div xmlns="http://www.w3.org/1999/xhtml" ${style}/></foreignObject>`;
    const view = await openView(svg(html, style));
    expectPixel(view.snapshot(), 50, 50, RED);
    expect(view.document.querySelector('div')!.style.backgroundColor).toContain('light-dark');
  });
});

describe('edits of style sheets', () => {
  test('reach the picture of a view', async () => {
    const view = await openView(svg('<style>rect { fill: red }</style><rect width="99" height="99"/>'));
    const element = view.document.querySelector('style')!;
    const sheet = element.sheet!;
    const expectAfter = async (edit: () => unknown, color: number[]) => {
      edit();
      await view.update();
      expectPixel(view.snapshot(), 5, 5, color);
    };
    await expectAfter(() => sheet.insertRule('rect { fill: blue }', 1), BLUE);
    await expectAfter(() => sheet.deleteRule(1), RED);
    await expectAfter(() => (element.disabled = true), BLACK);
    await expectAfter(() => (sheet.disabled = false), RED);
    const { style } = sheet.cssRules[0] as CSSStyleRule;
    await expectAfter(() => style.setProperty('fill', 'blue'), BLUE);
    await expectAfter(() => (element.textContent = 'rect { fill: #f00 }'), RED);
    const adopted = new view.document.defaultView!.CSSStyleSheet();
    adopted.replaceSync('rect { fill: blue }');
    await expectAfter(() => view.document.adoptedStyleSheets.push(adopted), BLUE);
    await expectAfter(() => adopted.replaceSync('rect { fill: black }'), BLACK);
    await expectAfter(() => (view.document.adoptedStyleSheets = []), RED);
  });

  test('reach the measures of a page and of a shadow root, and keep what jsdom would drop', () => {
    const { window, document, $ } = page(
      '<style>circle { r: 7 }</style><p></p><svg><style></style><circle/><rect/></svg>',
    );
    expect([...document.styleSheets].map((sheet) => sheet.ownerNode ?? $('style'))).toEqual([
      $('style'),
      $('svg style'),
    ]);
    document.styleSheets[0].insertRule('rect { width: 5px; height: 5px }');
    expect([$('rect').getBBox().width, $('circle').getBBox().width]).toEqual([5, 14]);
    const root = $('p').attachShadow({ mode: 'open' });
    root.innerHTML = '<svg><circle r="1"/></svg>';
    const sheet = new window.CSSStyleSheet();
    root.adoptedStyleSheets = [sheet];
    sheet.insertRule('circle { r: 4px }');
    expect(root.querySelector('circle').getBBox().width).toBe(8);
    expect(thrownBy(() => (root.adoptedStyleSheets = [{}]))).toBeInstanceOf(window.TypeError);
  });

  test('leave no trace in a window without the SVG DOM', async () => {
    const { window } = new JSDOM('<svg/>');
    (await open(svg(''))).dispose();
    expect('sheet' in window.document.createElementNS(SVG, 'style')).toBe(false);
  });
});

test('a border with no style is 0 wide, and a container has a size in pixels', () => {
  const { window, $ } = page('<div style="width: 10em; height: 20px"><svg style="border-left: solid"/></div>');
  const [inner, outer] = [$('svg'), $('div')].map((element) => window.getComputedStyle(element));
  expect([inner.borderTopWidth, inner.borderLeftWidth, inner.width]).toEqual(['0px', '3px', '300px']);
  expect([outer.width, outer.getPropertyValue('padding-left'), outer.display]).toEqual(['160px', '0px', 'block']);
});

test('XML is written after setAttribute has added xmlns and xlink:href', async () => {
  const { document } = await openView(svg(''));
  const inner = document.documentElement.appendChild(document.createElementNS(SVG, 'svg'));
  inner.setAttribute('xmlns', SVG);
  inner.setAttribute('xlink:href', '#a');
  const { DOMParser, XMLSerializer } = document.defaultView!;
  for (const text of [
    inner.outerHTML,
    document.documentElement.innerHTML,
    new XMLSerializer().serializeToString(inner),
  ]) {
    const parsed = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
    expect([parsed.namespaceURI, parsed.getAttributeNS('http://www.w3.org/1999/xlink', 'href')]).toEqual([SVG, '#a']);
  }
});
