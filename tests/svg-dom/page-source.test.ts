import { expect, onTestFinished, test } from 'vitest';
import { frames, open, render } from '../../index.js';
import { expectPixel, RED } from '../support/pictures.js';
import { FONTS } from './fonts.js';
import { boxOf, JSDOM, page } from './page.js';

const BLUE = [0, 0, 255, 255];
const PAGE = `<style>html { font-size: 10px } .chart { color: red; width: 8rem; height: 40px } .chart rect { fill: currentColor }</style>
  <svg style="display: none"><rect id="bar" width="2rem" height="100%"/></svg>
  <div class="chart"><svg id="drawn" width="100%" height="100%" font-size="50"><rect x="50%" width="50%" height="40"/><use href="#bar" fill="blue"/></svg></div>`;

async function opened(element: Element) {
  const view = await open(element);
  onTestFinished(() => view.dispose());
  return view;
}

test('an element is drawn with the CSS, the ids and the size that its page gives it', async () => {
  const picture = await render(page(PAGE).$('#drawn'), { scale: 2 });
  expect([picture.width, picture.height]).toEqual([160, 80]);
  expectPixel(picture, 150, 70, RED);
  expectPixel(picture, 38, 70, BLUE);
  expectPixel(picture, 42, 70, [0, 0, 0, 0]);
});

test('a page is drawn with the fonts that it was measured with', async () => {
  const { document, $ } = page('<svg><text y="20" font-family="Mine">a</text></svg>', {
    fonts: { ...FONTS, families: { serif: 'Arimo' } },
    stylesheet: 'svg { background: red }',
  });
  expectPixel(await render(document), 99, 99, RED);
  expectPixel(await render($('svg'), { stylesheet: 'svg { background: blue }' }), 99, 99, BLUE);
});

test('a view follows its page, which keeps its own answers, and input reaches the listeners around it', async () => {
  const { $ } = page(PAGE);
  const view = await opened($('#drawn'));
  const clicked: string[] = [];
  $('div').addEventListener('click', ({ target }: any) => clicked.push(target.localName));
  view.pointer({ type: 'down', x: 70, y: 5 });
  view.pointer({ type: 'up', x: 70, y: 5 });
  expect(clicked).toEqual(['rect']);
  $('div').style.cssText = 'color: blue; width: 120px';
  await view.update();
  expect([view.snapshot().width, $('div').offsetWidth, $('#drawn rect').getBBox().x]).toEqual([120, 120, 60]);
  expectPixel(view.snapshot(), 110, 5, BLUE);
});

test('the animations of an element run on the clock of its frames', async () => {
  const { $ } = page(`<style>@keyframes go { to { fill: blue } } rect { animation: go 1s forwards }</style>
    <svg width="9" height="9"><rect height="9"><animate attributeName="width" from="0" to="9" dur="1s" fill="freeze"/></rect></svg>`);
  const pictures = [];
  for await (const frame of frames($('svg'), { fps: 1 })) pictures.push(frame);
  expectPixel(pictures[0], 5, 5, [0, 0, 0, 0]);
  expectPixel(pictures[1], 5, 5, BLUE);
});

test('an element outside any document is drawn and followed, in a plain window too', async () => {
  const holder = new JSDOM().window.document.createElement('div');
  holder.innerHTML = '<svg width="9" height="9" fill="red"><rect width="9" height="9"/></svg>';
  const svg = holder.removeChild(holder.firstChild!) as Element;
  expectPixel(await render(svg), 5, 5, RED);
  const view = await opened(svg);
  svg.insertAdjacentHTML('beforeend', '<circle r="20" fill="blue"/>');
  await view.update();
  expectPixel(view.snapshot(), 5, 5, BLUE);
  await expect(render(holder)).rejects.toMatchObject({ code: 'not-svg' });
});

test('while a view is open, the events of its animations come from the view alone', async () => {
  const { $, loaded } = page('<svg><set attributeName="fill" to="red" begin="0.2s"/></svg>');
  const view = await opened($('svg'));
  let begun = 0;
  $('set').addEventListener('beginEvent', () => begun++);
  await loaded;
  await new Promise((resolve) => setTimeout(resolve, 400));
  expect(begun).toBe(0);
  view.seek(1);
  await view.update();
  expect(begun).toBe(1);
});

test('what a script animates in a view of an element follows the clock of that view', async () => {
  const { $ } = page('<svg width="9" height="9"><rect width="9" height="9" fill="red"/></svg>');
  const view = await opened($('svg'));
  $('rect').animate({ fill: 'blue' }, { delay: 50_000, duration: 1000, fill: 'forwards' });
  await view.update();
  expectPixel(view.snapshot(), 5, 5, RED);
  view.seek(60);
  await view.update();
  expectPixel(view.snapshot(), 5, 5, BLUE);
});

test('the container of a view is in the client coordinates of that view, for as long as it is open', async () => {
  const { document, $ } = page(`<p style="height: 30px; margin: 0"></p>${PAGE}`);
  const view = await open($('#drawn'), { width: 160 });
  expect(boxOf($('div').getBoundingClientRect())).toEqual([0, 0, 160, 80]);
  expect(document.elementFromPoint(150, 5)).toBe($('#drawn rect'));
  view.dispose();
  expect(boxOf($('div').getBoundingClientRect())).toEqual([8, 38, 80, 40]);
});
