import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fontAssetsIn, systemFontFolders } from '../../platform/node/system-font-folders.js';
import { differingBytes, draw, folderWith, inkBounds } from '../support/pictures.js';
import { tag, testFont, u16, u32 } from './test-font.js';

const drawn = (text: string, style: string, ...data: Uint8Array[]) =>
  draw(`<text y="20" style="font-size:10px;${style}">${text}</text>`, { fonts: { system: false, data } });
const width = async (...given: Parameters<typeof drawn>) => inkBounds(await drawn(...given))?.width;
const codes = async (...given: Parameters<typeof drawn>) => (await drawn(...given)).warnings.map(({ code }) => code);

const PAIRS = u16(2, 0, 0, 0, 1, 2, -300, 2, 1, 200);
const KERN = [...u16(0, 1, 0, 26, 1), ...PAIRS];
const SYMBOL = u16(0, 1, 3, 0, 0, 12, 4, 32, 0, 4, 0, 0, 0, 0xf062, 0xffff, 0, 0xf061, 0xffff, 1 - 0xf061, 1, 0, 0);

describe('the kern table', () => {
  test.each([
    ['Microsoft', KERN],
    ['Apple', [...u32(0x10000, 1, 28), ...u16(0, 0), ...PAIRS]],
  ])("in %s's layout", async (_, kern) => {
    const font = testFont({ tables: { kern } });
    expect([await width('ab', '', font), await width('ba', '', font), await width('aa', '', font)]).toEqual([
      17, 22, 20,
    ]);
    expect(await width('ab', 'font-kerning:none', font)).toBe(20);
  });

  test('yields to GPOS', async () => {
    const GPOS = [...u16(1, 0, 0, 10, 0, 1), ...tag('kern'), ...u16(8, 0, 0)];
    expect(await width('ab', '', testFont({ tables: { kern: KERN, GPOS } }))).toBe(20);
  });
});

test('a symbol font draws Latin letters where it is named, and only there', async () => {
  const symbols = testFont({ family: 'Dings', advance: 3000, tables: { cmap: SYMBOL } });
  const plain = testFont({ characters: 'x' });
  expect(await width('a\uf062', 'font-family:Dings', symbols)).toBe(60);
  expect(await width('a', 'font-family:Box', plain, symbols)).toBeLessThan(10);
});

test('a font with only a Mac Roman map is read', async () => {
  const cmap = u16(0, 1, 1, 0, 0, 12, 6, 12, 0, 0x8e, 1, 1);
  expect(await width('é', 'font-family:Box', testFont({ advance: 3000, tables: { cmap } }))).toBe(30);
});

test('damaged kern and character tables never stop a picture', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(60), fc.nat(255), fc.nat(60), async (at, value, length) => {
      const damaged = (table: number[]) => table.with(at % table.length, value).slice(0, length + 4);
      const font = testFont({ tables: { kern: damaged(KERN), ...(value % 2 ? { cmap: damaged(SYMBOL) } : {}) } });
      expect((await drawn('ab', 'font-family:Box', font)).width).toBe(100);
    }),
    { seed: 5, numRuns: 60 },
  ));

test('a folder of subsets is one family', async () => {
  const folder = join(dirname(createRequire(import.meta.url).resolve('@fontsource/arimo/package.json')), 'files');
  const files = ['cyrillic', 'greek', 'latin'].map((subset) => join(folder, `arimo-${subset}-400-normal.woff2`));
  const body = '<text y="20" font-family="Arimo, Box">AVa яλ</text>';
  const picture = await draw(body, { fonts: { system: false, files, data: [testFont({ characters: 'AVaяλ' })] } });
  expect(differingBytes(picture, await draw(body), 8)).toBe(0);
});

test('a family is found by its name without a weight', async () =>
  expect(await width('a', 'font-family:Mont', testFont(), testFont({ family: 'Mont Thin', advance: 3000 }))).toBe(30));

test('a last-resort font never beats a real one', async () => {
  const boxes = testFont({ family: 'LastResort', characters: 'я', advance: 3000 });
  expect(await width('я', 'font-family:Box', testFont(), boxes)).toBeLessThan(10);
});

test('faces are matched by their oblique angle', async () => {
  const face = (style: string, advance: number) =>
    `@font-face{font-family:F;font-style:${style};src:url(data:;base64,${Buffer.from(testFont({ advance })).toString('base64')})}`;
  const sheet = `<style>${face('oblique 0deg 5deg', 1000)}${face('oblique 20deg', 2000)}${face('oblique 30deg 40deg', 3000)}</style>`;
  const widthOf = async (style: string) =>
    inkBounds(await draw(`${sheet}<text y="20" style="font:${style} 10px F">a</text>`))?.width;
  const styles = ['normal', 'oblique 8deg', 'italic', 'oblique 25deg'];
  expect(await Promise.all(styles.map(widthOf))).toEqual([10, 10, 20, 30]);
});

test('tables that are not supported are warned of where they matter', async () => {
  const morx = testFont({ characters: 'aب', tables: { morx: u32(0x20000, 0) } });
  expect([await codes('a', '', morx), await codes('بب', '', morx)]).toEqual([[], ['unsupported-font']]);
  expect(await codes('ab', '', testFont({ tables: { 'SVG ': u32(0, 0, 0) } }))).toEqual(['unsupported-font']);
});

test.each([
  ['One, Two, Box, serif', 0],
  ['One, Two, Three, serif', 1],
  ['system-ui, One', 0],
])('the list %s gives %i warnings', async (list, count) =>
  expect(await codes('a', `font-family:${list}`, testFont())).toEqual(Array(count).fill('missing-font')),
);

test('a family with the same widths stands in without a warning', async () =>
  expect(await codes('a', 'font-family:Helvetica,sans-serif')).toEqual([]));

describe("the host's folders", () => {
  test('are those of FONTCONFIG_FILE and of what that includes', () => {
    const folder = folderWith({
      'my.conf': `<fontconfig><dir>/a&amp;b</dir><!-- <dir>/no</dir> --><dir prefix="xdg">fonts</dir><dir>~/f</dir>
        <include ignore_missing="yes">more.d</include><include>my.conf</include></fontconfig>`,
      'more.d/10-own.conf': '<fontconfig><dir prefix="relative">here</dir></fontconfig>',
    });
    expect(systemFontFolders('linux', { FONTCONFIG_FILE: join(folder, 'my.conf'), HOME: '/h' })).toEqual([
      '/a&b',
      '/h/.local/share/fonts',
      '/h/f',
      join(folder, 'more.d/here'),
    ]);
  });

  test('include the font assets of macOS', () => {
    const folder = folderWith({ 'com_apple_MobileAsset_Font7/a': '', 'com_apple_MobileAsset_Voices/a': '' });
    expect(fontAssetsIn(folder)).toEqual([join(folder, 'com_apple_MobileAsset_Font7')]);
  });
});
