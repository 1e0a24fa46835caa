import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { render } from '../../index.js';
import { move } from '../support/input.js';
import {
  BLACK,
  BLUE,
  CLEAR,
  draw,
  expectFresh,
  expectPixel,
  inkBounds,
  LIME,
  openView,
  RED,
  svg,
  WHITE,
} from '../support/pictures.js';
import { BOX } from '../text/test-font.js';
import { drawHtml, inBox, openHtml } from './support.js';

const HALVES = 'linear-gradient(90deg,red 50%,blue 0)';
const DOT = `url('data:image/svg+xml,${encodeURIComponent(svg('<rect width="5" height="10" fill="red"/>', 'width="10" height="10"'))}')`;

describe('a box of 40 pixels at 20, 20', () => {
  test.each<[string, ...[number, number, number[]][]]>([
    [`background:${HALVES}`, [25, 25, RED], [55, 25, BLUE]],
    [`background:${HALVES} 0 0/20px`, [45, 25, RED], [35, 25, BLUE]],
    [`background:${HALVES} right/20px no-repeat,lime`, [25, 25, LIME], [45, 25, RED]],
    ['background:linear-gradient(red,transparent)', [30, 39, [255, 0, 0, 131]]],
    ['background:radial-gradient(closest-side,red 50%,blue 0)', [45, 40, RED], [55, 40, BLUE]],
    ['background:conic-gradient(red 25%,blue 0)', [50, 30, RED], [30, 30, BLUE]],
    [`background:${DOT}`, [42, 25, RED], [47, 25, CLEAR]],
    [`background:${DOT} center/cover`, [35, 55, RED], [45, 55, CLEAR]],
    [`border:5px solid;border-image:${HALVES} 1`, [22, 40, RED], [67, 40, BLUE], [40, 40, CLEAR]],
    ['box-shadow:10px 0 0 2px red', [70, 19, RED], [50, 40, CLEAR]],
    ['box-shadow:inset 0 0 0 4px red', [22, 40, RED], [26, 40, CLEAR], [18, 40, CLEAR]],
    ['outline:2px solid red;outline-offset:3px', [16, 40, RED], [18, 40, CLEAR]],
    ['background:red;border-radius:50%/10px', [21, 21, CLEAR], [21, 31, RED]],
    ['background:red;transform:scale(.5)', [29, 40, CLEAR], [31, 40, RED]],
    ['background:red;clip-path:inset(0 50% 0 0)', [39, 40, RED], [41, 40, CLEAR]],
    ['color:blue;text-shadow:0 20px red', [25, 24, BLUE], [25, 44, RED]],
    ['color:transparent;background:red;background-clip:text', [25, 24, RED], [45, 24, CLEAR]],
  ])('%s', async (style, ...pixels) => {
    const text = style.startsWith('color') ? 'a' : '';
    const picture = await drawHtml(`<div style="margin:20px;width:40px;height:40px;${style}">${text}</div>`);
    for (const [x, y, color] of pixels) expectPixel(picture, x, y, color);
    expect(picture.warnings).toEqual([]);
  });
});

test.each([
  ['a positioned box lies over later blocks', 'position:relative', '', RED],
  ['z-index orders positioned boxes', 'position:relative;z-index:2', 'position:relative;z-index:1', RED],
  ['a negative z-index lies behind', '', 'position:relative;z-index:-1', RED],
  ['an animated opacity makes a stacking context', 'animation:a 1s forwards', '', RED],
  ['a later block lies over an earlier one', '', '', BLUE],
])('%s', async (_, first, second, expected) => {
  const html = `<p style="background:red;${first}"/><p style="background:blue;margin-top:-20px;${second}"/>`;
  expectPixel(
    await drawHtml(html, 'p{margin:0;height:20px}@keyframes a{from{opacity:0}}', { time: 2 }),
    5,
    5,
    expected,
  );
});

test('overflow cuts off only the boxes that it contains', async () => {
  const html =
    '<div style="height:5px;overflow:hidden"><p style="position:absolute;background:red"/><p style="margin-left:50px;background:blue"/></div>';
  const picture = await drawHtml(html, 'p{margin:0;width:20px;height:20px}');
  expectPixel(picture, 5, 15, RED);
  expectPixel(picture, 55, 2, BLUE);
  expectPixel(picture, 55, 15, CLEAR);
});

test('a backdrop filter reads the SVG behind it', async () => {
  const picture = await draw(
    `<rect width="100" height="100" fill="#fff"/>${inBox('<div style="height:50px;backdrop-filter:invert(1)"/>')}`,
    BOX,
  );
  expectPixel(picture, 50, 25, BLACK);
  expectPixel(picture, 50, 75, WHITE);
});

test('an ellipsis replaces what does not fit', async () => {
  const html = '<div style="width:65px;white-space:nowrap;overflow:hidden;text-overflow:ellipsis">abcdefghij</div>';
  expect(inkBounds(await drawHtml(html))?.width).toBeLessThanOrEqual(60);
});

test('an underline reaches in from the SVG, and a text in SVG casts a shadow', async () => {
  const { height } = inkBounds(await draw(`<g text-decoration="underline">${inBox('a')}</g>`, BOX))!;
  expect(height).toBe(10);
  expectPixel(await draw('<text y="10" font-size="10" style="text-shadow:20px 0 red">a</text>', BOX), 25, 5, RED);
});

