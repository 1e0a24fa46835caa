import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type PdfOptions, renderPdf } from '../../index.js';
import { svg } from '../support/pictures.js';
import { tag, testFont, u16, u32 } from '../text/test-font.js';
import { hasReaders, READERS, read, rowsOf, wordsOf, wrongShare } from './readers.js';

const os2 = (fsType: number) => [...u16(2, 0, 400, 5, fsType), ...new Array(86).fill(0)];
// At the heaviest, the right edge of glyph 1 moves by one em.
const DELTAS = [...u16(0x8001, 10, 18, 0x8000, 0x4000), 0, 0x47, ...u16(0, 0, 1000, 1000, 0, 1000, 0, 0), 0x87, 0];
const VARIABLE = {
  fvar: [
    ...u32(0x10000),
    ...u16(16, 2, 1, 20, 0, 8),
    ...tag('wght'),
    ...u32(400 << 16, 400 << 16, 900 << 16),
    ...u16(0, 256),
  ],
  gvar: [
    ...u32(0x10000),
    ...u16(1, 0),
    ...u32(36),
    ...u16(3, 1),
    ...u32(36, 0, 0, DELTAS.length, DELTAS.length),
    ...DELTAS,
  ],
};
const COLOR = {
  CPAL: [...u16(0, 2, 1, 2), ...u32(14), ...u16(0), 0, 0, 255, 255, 255, 0, 0, 255],
  COLR: [...u16(0, 1), ...u32(14, 20), ...u16(1, 1, 0, 1, 2, 1)],
};
const fonts = {
  system: false,
  data: [
    readFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf'),
    testFont({ family: 'Han', characters: '日本語' }),
    testFont({ family: 'Variable', characters: 'a', tables: VARIABLE }),
    testFont({ family: 'Emoji', characters: '😀a', tables: COLOR }),
    testFont({ family: 'Barred', tables: { 'OS/2': os2(2) } }),
  ],
};
const page = (body: string) => svg(`<g font-family="DejaVu Sans" font-size="16">${body}</g>`);
const line = (words: string, attributes = '') => `<text x="4" y="50" ${attributes}>${words}</text>`;
const label = (markup: string) =>
  `<foreignObject width="100" height="100"><div xmlns="http://www.w3.org/1999/xhtml">${markup}</div></foreignObject>`;
const pdfOf = async (body: string, options?: PdfOptions) => (await renderPdf(page(body), { fonts, ...options })).bytes;

const FADE = '<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-opacity=".4"/></linearGradient>';
const SVG_FONT = `<font horiz-adv-x="900"><font-face font-family="Own" units-per-em="1000"/>
  <glyph unicode="ab" d="M0 0L450 1700 900 0z"/><glyph unicode="c" d="M0 0V1200Q1500 350 0 0z"/></font>`;
const TEXTS: [name: string, body: string, words: string][] = [
  ['ligatures and kerning', line('office AVA'), 'office AVA'],
  ['a word in two colours', line('to<tspan fill="red">get</tspan>her'), 'together'],
  ['stacked marks', line('ax\u0323\u0301b'), 'ax\u0323\u0301b'],
  ['letter spacing', line('ab cd', 'letter-spacing="9"'), 'ab cd'],
  ['Hebrew', line('שלום עולם'), 'שלום עולם'],
  ['Arabic, with a ligature', line('السلام عليكم'), 'السلام عليكم'],
  ['Japanese', line('日本語'), '日本語'],
  ['a vertical line', '<text x="50" y="9" writing-mode="tb">日本語</text>', '日本語'],
  ['a variable font', `<g font-family="Variable">${line('a <tspan font-weight="900">a</tspan>')}</g>`, 'a a'],
  ['a synthetic bold and slant', line('Heavy', 'font-weight="bold" font-style="italic"'), 'Heavy'],
  ['a missing glyph', line('aกb'), 'aกb'],
  ['a colour glyph', line('a😀b', 'font-family="Emoji"'), 'a😀b'],
  ['an SVG font', SVG_FONT + line('abcab', 'font-family="Own"'), 'abcab'],
  ['a font that may not be embedded', line('bad', 'font-family="Barred"'), 'bad'],
  [
    'a path',
    '<path id="p" d="M20 50a30 30 0 1 1 0 1" fill="none"/><text><textPath href="#p">round and round</textPath></text>',
    'round and round',
  ],
  ['a slant', '<text transform="translate(20 80) rotate(-40)">a tick</text>', 'a tick'],
  ['a fading gradient', FADE + line('fading', 'fill="url(#g)"'), 'fading'],
  ['a stroke alone', line('hollow', 'fill="none" stroke="red"'), 'hollow'],
  ['a fill and a stroke', line('halo', 'stroke="gold" stroke-width="3" paint-order="stroke"'), 'halo'],
  ['a blur', `<g filter="blur(2px)">${line('soft')}</g>`, 'soft'],
  ['a shadow', line('cast', 'filter="drop-shadow(9px 22px 2px red)" style="text-shadow:0 -20px blue"'), 'cast'],
  [
    'an adding blend',
    `<rect width="99" height="99" fill="red"/>${line('sum', 'fill="lime" style="mix-blend-mode:plus-lighter"')}`,
    'sum',
  ],
  ['an HTML label', label('one <i>two</i> three'), 'one two three'],
  [
    'a clipped background',
    label('<span style="background:red;background-clip:text;color:transparent">cut</span>'),
    'cut',
  ],
];

