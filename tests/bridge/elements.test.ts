import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { render } from '../../index.js';
import {
  BLACK,
  BLUE,
  CLEAR,
  draw,
  expectPixel,
  folderWith,
  inkBounds,
  LIME,
  RED,
  svg,
  WHITE,
} from '../support/pictures.js';

const FULL = 'width="100" height="100"';
const box = (x: number, y: number, width: number, height: number) => ({ x, y, width, height });

describe('what is drawn where', () => {
  test.each([
    ['circle', '<circle cx="50" cy="40" r="20"/>', box(30, 20, 40, 40)],
    ['ellipse with one radius', '<ellipse cx="50" cy="50" rx="20"/>', box(30, 30, 40, 40)],
    [
      'line with square caps',
      '<path d="M20 50H80" stroke="#000" stroke-width="10" stroke-linecap="square"/>',
      box(15, 45, 70, 10),
    ],
    ['polygon', '<polygon points="10,10 60,10 60,30 10,30"/>', box(10, 10, 50, 20)],
    [
      'dashes by pathLength',
      '<path d="M0 50H100" pathLength="4" stroke-dasharray="1 9" stroke="#000" stroke-width="2"/>',
      box(0, 49, 25, 2),
    ],
    [
      'stroke that does not scale',
      '<path d="M0 5H10" transform="scale(10)" stroke="#000" stroke-width="2" vector-effect="non-scaling-stroke"/>',
      box(0, 49, 100, 2),
    ],
    ['nested svg, clipped', `<svg x="10" y="10" width="20" height="30"><rect ${FULL}/></svg>`, box(10, 10, 20, 30)],
    [
      'aligned view box',
      '<svg height="20" viewBox="0 0 1 1" preserveAspectRatio="xMaxYMid"><rect width="1" height="1"/></svg>',
      box(80, 0, 20, 20),
    ],
    [
      'symbol',
      '<symbol id="s" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol><use href="#s" x="5" width="30" height="30"/>',
      box(5, 0, 30, 30),
    ],
    [
      'switch',
      `<switch><rect systemLanguage="fr" ${FULL}/><rect systemLanguage="en-GB" width="9" height="9"/><rect ${FULL}/></switch>`,
      box(0, 0, 9, 9),
    ],
    [
      'marker',
      '<marker id="m" overflow="visible" orient="auto"><rect width="10" height="2"/></marker><path d="M50 0V50" stroke-width="2" marker-end="url(#m)"/>',
      box(46, 50, 4, 20),
    ],
    [
      'clip by bounding box',
      '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height=".5"/></clipPath><rect x="20" y="20" width="40" height="40" clip-path="url(#c)"/>',
      box(20, 20, 20, 20),
    ],
    [
      'clip of two shapes',
      `<clipPath id="c" display="none"><rect width="5" height="5"/><rect x="20" width="5" height="9"/></clipPath><rect ${FULL} clip-path="url(#c)"/>`,
      box(0, 0, 25, 9),
    ],
    [
      'visible inside hidden',
      `<g visibility="hidden"><rect ${FULL}/><rect width="4" height="4" visibility="visible"/></g>`,
      box(0, 0, 4, 4),
    ],
    ['nothing for defs or display none', `<defs><rect ${FULL}/></defs><g display="none"><rect ${FULL}/></g>`, null],
  ])('%s', async (_, body, bounds) => {
    const picture = await draw(body);
    expect(inkBounds(picture)).toEqual(bounds);
    expect(picture.warnings).toEqual([]);
  });

  test('the root is transformed about its middle', async () => {
    const markup = svg(`<rect ${FULL}/>`, `${FULL} transform="scale(.5)"`);
    expect(inkBounds(await render(markup))).toEqual(box(25, 25, 50, 50));
  });

  test('a URL fragment chooses a view', async () => {
    const markup = svg('<view id="v" viewBox="0 0 10 10"/><rect width="5" height="5"/>');
    expect(inkBounds(await render(markup, { baseUrl: 'file:///a.svg#v' }))).toEqual(box(0, 0, 50, 50));
    expect(inkBounds(await render(markup, { baseUrl: 'file:///a.svg#svgView(viewBox(0,0,20,20))' }))).toEqual(
      box(0, 0, 25, 25),
    );
  });
});