test('the root has a background image and round corners', async () => {
  const picture = await render(
    svg('<rect width="40" height="40"/>', `width="100" height="100" style="background:${HALVES};border-radius:20px"`),
  );
  expectPixel(picture, 1, 1, RED);
  expectPixel(picture, 20, 20, BLACK);
  expectPixel(picture, 75, 50, BLUE);
});

test('properties that change no picture are silent, and others are not', async () => {
  const quiet = await drawHtml(
    '<p style="user-select:none;scroll-margin:3px;columns:auto;caret-color:red;zoom:1">a</p>',
  );
  expect(quiet.warnings).toEqual([]);
  expect((await drawHtml('<p style="columns:2">a</p>')).warnings).toHaveLength(1);
});

describe('in motion', () => {
  test('animations run on layout properties and on pseudo-elements', async () => {
    const css =
      'p{margin:0}p::before{content:"";display:block;height:9px;background:red;animation:a 2s linear}@keyframes a{from{width:0}to{width:80px}}';
    expect(inkBounds(await drawHtml('<p/>', css, { time: 1 }))?.width).toBe(40);
  });

  test('a hover starts a transition', async () => {
    const view = await openHtml(
      '<p/>',
      'p{margin:0;width:20px;height:20px;background:red}p:hover{width:60px;transition:width 2s linear}',
    );
    move(view, 5, 5);
    await view.update();
    view.seek(1);
    await view.update();
    expect(inkBounds(view.snapshot())?.width).toBe(40);
  });

  test('an svg inside follows its own edits and those around it, and is hit', async () => {
    const view = await openHtml(
      '<p style="color:red"><svg width="20" height="20"><rect width="9" height="9" fill="currentColor"/></svg></p>',
    );
    const [p, rect] = ['p', 'rect'].map((name) => view.document.querySelector(name)!);
    expect(view.elementAt(5, 15)).toBe(rect);
    rect.setAttribute('x', '10');
    p.setAttribute('style', 'color:blue;margin-left:30px');
    await expectFresh(view, BOX);
    expectPixel(view.snapshot(), 45, 15, BLUE);
    p.remove();
    await view.update();
    expect(inkBounds(view.snapshot())).toBeNull();
  });

  test('an edit of a clipPath reaches the HTML that uses it', async () => {
    const clip = '<clipPath id="c"><rect width="9" height="9"/></clipPath>';
    const view = await openView(svg(clip + inBox('<div style="height:50px;background:red;clip-path:url(#c)"/>')), BOX);
    for (const width of [20, 30]) {
      view.document.querySelector('rect')!.setAttribute('width', `${width}`);
      await view.update();
      expect(inkBounds(view.snapshot())?.width).toBe(width);
    }
  });

  test('a new colour repaints only its box', async () => {
    const view = await openHtml('<p>a</p><p id="t">b</p><p>c</p>', 'p{width:20px;background:red}');
    const untouched = () => view.context.getGraphicsNode(view.document.querySelector('p')!);
    const before = untouched();
    view.document.querySelector('#t')!.setAttribute('style', 'background:blue');
    await view.update();
    expect(before).not.toBeNull();
    expect(untouched()).toBe(before);
    expectPixel(view.snapshot(), 15, 35, BLUE);
  });

  test('after any edits, a view equals a fresh one', async () => {
    const style = fc.subarray(
      [
        ...[
          'display:flex',
          'display:grid',
          'display:inline',
          'display:none',
          'display:table',
          'display:list-item',
          'display:contents',
        ],
        ...[
          'float:right',
          'position:absolute;left:9px',
          'position:relative;z-index:-1',
          'width:30px',
          'padding:3px',
          'overflow:hidden',
        ],
        ...[
          'opacity:.5',
          'rotate:9deg',
          'color:red',
          `background:${HALVES}`,
          'border:2px solid',
          'box-shadow:1px 1px 2px',
          'font-size:14px',
        ],
        ...['text-decoration:underline', 'visibility:hidden', 'border-collapse:collapse', 'border-radius:5px'],
      ],
      { maxLength: 3 },
    );
    const html =
      '<p>ab <b>c</b></p><div><i>d e</i><svg width="9" height="9"><circle r="9" fill="currentColor"/></svg><u>f</u></div>';
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.nat(5), style, fc.boolean()), { minLength: 3, maxLength: 6 }),
        async (edits) => {
          const view = await openHtml(html, '.x::after{content:"z";color:blue}');
          const elements = view.document.querySelectorAll('div *:not(circle)');
          for (const [index, declarations, isMarked] of edits) {
            elements[index].setAttribute('style', declarations.join(';'));
            elements[index].setAttribute('class', isMarked ? 'x' : '');
            await view.update();
          }
          await expectFresh(view, BOX);
        },
      ),
      { seed: 15, numRuns: 25 },
    );
  });
});

test('nesting through svg and HTML in turn meets the limit on depth', async () => {
  const open =
    '<foreignObject width="9" height="9"><p xmlns="http://www.w3.org/1999/xhtml"><svg xmlns="http://www.w3.org/2000/svg">';
  await expect(draw(open.repeat(200) + '</svg></p></foreignObject>'.repeat(200), BOX)).rejects.toMatchObject({
    limit: 'depth',
  });
});