describe.skipIf(!hasReaders)('text', () => {
  test.each(TEXTS)('with %s has its words once', async (_, body, words) => {
    expect(wordsOf(await pdfOf(body))).toBe(words);
  });

  describe.each(READERS)('in %s', (reader) => {
    test.each(TEXTS)('with %s looks as it is rendered', async (_, body) => {
      expect(await wrongShare(reader, page(body), { fonts, dpi: 384 })).toBeLessThan(0.001);
    });
  });

  test('of any letters comes back, where it was put', async () => {
    const word = fc.string({ unit: fc.constantFrom(...'AVTofilé(\\)ßж'), minLength: 2, maxLength: 6 });
    const check = async (words: string[], size: number) => {
      const body = words.map((one, at) => `<text x="${4 + at}" y="${20 + 20 * at}" font-size="${size}">${one}</text>`);
      const boxes = String(read(await pdfOf(body.join('')), 'pdftotext -bbox FILE -')).matchAll(
        /xMin="(.*?)".*>(.*)<\/word/g,
      );
      const found = [...boxes].map(([, x, one]) => [Math.round(Number(x) / 0.75), one]);
      expect(found).toEqual(words.map((one, at) => [4 + at, one]));
    };
    await fc.assert(
      fc.asyncProperty(fc.array(word, { minLength: 1, maxLength: 4 }), fc.integer({ min: 5, max: 14 }), check),
      {
        seed: 1,
        numRuns: 15,
      },
    );
  });

  test('fills a page in under 40 KB, with a subset of its font', async () => {
    const lines = Array.from(
      { length: 75 },
      (_, at) => `${at} The quick brown fox owes EUR ${at * 7919} to the lazy dog, and settles in full.`,
    );
    const body = lines.map((one, at) => `<text x="30" y="${30 + 14 * at}" font-size="11">${one}</text>`).join('');
    const { bytes } = await renderPdf(svg(body, 'width="210mm" height="297mm" font-family="DejaVu Sans"'), { fonts });
    expect(wordsOf(bytes)).toBe(lines.join(' '));
    expect(rowsOf(bytes, 'pdffonts FILE')).toEqual([
      expect.stringMatching(/^DejaVuSans CID TrueType Identity-H yes yes yes/),
    ]);
    expect(bytes.length).toBeLessThan(40_000);
  });

  test('as outlines has no font and no words', async () => {
    const bytes = await pdfOf(line('plain') + line('soft', 'filter="blur(1px)"'), { text: 'outline' });
    expect([wordsOf(bytes), rowsOf(bytes, 'pdffonts FILE')]).toEqual(['', []]);
  });

  test('that is hidden, unpainted or cropped away is not in the file', async () => {
    const unseen = ['visibility="hidden"', 'fill="none"', 'opacity="0"', 'clip-path="url(#top)"']
      .map((how) => line('secret', how))
      .join('');
    const clip = '<clipPath id="top"><rect width="99" height="9"/></clipPath>';
    const body = `${clip}${unseen}<g filter="blur(1px)">${unseen}<text y="20">ab<tspan x="0 60" y="40">cd</tspan></text></g>`;
    const bytes = await pdfOf(body, { area: { x: 0, y: 0, width: 40, height: 60 }, margin: 100 });
    expect(wordsOf(bytes)).toBe('ab c');
  });

  test.each([
    [0, true],
    [2, false],
    [4, true],
    [8, true],
    [2 | 4, true],
    [0x100, false],
    [0x200, false],
  ])('in a font with the embedding flags %i', async (fsType, isEmbedded) => {
    const data = [testFont({ tables: { 'OS/2': os2(fsType) } })];
    const { bytes, warnings } = await renderPdf(svg(line('abc', 'font-family="Box"')), {
      fonts: { system: false, data },
    });
    expect(rowsOf(bytes, 'pdffonts FILE').map((row) => row.split(' ')[0])).toEqual([
      isEmbedded ? 'Box400' : 'HiddenText',
    ]);
    expect(warnings.map(({ code }) => code)).toEqual(isEmbedded ? [] : ['font-not-embedded']);
    expect(wordsOf(bytes)).toBe('abc');
  });
});

test('the same input gives the same bytes, whatever was drawn between', async () => {
  const all = TEXTS.map(([, body]) => body).join('');
  const first = await pdfOf(all);
  await pdfOf(line('something else'));
  expect(Buffer.compare(await pdfOf(all), first)).toBe(0);
});
