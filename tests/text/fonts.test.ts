import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Options } from '../../index.js';
import { systemFontFolders } from '../../platform/node/system-font-folders.js';
import {
  BLUE,
  differingBytes,
  draw,
  expectFresh,
  expectPixel,
  folderWith,
  inkBounds,
  openView,
  RED,
  svg,
} from '../support/pictures.js';
import { BOX, collectionOf, dataUrl, tag, testFont, u16, u32 } from './test-font.js';

const [WOFF, WOFF2] = ['woff', 'woff2'].map((type) =>
  readFileSync(createRequire(import.meta.url).resolve(`@fontsource/arimo/files/arimo-latin-400-normal.${type}`)),
);

const given = (...data: Uint8Array[]): Options => ({ fonts: { system: false, data } });
const line = (style: string, text = 'a') => `<text y="20" style="font-size:10px;${style}">${text}</text>`;
/** Each test font has its own advance, so the width tells which was used. */
const width = async (body: string, options: Options) => inkBounds(await draw(body, options))?.width;
const codes = async (body: string, options?: Options) => (await draw(body, options)).warnings.map(({ code }) => code);

describe('matching', () => {
  const family = given(
    testFont({ weight: 300, advance: 300 }),
    testFont({ weight: 500, advance: 500 }),
    testFont({ weight: 800, advance: 800 }),
    testFont({ italic: true, advance: 1200 }),
    testFont({ family: 'Liberation Sans', advance: 1500, characters: 'aя' }),
  );

  test.each([
    ['font-family:box', 5],
    ['font-family:Box;font-weight:350', 3],
    ['font-family:Box;font-weight:bold', 8],
    ['font-family:Box;font-weight:900', 8],
    ['font-family:Box;font-style:oblique', 12],
    ["font:200 20px/1.2 Nothing,'Box'", 6],
    ['font-family:Helvetica,Box', 15],
    ['font-family:sans-serif', 15],
    ["font-family:'Box 800'", 8],
    ['font-family:Box;font-size-adjust:0.8', 10],
  ])('%s', async (style, expected) => expect(await width(line(style), family)).toBe(expected));

  test('each cluster falls back by itself', async () => {
    expect(await width(line('font-family:Box', 'aяa'), family)).toBe(25);
  });

  test('jobs that run together keep their own fonts', async () => {
    const mono = (name: string) => ({ fonts: { ...family.fonts, families: { monospace: name } } });
    const body = line('font-family:monospace');
    expect(await Promise.all([width(body, mono('Box')), width(body, mono('Arial')), width(body, BOX)])).toEqual([
      5, 15, 10,
    ]);
  });

  test('bold and italic are imitated, unless that is turned off', async () => {
    const large = (style: string) => width(`<text x="9" y="70" style="font-size:64px;${style}">a</text>`, BOX);
    expect([await large('font-weight:bold'), await large('font-weight:bold;font-synthesis:none')]).toEqual([66, 64]);
    expect(await large('font-style:italic')).toBeCloseTo(64 + 51.2 / 4, -0.5);
  });

  test('a host with no fonts still gets kerned text, and one warning for what is missing', async () => {
    const pair = (style: string) => width(`<text y="50" style="font-size:60px;${style}">AV</text>`, {});
    expect(await pair('')).toBeLessThan((await pair('font-kerning:none'))! - 2);
    const { warnings } = await draw(
      line('font-family:Nothing', 'a\u{13000}') + line('font-family:Nothing;font-weight:bold', '\u{13000}'),
    );
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('U+13000'),
      expect.stringContaining('"Nothing"'),
    ]);
  });

  test('a variable font follows font-weight and font-variation-settings', async () => {
    const fvar = [
      ...u32(0x10000),
      ...u16(16, 2, 1, 20, 0, 8),
      ...tag('wght'),
      ...u32(400 << 16, 400 << 16, 900 << 16),
      ...u16(0, 256),
    ];
    // At the heaviest, the right edge of glyph 1 moves by one em.
    const glyph = [...u16(0x8001, 10, 18, 0x8000, 0x4000), 0, 0x47, ...u16(0, 0, 1000, 1000, 0, 1000, 0, 0), 0x87, 0];
    const gvar = [
      ...u32(0x10000),
      ...u16(1, 0),
      ...u32(36),
      ...u16(3, 1),
      ...u32(36, 0, 0, glyph.length, glyph.length),
      ...glyph,
    ];
    const variable = given(testFont({ characters: 'a', tables: { fvar, gvar } }));
    const styles = ['', 'font-weight:650', "font-variation-settings:'wght' 900"];
    expect(await Promise.all(styles.map((style) => width(line(style), variable)))).toEqual([10, 15, 20]);
  });
});

describe('files', () => {
  test('folders are searched below their top, collections are opened, and a new file is noticed', async () => {
    const folder = folderWith({
      'deep/two.ttc': collectionOf(testFont({ family: 'One' }), testFont({ family: 'Two', advance: 2000 })),
      'notes.txt': '',
    });
    const options = { fonts: { system: false, dirs: [folder] } };
    expect(await width(line('font-family:Two'), options)).toBe(20);
    writeFileSync(join(folder, 'three.ttf'), testFont({ family: 'Three', advance: 3000 }));
    expect(await width(line('font-family:Three'), options)).toBe(30);
  });

  test('a missing or damaged file is a warning, and only where there is text', async () => {
    const folder = folderWith({ 'cut.ttf': testFont().subarray(0, 300) });
    const options = {
      fonts: { system: false, dirs: [folder, join(folder, 'none')], files: [join(folder, 'none.ttf')] },
    };
    expect(await codes(line(''), options)).toEqual(['bad-font', 'bad-font', 'bad-font']);
    expect(await codes('<rect width="9" height="9"/>', options)).toEqual([]);
  });

  test('each platform has its folders', () => {
    expect(systemFontFolders('linux', { HOME: '/h' })).toEqual(
      expect.arrayContaining([join('/h/.fonts'), join('/usr/share/fonts')]),
    );
    expect(systemFontFolders('darwin', {})).toContain('/System/Library/Fonts');
    expect(systemFontFolders('win32', { WINDIR: 'W' })).toEqual([join('W', 'Fonts')]);
  });
});

