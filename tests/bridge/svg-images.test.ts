import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { frames, render } from '../../index.js';
import {
  BLUE,
  CLEAR,
  draw,
  expectPixel,
  folderWith,
  inkBounds,
  LIME,
  openView,
  RED,
  svg,
} from '../support/pictures.js';

const urlOf = (body: string, attributes: string) => `data:image/svg+xml,${encodeURIComponent(svg(body, attributes))}`;
const image = (href: string, attributes = 'width="100" height="50"') => `<image href="${href}" ${attributes}/>`;

describe('an SVG image', () => {
  test('shows what lies beyond its viewBox, and its background, up to the edge of its box', async () => {
    const href = urlOf(
      '<rect x="-99" width="300" height="5" fill="red"/>',
      'viewBox="0 0 10 10" style="background:blue"',
    );
    const picture = await draw(image(href, 'x="10" width="80" height="20"'));
    expectPixel(picture, 11, 5, RED);
    expectPixel(picture, 11, 15, BLUE);
    expectPixel(picture, 9, 5, CLEAR);
  });

  test('is aligned as the image element says, or else as its root does', async () => {
    const href = urlOf('<rect width="10" height="10"/>', 'viewBox="0 0 10 10" preserveAspectRatio="xMinYMin"');
    expect(inkBounds(await draw(image(href)))?.x).toBe(0);
    expect(inkBounds(await draw(image(href, 'width="100" height="50" preserveAspectRatio="xMaxYMax"')))?.x).toBe(50);
  });

  test('measures viewport units and media queries against each box that it is in', async () => {
    const href = urlOf(
      '<style>@media (max-width:30px){rect{fill:red}}</style><rect width="50vw" height="100vh" fill="blue"/>',
      '',
    );
    const picture = await draw(image(href, 'width="20" height="10"') + image(href, 'y="20" width="80" height="10"'));
    expectPixel(picture, 9, 9, RED);
    expectPixel(picture, 11, 9, CLEAR);
    expectPixel(picture, 39, 29, BLUE);
    expectPixel(picture, 41, 29, CLEAR);
  });

  test('takes a view or a :target from the fragment of a data: URL', async () => {
    const body = '<style>:target{fill:lime}</style><view id="v" viewBox="0 0 2 1"/><rect id="a" width="1" height="1"/>';
    const href = urlOf(body, 'viewBox="0 0 20 10"');
    expect(inkBounds(await draw(image(`${href}#v`)))?.width).toBe(50);
    expectPixel(await draw(image(`${href}#a`)), 2, 2, LIME);
  });

  test.each([
    [
      'SMIL',
      '<rect width="10" height="9"><animate attributeName="width" to="50" begin="1s" dur="2s" fill="freeze"/></rect>',
    ],
    [
      'CSS',
      '<style>@keyframes k{to{width:50px}}rect{animation:k 2s 1s linear both}</style><rect width="10" height="9"/>',
    ],
    [
      'a mask',
      '<mask id="m"><rect width="10" height="9" fill="#fff"><animate attributeName="width" to="50" begin="1s" dur="2s" fill="freeze"/></rect></mask><rect width="99" height="9" mask="url(#m)"/>',
    ],
  ])('is animated on the timeline of its document: %s', async (_, body) => {
    const markup = svg(image(urlOf(body, '')));
    expect(inkBounds(await render(markup, { time: 2 }))?.width).toBe(30);
    expect(inkBounds(await render(markup, { time: 'end' }))?.width).toBe(50);
    const widths = [];
    for await (const frame of frames(markup, { fps: 1 })) widths.push(inkBounds(frame)?.width);
    expect(widths).toEqual([10, 10, 30, 50]);
    const view = await openView(markup, { time: 3 });
    view.seek(0);
    await view.update();
    expect(inkBounds(view.snapshot())?.width).toBe(10);
  });

  test('may have a colour that is not escaped in its data: URL', async () => {
    const href = urlOf('<rect width="9" height="9" fill="#00f"/>', '').replace('%23', '#');
    expectPixel(await draw(image(href)), 2, 2, BLUE);
  });
});

test('a paint that a use hands to another document is found in its own', async () => {
  const gradient = (color: string) => `<linearGradient id="g"><stop stop-color="${color}"/></linearGradient>`;
  const folder = folderWith({
    'a.svg': svg(`${gradient('lime')}<use href="b.svg#s" fill="url(#g)"/>`),
    'b.svg': svg(
      `${gradient('red')}<g id="s"><rect width="9" height="9"/><rect x="9" width="9" height="9" fill="url(#g)"/></g>`,
    ),
  });
  const picture = await render(pathToFileURL(`${folder}/a.svg`));
  expectPixel(picture, 4, 4, LIME);
  expectPixel(picture, 12, 4, RED);
});
