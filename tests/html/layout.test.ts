import { expect, test } from 'vitest';
import { page } from '../svg-dom/page.js';
import { BOX } from '../text/test-font.js';
import { measure } from './support.js';

const MATH = 'xmlns="http://www.w3.org/1998/Math/MathML"';

test.each([
  ['floats shorten lines', '<i style="float:left;width:40px;height:15px"/>abc def <b id="t">g</b>', '', '80 10 10 10'],
  ['clear', '<i style="float:right;width:9px;height:25px"/><p id="t" style="clear:both">a</p>', '', '0 25 100 10'],
  [
    'a new context beside a float',
    '<i style="float:left">ab</i><div id="t" style="overflow:hidden">c</div>',
    '',
    '20 0 80 10',
  ],
  ['static position', 'ab<i id="t" style="position:absolute">c</i>', '', '20 0 10 10'],
  [
    'static position in flex',
    '<div><i id="t" style="position:absolute">c</i></div>',
    'div div{display:flex;place-content:center;place-items:end;height:40px}',
    '45 30 10 10',
  ],
  [
    'auto margins of an absolute box',
    '<i id="t" style="position:absolute;inset:0;margin:auto;width:20px;height:40px"/>',
    '',
    '40 30 20 40',
  ],
  [
    'a transform contains fixed boxes',
    '<div style="translate:5px 6px;height:20px"><i id="t" style="position:fixed;bottom:0">a</i></div>',
    '',
    '5 16 10 10',
  ],
  ['fr and gaps', '<p><i/><i id="t"/></p>', 'p{margin:0;display:grid;grid:20px/1fr 2fr;gap:10px}', '40 0 60 20'],
  [
    'areas',
    '<p><i id="t" style="grid-area:b"/></p>',
    'p{margin:0;display:grid;grid-template:"a b" 10px "c b" 20px/30px auto}',
    '30 0 70 30',
  ],
  [
    'auto-fit',
    '<p><i/><i id="t">a</i></p>',
    'p{margin:0;display:grid;grid-template-columns:repeat(auto-fit,minmax(20px,1fr))}',
    '50 0 50 10',
  ],
  [
    'order and wrapping',
    '<p><i id="t" style="order:1">abcdef</i><i>abcdef</i></p>',
    'p{margin:0;display:flex;flex-flow:wrap}',
    '0 10 60 10',
  ],
  [
    'a fixed table',
    '<table><tr><td>abcdef</td><td id="t">a</td></tr></table>',
    'table{table-layout:fixed;width:100%;border-spacing:0}td{padding:0}',
    '50 0 50 10',
  ],
  [
    'collapsed borders',
    '<table id="t"><tr><td>a</td><td>b</td></tr></table>',
    'table{border-collapse:collapse}td{padding:0;border:2px solid}',
    '0 0 26 14',
  ],
  [
    'logical properties',
    '<div dir="rtl"><p id="t" style="margin:0;margin-inline-start:5px;inline-size:20px;block-size:7px"/></div>',
    '',
    '75 0 20 7',
  ],
  ['aspect-ratio', '<div id="t" style="width:min(50%,80px);aspect-ratio:2/1"/>', '', '0 0 50 25'],
  [
    'cloned edges',
    '<i style="padding:0 5px;box-decoration-break:clone">abcdef <b id="t">abcdef</b></i>',
    '',
    '5 10 60 10',
  ],
  ['padding in percent', '<i id="t" style="display:inline-block;padding-left:50%">a</i>', '', '0 0 60 10'],
  [
    'line clamp',
    '<div id="t">abcdef abcdef abcdef</div>',
    '#t{display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:2}',
    '0 0 100 20',
  ],
  [
    'counters',
    '<p/><p><i id="t">a</i></p>',
    'div{counter-reset:n 26}p{margin:0;counter-increment:n}p::before{content:counter(n,lower-alpha)}',
    '20 10 10 10',
  ],
  ['an svg with only a viewBox', '<svg id="t" viewBox="0 0 4 1" style="display:block"/>', '', '0 0 100 25'],
  [
    'a shape in an svg in HTML',
    '<p><svg width="40" height="40" viewBox="0 0 4 4" style="margin-left:5px"><rect id="t" x="1" width="1" height="2"/></svg></p>',
    '',
    '15 10 10 20',
  ],
  ['vertical text', '<div style="writing-mode:vertical-rl;height:30px">abc <i id="t">d</i></div>', '', '80 0 10 10'],
  [
    'a fraction is as wide as its wider part',
    `<math ${MATH}><mfrac id="t" style="height:9px"><mn>a</mn><mn>abc</mn></mfrac></math>`,
    'mn{font-size:10px}',
    /^0 \S+ 32 9$/,
  ],
])('%s', async (_, html, css, expected) => {
  const box = await measure(html, css);
  if (typeof expected === 'string') expect(box).toBe(expected);
  else expect(box).toMatch(expected);
});

test('the page has sizes and offsets, and follows edits', () => {
  const { $, document } = page(
    `<!doctype html><body style="font-size: 10px"><div style="position: relative; width: 50%; border: 3px solid; border-left-style: none; padding: 4px">
    <p style="width: 30px; overflow: hidden; white-space: nowrap"><span>abcde</span></p></div>`,
    BOX,
  );
  const [div, p, span] = [$('div'), $('p'), $('span')];
  expect([document.body.offsetWidth, document.documentElement.clientHeight]).toEqual([1008, 768]);
  expect([div.offsetWidth, div.clientWidth, div.clientLeft, div.clientTop]).toEqual([515, 512, 0, 3]);
  expect([p.clientWidth, p.scrollWidth, p.offsetLeft, p.offsetTop, p.offsetParent]).toEqual([30, 50, 4, 14, div]);
  expect([span.offsetWidth, span.clientWidth]).toEqual([50, 0]);
  span.textContent = 'ab';
  expect([span.offsetWidth, p.scrollWidth]).toEqual([20, 30]);
  div.hidden = true;
  expect([span.offsetWidth, span.getClientRects().length]).toEqual([0, 0]);
});