describe('@font-face', () => {
  const face = (source: string, more = '') => `<style>@font-face{font-family:Web;src:${source};${more}}</style>`;
  const sample = '<text y="30" font-size="24" font-family="Web">QåØg&amp;é</text>';

  test('WOFF and WOFF2 draw what the plain font does', async () => {
    const expected = await draw(sample.replace('Web', 'Arimo'));
    for (const packed of [WOFF, WOFF2]) {
      const picture = await draw(face(dataUrl(packed)) + sample, BOX);
      expect([picture.warnings, differingBytes(picture, expected, 32)]).toEqual([[], 0]);
    }
  });

  test('unicode-range, local() and later sources', async () => {
    const sheet =
      face(`local(Nothing), url(x.eot) format("embedded-opentype"), local("Box 400")`) +
      face(dataUrl(testFont({ advance: 3000 })), 'unicode-range:U+62-63');
    expect(await width(sheet + line('font-family:Web', 'ab'), BOX)).toBe(40);
  });

  test('a font that arrives late reaches the text of a view', async () => {
    const options = { ...BOX, resources: { load: async () => testFont({ advance: 3000 }) } };
    const view = await openView(svg(face('url(https://fonts.invalid/a.ttf)') + line('') + line('', 'ab')), options);
    for (const text of view.document.querySelectorAll('text')) text.setAttribute('font-family', 'Web');
    await expectFresh(view, options);
    expect(inkBounds(view.snapshot())?.width).toBe(60);
  });

  test('a font may not unpack past the limit', async () => {
    const body = face(dataUrl(WOFF2)) + sample;
    expect(await codes(body, { limits: { decompressedBytes: 1000 } })).toEqual(['bad-resource']);
  });

  test('no damage to a font fails a render', async () => {
    const fonts = [testFont(), WOFF, WOFF2];
    const survives = fc.asyncProperty(
      fc.constantFrom(...fonts),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1 }),
      async (font, changes) => {
        const damaged = Uint8Array.from(font);
        for (const [at, byte] of changes) damaged[at % damaged.length] = byte;
        const picture = await draw(
          `${face(dataUrl(damaged))}${line('font-family:Web')}<rect y="90" width="9" height="9" fill="red"/>`,
          BOX,
        );
        expect(picture.pixels[(95 * 100 + 4) * 4]).toBe(255);
      },
    );
    await fc.assert(survives, { seed: 5, numRuns: 150 });
  });
});

describe('colour glyphs', () => {
  const CPAL = [...u16(0, 2, 1, 2), ...u32(14), ...u16(0), 0, 0, 255, 255, 255, 0, 0, 255];
  const emoji = (tables: Record<string, number[]>, limits = {}) =>
    draw('<text y="80" font-size="100" font-family="Box">😀</text>', {
      ...given(testFont({ characters: '😀' }), testFont({ family: 'Emoji', characters: '😀a', tables })),
      limits,
    });

  test('COLR layers, which an emoji prefers to an outline', async () => {
    expectPixel(await emoji({ CPAL, COLR: [...u16(0, 1), ...u32(14, 20), ...u16(1, 1, 0, 1, 2, 1)] }), 50, 40, BLUE);
  });

  test('COLR gradients', async () => {
    const stops = [0, ...u16(2, 0x1000, 0, 0x4000, 0x3000, 1, 0x4000)];
    const paint = [10, 0, 0, 6, ...u16(2), 4, 0, 0, 16, ...u16(0, 0, 1000, 0, 0, 1000), ...stops];
    const picture = await emoji({
      CPAL,
      COLR: [...u16(1, 0), ...u32(0, 0), ...u16(0), ...u32(34, 0, 0, 0, 0, 1), ...u16(1), ...u32(10), ...paint],
    });
    expectPixel(picture, 10, 40, RED);
    expectPixel(picture, 90, 40, BLUE);
  });

  test('bitmaps, the right way up', async () => {
    const png = await (
      await draw('<rect width="100" height="100" fill="blue"/><rect width="100" height="50" fill="red"/>')
    ).encode('png');
    const end = 32 + png.length;
    const picture = await emoji({
      sbix: [
        ...u16(1, 1),
        ...u32(1, 12),
        ...u16(100, 72),
        ...u32(24, 24, end, end, end),
        ...u16(0, -20),
        ...tag('png '),
        ...png,
      ],
    });
    const data = [100, 100, 0, 80, 100, ...u32(png.length), ...png];
    const strike = [...u32(56, 24, 1, 0), ...new Array(24).fill(0), ...u16(1, 1), 100, 100, 32, 1];
    const CBLC = [...u32(0x30000, 1), ...strike, ...u16(1, 1), ...u32(8), ...u16(1, 17), ...u32(4, 0, data.length)];
    for (const drawn of [picture, await emoji({ CBLC, CBDT: [...u32(0x30000), ...data] })]) {
      expectPixel(drawn, 50, 45, RED);
      expectPixel(drawn, 50, 55, BLUE);
    }
    const tooLarge = emoji({ CBLC, CBDT: [...u32(0x30000), ...data] }, { imagePixels: 9999 });
    await expect(tooLarge).rejects.toMatchObject({ limit: 'imagePixels' });
  });
});
