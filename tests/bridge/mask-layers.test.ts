import { expect, test } from 'vitest';
import { draw, expectFresh, inkBounds, openView, pixelAt, svg } from '../support/pictures.js';

const masked = (mask: string, more = '') =>
  `<rect x="20" y="20" width="60" height="60" ${more} style="mask: ${mask}"/>`;
const flat = (alpha: number) => `linear-gradient(rgb(255 255 255 / ${alpha}) 0 0)`;
const alphaAt = async (body: string, x = 50, y = 50) => pixelAt(await draw(body), x, y)[3] / 255;

test('a gradient runs across the box of the element', async () => {
  const body = masked('linear-gradient(to right, #000, transparent)');
  expect(await alphaAt(body, 35)).toBeCloseTo(0.74, 1);
  expect(await alphaAt(body, 65)).toBeCloseTo(0.24, 1);
});

test.each([
  ['add', 0.84],
  ['subtract', 0.64],
  ['intersect', 0.16],
  ['exclude', 0.68],
])('layers %s', async (operator, alpha) =>
  expect(Math.abs((await alphaAt(masked(`${flat(0.8)} ${operator}, ${flat(0.2)}`))) - alpha)).toBeLessThan(0.01),
);

test('an image counts by its alpha, unless the mode says luminance', async () => {
  expect(await alphaAt(masked('linear-gradient(#000 0 0)'))).toBe(1);
  expect(await alphaAt(masked('linear-gradient(#000 0 0) luminance'))).toBe(0);
});

const SQUARE = `url(data:image/svg+xml,${encodeURIComponent(svg('<rect width="1" height="1"/>', 'viewBox="0 0 1 1"'))})`;

test.each([
  [flat(1), [15, 15, 70, 70]],
  [`${flat(1)} fill-box`, [20, 20, 60, 60]],
  [`${SQUARE} right 5px top / 20px no-repeat`, [55, 20, 20, 20]],
  [`${flat(1)} 0 0 / 10px 10px repeat-y`, [20, 15, 10, 70]],
])('a layer is placed: %s', async (mask, [x, y, width, height]) =>
  expect(inkBounds(await draw(masked(mask, 'stroke="red" stroke-width="10"')))).toEqual({ x, y, width, height }),
);

test('a CSS box can keep only its border', async () => {
  const style = `height:60px;border:20px solid;background:red;-webkit-mask:${flat(1)} padding-box,${flat(1)};-webkit-mask-composite:xor`;
  const body = `<foreignObject width="100" height="100"><div xmlns="http://www.w3.org/1999/xhtml" style="${style}"/></foreignObject>`;
  expect([await alphaAt(body, 19), await alphaAt(body, 20)]).toEqual([1, 0]);
});

test('a view moves the mask with the box of its group', async () => {
  const view = await openView(
    svg('<g style="mask: linear-gradient(#000, transparent)"><rect width="50" height="50"/></g>'),
  );
  view.document.querySelector('rect')!.setAttribute('height', '90');
  await expectFresh(view);
});