describe('in what colour', () => {
  const HALVES = '<stop offset=".5" stop-color="red"/><stop offset=".5" stop-color="blue"/>';
  const filled = `<rect ${FULL} fill="url(#p) lime"/>`;
  test.each([
    [
      'linear gradient',
      `<linearGradient id="p"><stop/><stop offset="1" stop-color="#fff"/></linearGradient>${filled}`,
      50,
      [129, 129, 129, 255],
    ],
    ['repeat', `<linearGradient id="p" x2=".2" spreadMethod="repeat">${HALVES}</linearGradient>${filled}`, 25, RED],
    ['reflect', `<linearGradient id="p" x2=".2" spreadMethod="reflect">${HALVES}</linearGradient>${filled}`, 25, BLUE],
    [
      'template',
      `<linearGradient id="t">${HALVES}</linearGradient><radialGradient id="p" href="#t"/>${filled}`,
      10,
      BLUE,
    ],
    ['focal radius', `<radialGradient id="p" fr=".4">${HALVES}</radialGradient>${filled}`, 10, RED],
    [
      'elliptical stroke',
      `<radialGradient id="p">${HALVES}</radialGradient><rect y="45" width="100" height="10" fill="none" stroke="url(#p)" stroke-width="12"/>`,
      35,
      RED,
    ],
    ['equal radii', `<radialGradient id="p" r=".3" fr=".3">${HALVES}</radialGradient>${filled}`, 25, RED],
    ['fallback for no stops', `<linearGradient id="p"/>${filled}`, 50, LIME],
    [
      'pattern',
      `<pattern id="p" width=".2" height="1"><rect width="10" height="100" fill="red"/></pattern>${filled}`,
      45,
      RED,
    ],
    [
      'group opacity',
      `<g opacity=".5"><rect ${FULL} fill="red"/><rect ${FULL} fill="blue"/></g>`,
      50,
      [0, 0, 255, 128],
    ],
    [
      'luminance mask',
      `<mask id="m"><rect ${FULL} fill="#808080"/></mask><rect ${FULL} mask="url(#m)"/>`,
      50,
      [0, 0, 0, 128],
    ],
    ['alpha mask', `<mask id="m" mask-type="alpha"><rect ${FULL}/></mask><rect ${FULL} mask="url(#m)"/>`, 50, BLACK],
    ['blending', `<rect ${FULL} fill="#ff0"/><rect ${FULL} fill="#0ff" style="mix-blend-mode:multiply"/>`, 50, LIME],
    [
      'isolation',
      `<rect ${FULL} fill="red"/><g style="isolation:isolate"><rect ${FULL} fill="blue" style="mix-blend-mode:multiply"/></g>`,
      50,
      BLUE,
    ],
    ['paint order', `<rect ${FULL} fill="lime" stroke="red" stroke-width="20" paint-order="stroke"/>`, 5, LIME],
    [
      'context paint',
      `<defs><rect id="r" ${FULL} fill="context-stroke"/></defs><use href="#r" stroke="blue"/>`,
      50,
      BLUE,
    ],
    [
      'context gradient',
      `<linearGradient id="p">${HALVES}</linearGradient><defs><g id="r"><rect width="1" height="1"/><rect x="60" width="40" height="100" fill="context-fill"/></g></defs><use href="#r" fill="url(#p)"/>`,
      65,
      BLUE,
    ],
    ['crisp edges', '<rect width="50.3" height="100" shape-rendering="crispEdges"/>', 50, CLEAR],
  ])('%s', async (_, body, x, color) => expectPixel(await draw(body), x, 50, color));
});

describe('images', () => {
  const green = sharp({ create: { width: 4, height: 2, channels: 3, background: '#0f0' } });

  test.each(['png', 'jpeg', 'gif', 'webp'] as const)('%s keeps its aspect ratio', async (format) => {
    const data = (await green.clone().toFormat(format).toBuffer()).toString('base64');
    const picture = await draw(`<image ${FULL} href="data:image/${format};base64,${data}"/>`);
    expect(inkBounds(picture)).toEqual(box(0, 25, 100, 50));
    expectPixel(picture, 50, 50, LIME, 4);
  });

  test('an SVG file and a part of another document', async () => {
    const folder = folderWith({
      'a.svg': svg('<image href="b.svg" width="50"/><use href="b.svg#r" x="60" y="60"/>'),
      'b.svg': svg('<style>rect{fill:blue}</style><rect id="r" width="10" height="10"/>', 'viewBox="0 0 10 10"'),
    });
    const picture = await render(pathToFileURL(`${folder}/a.svg`));
    expectPixel(picture, 45, 45, BLUE);
    expectPixel(picture, 65, 65, BLUE);
    expectPixel(picture, 55, 55, CLEAR);
  });
});

describe('faults give a warning, and the rest is drawn', () => {
  test.each([
    ['missing-reference', '<use href="#none"/>'],
    ['wrong-reference', '<g id="g"/><rect clip-path="url(#g)"/>'],
    ['bad-path', '<path d="M0 0L"/>'],
    ['bad-value', '<rect width="-1"/>'],
    ['bad-value', '<g transform="turn(1)"/>'],
    ['unsupported-element', '<meshgradient/>'],
    ['reference-cycle', '<g id="a"><use href="#b"/></g><g id="b"><use href="#a"/></g>'],
    [
      'reference-cycle',
      '<mask id="a"><rect width="9" height="9" mask="url(#a)"/></mask><rect width="9" height="9" mask="url(#a)"/>',
    ],
    ['reference-cycle', '<clipPath id="a" clip-path="url(#a)"/><rect clip-path="url(#a)"/>'],
    [
      'reference-cycle',
      '<pattern id="a" width="1" height="1"><rect width="9" height="9" fill="url(#a)"/></pattern><rect width="9" height="9" fill="url(#a)"/>',
    ],
    [
      'reference-cycle',
      '<marker id="a"><path d="M0 0H1" marker-end="url(#a)"/></marker><path d="M0 0H1" marker-end="url(#a)"/>',
    ],
    ['reference-cycle', '<linearGradient id="a" href="#a"/><rect fill="url(#a)"/>'],
  ])('%s: %s', async (code, body) => {
    const picture = await draw(`\n${body}<rect x="50" width="50" height="100" fill="#fff"/>`);
    expect(picture.warnings[0]).toMatchObject({ code, line: 2 });
    expectPixel(picture, 75, 50, WHITE);
  });
});
