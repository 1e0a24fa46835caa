import { describe, expect, test } from 'vitest';
import { type FramesOptions, frames, listIds, render, renderPdf } from '../../index.js';
import { BLUE, CLEAR, expectPixel, inkBounds, LIME, openView, svg } from '../support/pictures.js';

const WIDE = svg('<rect width="200" height="100" fill="lime"/>', 'viewBox="0 0 200 100"');

test.each([
  [{ width: 50, height: 50, fit: 'inside' }, 50, 25],
  [{ width: 900, height: 150, fit: 'inside' }, 300, 150],
  [{ maxWidth: 100 }, 100, 50],
  [{ maxWidth: 100, maxHeight: 20 }, 40, 20],
  [{ maxWidth: 1000 }, 200, 100],
  [{ scale: 10, maxHeight: 300 }, 600, 300],
  [{ width: 400, maxHeight: 100 }, 200, 100],
] as const)('%o gives %i by %i, with no margin', async (options, width, height) => {
  const picture = await render(WIDE, options);
  expect(picture).toMatchObject({ width, height });
  expect(inkBounds(picture)).toEqual({ x: 0, y: 0, width, height });
});

test('a document with no shape of its own fills the box that it must fit inside', async () => {
  const markup = svg('<rect width="100%" height="100%"/>', 'width="100%" height="100%"');
  expect(inkBounds(await render(markup, { width: 30, height: 70, fit: 'inside' }))).toMatchObject({
    width: 30,
    height: 70,
  });
});

test('a page is limited too', async () => {
  expect(await renderPdf(WIDE, { maxWidth: 100 })).toMatchObject({ width: 75, height: 37.5 });
});

describe('crop', () => {
  const marks = svg(
    '<rect x="20" y="30" width="10" height="10" stroke="lime" stroke-width="4"/><rect x="90" y="40" width="50" height="5"/>',
  );

  test.each([
    [{}, 82, 17],
    [{ scale: 2 }, 164, 34],
    [{ width: 246 }, 246, 51],
    [{ area: { x: 0, y: 0, width: 50, height: 50 } }, 14, 14],
  ])('with %o keeps what is painted and on the page', async (options, width, height) => {
    const picture = await render(marks, { crop: true, ...options });
    expect(picture).toMatchObject({ width, height });
    expect(inkBounds(picture)).toEqual({ x: 0, y: 0, width, height });
  });

  test('leaves an empty picture whole, and says so', async () => {
    expect(await render(svg(''), { crop: true })).toMatchObject({
      width: 100,
      warnings: [{ code: 'nothing-to-crop' }],
    });
  });
});

describe('a symbol', () => {
  const symbols = `<linearGradient id="g"><stop stop-color="lime"/></linearGradient><rect width="500" height="500" fill="red"/>
    <symbol id="é 1" viewBox="-10 -10 20 40"><rect width="5" height="10" fill="url(#g)"/></symbol>
    <defs><symbol id="sized" viewBox="0 0 2 1" width="60" height="30"><rect width="2" height="1" fill="blue"/></symbol></defs>
    <symbol id="bare"><rect x="5" y="5" width="7" height="9"/></symbol>`;

  test.each(['', 'style="display:none"', 'width="0" height="0"', 'style="width:0;height:0;visibility:hidden"'])(
    'is drawn alone in its view box, from a sheet with <svg %s>',
    async (attributes) => {
      const picture = await render(svg(symbols, attributes), { id: 'é 1', scale: 2 });
      expect(picture).toMatchObject({ width: 40, height: 80, warnings: [] });
      expect(inkBounds(picture)).toEqual({ x: 20, y: 20, width: 10, height: 20 });
      expectPixel(picture, 25, 25, LIME);
    },
  );

  test.each([
    [{ id: 'sized' }, 60, 30],
    [{ id: 'bare' }, 7, 9],
    [{ id: 'é 1', crop: true }, 5, 10],
  ])('%o is %i by %i', async (options, width, height) => {
    const picture = await render(svg(symbols), options);
    expect(picture).toMatchObject({ width, height });
    expect(inkBounds(picture)).toEqual({ x: 0, y: 0, width, height });
  });

  test('is shown in a view, whose document stays as it was', async () => {
    const view = await openView(svg(symbols), { id: 'sized' });
    expectPixel(view.snapshot(), 55, 25, BLUE);
    expect(view.document.querySelector('use')).toBeNull();
  });
});

test('ids are listed with their boxes, in the pixels that area takes', async () => {
  const body = `<linearGradient id="g"/>\n<g id="a" transform="translate(10 0)"><rect id="b" y="5" width="10" height="20"/></g><symbol id="s" viewBox="0 0 8 9"/>`;
  const box = { x: 20, y: 10, width: 20, height: 40 };
  expect((await listIds(svg(body, 'width="200" height="200" viewBox="0 0 100 100"'))).ids).toEqual([
    { id: 'g', element: 'linearGradient', box: null, line: 1 },
    { id: 'a', element: 'g', box, line: 2 },
    { id: 'b', element: 'rect', box, line: 2 },
    { id: 's', element: 'symbol', box: { x: 0, y: 0, width: 8, height: 9 }, line: 2 },
  ]);
});

describe('frames are of one size', () => {
  async function framesOf(markup: string, options: FramesOptions = {}) {
    const all = [];
    for await (const frame of frames(markup, { fps: 2, ...options })) all.push(frame);
    expect(new Set(all.map(({ width, height }) => `${width}x${height}`)).size).toBe(1);
    return all;
  }
  const animate = (name: string, from: string, to: string) =>
    `<animate attributeName="${name}" from="${from}" to="${to}" dur="1s" fill="freeze"/>`;
  const box = '<rect x="40" y="40" width="20" height="20" fill="lime"/>';

  test.each([
    ['0 0 200 200', {}, { x: 20, y: 20, width: 10, height: 10 }],
    ['25 25 50 50', {}, { x: 30, y: 30, width: 40, height: 40 }],
    ['0 0 200 100', {}, { x: 20, y: 45, width: 10, height: 10 }],
    ['0 0 200 100', { width: 200 }, { x: 40, y: 90, width: 20, height: 20 }],
    ['0 0 200 100', { width: 200, height: 200 }, { x: 40, y: 90, width: 20, height: 20 }],
  ])('while the viewBox goes to %s, with %o', async (to, options, ink) => {
    const all = await framesOf(svg(animate('viewBox', '0 0 100 100', to) + box, 'viewBox="0 0 100 100"'), options);
    expect(inkBounds(all[2])).toEqual(ink);
  });

  test('the largest, while the width grows', async () => {
    const all = await framesOf(svg(`${animate('width', '20', '100')}<rect width="500" height="100" fill="lime"/>`));
    expect(all.map((frame) => [frame.width, inkBounds(frame)?.width])).toEqual([
      [100, 20],
      [100, 60],
      [100, 100],
    ]);
    expectPixel(all[0], 50, 50, CLEAR);
  });

  test('and growth that cannot be foreseen is a warning', async () => {
    const style =
      '<style>svg { animation: grow 1s forwards } @keyframes grow { from { width: 100px } to { width: 300px } }</style>';
    expect((await framesOf(svg(style + box))).at(-1)?.warnings).toMatchObject([{ code: 'outgrown-frame' }]);
  });
});
