import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { render } from '../../index.js';
import { differingBytes, draw, expectFresh, folderWith, inkBounds, openView, svg } from '../support/pictures.js';

/** A box that fills its advance. Ten units are one pixel. */
const glyph = (unicode: string, width: number, more = '') =>
  `<glyph unicode="${unicode}" horiz-adv-x="${width * 10}" d="M0 0H${width * 10}V50H0z" ${more}/>`;
const font = (content: string, face = '') =>
  `<font id="f" horiz-adv-x="100"><font-face font-family="F" units-per-em="100" ${face}/>${content}</font>`;
const line = (text: string, more = '') => `<text y="20" font-size="10" font-family="F" ${more}>${text}</text>`;
const PLAIN = glyph('a', 3, 'glyph-name="one"') + glyph('b', 5);

test.each([
  ['advances', PLAIN, 'aab', 11],
  ['a ligature', glyph('ab', 20) + PLAIN, 'aab', 23],
  ['no ligature after its first character', PLAIN + glyph('ab', 20), 'ab', 8],
  ['a ligature of characters with no glyph', glyph('xyz', 20), 'xyz', 20],
  ['kerning by character', `${PLAIN}<hkern u1="a" u2="x,b" k="20"/>`, 'aab', 9],
  ['kerning by name and range', `${PLAIN}<hkern g1="one" u2="U+0061-0062" k="-10"/>`, 'aab', 13],
  [
    'Arabic forms',
    ['isolated', 'initial', 'medial', 'terminal']
      .map((form, at) => glyph('ب', 2 ** at, `arabic-form="${form}"`))
      .join(''),
    'بببب',
    18,
  ],
  ['the missing glyph', `<missing-glyph d="M0 0H70V50H0z"/>${PLAIN}`, '\u{10ffee}', 7],
])('an SVG font has %s', async (_, content, text, width) =>
  expect(inkBounds(await draw(font(content) + line(text)))).toEqual({ x: 0, y: 15, width, height: 5 }),
);

test('a glyph is its path, turned over and scaled, without a warning', async () => {
  const data = 'M10 -10C10 90 60 90 90 0Q50 30 40 5A20 20 0 0 1 10 -10';
  const text = await draw(
    `<defs>${font(`<glyph unicode="a" d="${data}"/>`)}</defs><text y="80" font-size="90" font-family="F">a</text>`,
  );
  expect(differingBytes(text, await draw(`<path d="${data}" transform="matrix(.9 0 0 -.9 0 80)"/>`), 70)).toBe(0);
  expect(text.warnings).toEqual([]);
});

test('faces of one family are matched by their traits', async () => {
  const fonts = font(glyph('a', 3)) + font(glyph('a', 7), 'font-weight="bold"');
  expect(inkBounds(await draw(fonts + line('a', 'font-weight="800"')))?.width).toBe(7);
});

test.each([
  '<style>@font-face { font-family: F; src: url(font.svg#f) format("svg") }</style>',
  '<font-face font-family="F"><font-face-src><font-face-uri xlink:href="font.svg#f"/></font-face-src></font-face>',
])('a font in another file: %s', async (declaration) => {
  const folder = folderWith({ 'font.svg': svg(font(PLAIN)), 'a.svg': svg(declaration + line('ab')) });
  expect(inkBounds(await render(pathToFileURL(`${folder}/a.svg`), { fonts: { system: false } }))?.width).toBe(8);
});

test('a view follows a font that comes, changes and goes', async () => {
  const view = await openView(svg(`<defs/>${line('ab')}`));
  const defs = view.document.querySelector('defs')!;
  defs.innerHTML = font(PLAIN);
  await view.update();
  expect(inkBounds(view.snapshot())?.width).toBe(8);
  defs.querySelector('glyph')!.setAttribute('horiz-adv-x', '90');
  await expectFresh(view);
  defs.replaceChildren();
  await expectFresh(view);
});
