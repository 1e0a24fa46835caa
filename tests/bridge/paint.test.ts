import { expect, test } from 'vitest';
import { verticesOf } from '../../geometry/vertices.js';
import { parsePath } from '../../index.js';
import { draw, expectPixel, inkBounds, LIME, pixelAt, RED } from '../support/pictures.js';

const TEMPLATE = '<linearGradient id="t"><stop stop-color="red"/></linearGradient>';
const USERS = `<linearGradient id="g" href="#t"/><rect width="9" height="9" fill="url(#t) lime"/>
  <rect x="9" width="9" height="9" fill="url(#g) lime"/>`;

test.each([
  ['g display="none"', RED, RED],
  ['g systemLanguage="xx"', LIME, LIME],
  ['text', LIME, LIME],
])('a gradient inside <%s>, as a paint and as a template', async (tag, direct, inherited) => {
  const picture = await draw(`<${tag}>${TEMPLATE}</${tag.split(' ')[0]}>${USERS}`);
  expectPixel(picture, 4, 4, direct);
  expectPixel(picture, 12, 4, inherited);
  expect(picture.warnings.some(({ code }) => code === 'wrong-reference')).toBe(direct === LIME);
});

test('the markers of a stroke that does not scale do not either', async () => {
  const marker = '<marker id="m" markerWidth="5" markerHeight="5"><rect width="5" height="5"/></marker>';
  const path =
    '<path d="M0 0H5" transform="scale(4)" stroke-width="2" vector-effect="non-scaling-stroke" marker-end="url(#m)"/>';
  expect(inkBounds(await draw(marker + path))).toEqual({ x: 20, y: 0, width: 10, height: 10 });
});

test.each([
  ['M0 0H9Z', [90, 270, 90]],
  ['M0 0V9V9V18', [90, 45, 45, 90]],
  ['M0 0H9M9 9', [0, 0, 90]],
])('the markers of %s face as in Chromium', (data, angles) =>
  expect(verticesOf(parsePath(data).path).map(({ angle }) => angle)).toEqual(angles),
);

test('feImage fits an element that is sized by the viewport into its subregion', async () => {
  const filter =
    '<filter id="f" filterUnits="userSpaceOnUse" x="20" y="20" width="50" height="50"><feImage href="#a"/></filter>';
  const drawn = async (shown: string) =>
    inkBounds(await draw(`<defs>${shown}${filter}</defs><rect width="9" height="9" filter="url(#f)"/>`));
  expect(await drawn('<svg id="a" viewBox="0 0 5 5"><rect width="2" height="2"/></svg>')).toEqual({
    x: 20,
    y: 20,
    width: 20,
    height: 20,
  });
  expect(await drawn('<rect id="a" width="40" height="40"/>')).toEqual({ x: 20, y: 20, width: 40, height: 40 });
});

test('a lit slope keeps its shade when the picture is reduced', async () => {
  const body = `<linearGradient id="g"><stop stop-opacity="0"/><stop offset="1"/></linearGradient>
    <filter id="f"><feDiffuseLighting surfaceScale="60"><feDistantLight elevation="45"/></feDiffuseLighting></filter>
    <rect width="100" height="100" fill="url(#g)" filter="url(#f)"/>`;
  expectPixel(await draw(body, { scale: 0.25 }), 12, 12, pixelAt(await draw(body), 50, 50), 24);
});

test('an edge that is duplicated is not a pixel that it cuts', async () => {
  const filter =
    '<filter id="f" x="0" y="0" width="1" height="1"><feConvolveMatrix order="1 5" targetY="4" kernelMatrix="0 0 0 0 1"/></filter>';
  expectPixel(await draw(`${filter}<rect y="10.5" width="50" height="50" fill="red" filter="url(#f)"/>`), 20, 12, RED);
});
