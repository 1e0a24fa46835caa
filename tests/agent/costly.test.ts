import { gzipSync } from 'node:zlib';
import { JSDOM } from 'jsdom';
import { describe, expect, test } from 'vitest';
import { installSvgDom } from '../../agent/jsdom.js';
import { Budget } from '../../core/budget.js';
import { frames, open, render, renderPdf, streamPng, timelineOf } from '../../index.js';
import { svg } from '../support/pictures.js';
import { dataUrl, testFont } from '../text/test-font.js';

const fonts = { system: false };
const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('');
const html = (body: string) => `<foreignObject width="99" height="99"><div>${body}</div></foreignObject>`;
/** A file of under a kilobyte, in whose body `&x;` stands for 100,000 times `part`. */
const blownUp = (part: string, body: string) =>
  `<!DOCTYPE svg [<!ENTITY e0 "${part}">${times(5, (i) => `<!ENTITY ${i < 4 ? `e${i + 1}` : 'x'} "${`&e${i};`.repeat(10)}">`)}]>${svg(body)}`;
const memoryLimit = { name: 'TulisError', code: 'limit-exceeded', limit: 'memory' };

const LONG_VALUES = blownUp(
  '1;2;',
  `<rect><animate attributeName="x" dur="1s" calcMode="paced" values="${'&x;'.repeat(20)}0"/></rect>`,
);
const LONG_SELECTORS = blownUp('a,a,', `<style>${'&x;'.repeat(20)}a{fill:red}</style>`);

describe.each(
  Object.entries({
    render,
    open,
    timelineOf,
    renderPdf,
    streamPng,
    frames: (source: string, options: object) => frames(source, options).next(),
  }),
)('through %s', (_, enter: (source: string, options: object) => Promise<unknown>) => {
  test.each([
    ['values', LONG_VALUES],
    ['selectors', LONG_SELECTORS],
  ])('millions of %s are refused', (_, source) => expect(enter(source, { fonts })).rejects.toMatchObject(memoryLimit));
});

test('an installed window is held to the limits too', () => {
  const { window } = new JSDOM(`<svg><style>${'a,'.repeat(50_000)}a{fill:red}</style><rect/></svg>`);
  installSvgDom(window, { fonts, limits: { memory: 1e6 } });
  expect(() => (window.document.querySelector('rect') as any).getBBox()).toThrow(/"memory" limit/);
  window.close();
});

describe('what a file has much of is counted', () => {
  const many = (part: string) => part.repeat(20_000);
  test.each([
    ['rules', `<style>${many('a{b:c}')}</style>`],
    ['declarations', `<rect style="${many('x:1;')}"/>`],
    ['keyframes', `<style>@keyframes a{${many('0%,')}to{x:1px}}</style>`],
    ['media queries', `<style>@media ${many('a,')}a{}</style>`],
    ['font sources', `<style>@font-face{font-family:a;src:${many('local(a),')}local(b)}</style>`],
    [
      'items from variables',
      `<g style="--a:${'1 '.repeat(100)};--b:${'var(--a) '.repeat(200)};stroke-dasharray:var(--b)"/>`,
    ],
    [
      'inherited variables',
      `<g style="${times(500, (i) => `--a${i}:1;`)}">${times(200, (i) => `<g style="--b:${i}"/>`)}</g>`,
    ],
    ['segments', `<path d="M0 0${many('h1v1')}"/>`],
    ['animations', `<rect>${'<set attributeName="x" to="1"/>'.repeat(1000)}</rect>`],
    ['copies of a list', `<text id="a" x="${'1 '.repeat(1000)}">a</text>${'<use href="#a"/>'.repeat(100)}`],
  ])('%s', (_, body) =>
    expect(render(svg(body), { fonts, limits: { memory: 2e6 } })).rejects.toMatchObject(memoryLimit),
  );

  test('fonts, in total', async () => {
    const padded = (i: number) => dataUrl(testFont({ family: `f${i}`, tables: { pad0: new Array(100_000).fill(0) } }));
    const using = (count: number) =>
      gzipSync(
        svg(
          times(
            count,
            (i) => `<style>@font-face{font-family:f${i};src:${padded(i)}}</style><text font-family="f${i}">a</text>`,
          ),
        ),
      );
    await render(using(1), { fonts, limits: { memory: 2e6 } });
    await expect(render(using(5), { fonts, limits: { memory: 2e6 } })).rejects.toMatchObject(memoryLimit);
  });
});

describe('the DOM of a view', () => {
  test('is refused where it would not fit, though the picture alone does', async () => {
    const [source, options] = [svg('<g/>'.repeat(5000)), { fonts, limits: { memory: 8e6 } }];
    await render(source, options);
    await expect(open(source, options)).rejects.toMatchObject(memoryLimit);
  });

  test('counts a frame as the window that it is', () =>
    expect(open(blownUp('<iframe/>', html('&x;')), { fonts })).rejects.toMatchObject(memoryLimit));

  test('is made under the deadline', async () => {
    const options = { fonts, limits: { milliseconds: 1500 } };
    const opening = open(blownUp('<option/>', html('<select>&x;</select>')), options);
    await expect(opening).rejects.toMatchObject({ limit: 'milliseconds' });
  });
});

test('the deadline stops the parsing of a style sheet', () =>
  expect(
    render(blownUp('a{b:c}', '<style>&x;&x;&x;&x;&x;</style>'), { limits: { milliseconds: 100 } }),
  ).rejects.toMatchObject({
    limit: 'milliseconds',
  }));

test('a large file is allowed more than a small one, unless the host has set the limit', () => {
  const [byDefault, chosen] = [new Budget(), new Budget({ elements: 1e6 })];
  for (const budget of [byDefault, chosen]) budget.allowForInput(50e6);
  byDefault.spend('elements', 3e6);
  expect(() => chosen.spend('elements', 1.1e6)).toThrow(/"elements"/);
});

test('time in which the machine did other work does not count against a step', () => {
  let worked = 0;
  const budget = new Budget({ stepMilliseconds: 10 }, undefined, () => worked);
  budget.step(() => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
    budget.checkpoint();
    worked = 9;
    budget.checkpoint();
    worked = 11;
    expect(() => budget.checkpoint()).toThrow(/stepMilliseconds/);
  });
});

test('long values and line ends are normalised across the pieces that they are read in', async () => {
  const { warnings } = await render(svg(`<g a="${'\t'.repeat(70_000)}"/>${' \r\n'.repeat(70_000)}<rect fill="?"/>`));
  expect(warnings).toMatchObject([{ line: 70_001 }]);
});
