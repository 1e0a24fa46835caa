import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportPicture, type PdfOptions, render, renderPdf } from '../../index.js';
import { filesIn, tulis } from '../cli/run.js';
import { folderWith, svg } from '../support/pictures.js';
import { dataUrl, testFont } from '../text/test-font.js';
import { hasReaders, read, rowsOf, wordsOf } from './readers.js';

const fonts = { system: false };
const WIDE = svg('<rect x="-50" y="-50" width="400" height="400"/>', 'width="200" height="100"');
const saying = (words: string) => svg(`<text y="50">${words}</text>`);

describe.skipIf(!hasReaders)('paper', () => {
  test.each<[PdfOptions, number[], number[]]>([
    [{}, [150, 75], [0, 0, 150, 75]],
    [{ width: '2in' }, [144, 72], [0, 0, 144, 72]],
    [{ margin: '10pt 20pt 30pt 40pt' }, [210, 115], [40, 30, 190, 105]],
    [{ page: 'letter', margin: '0.5 in' }, [612, 792], [36, 261, 576, 531]],
    [{ page: 'letter', scale: 1 }, [612, 792], [231, 358.5, 381, 433.5]],
    [{ page: 'letter', maxWidth: '4in' }, [612, 792], [162, 324, 450, 468]],
    [{ page: 'letter', width: '20in' }, [612, 792], [0, 243, 612, 549]],
    [{ page: 'letter', orientation: 'auto' }, [792, 612], [0, 108, 792, 504]],
    [{ page: 'a4', orientation: 'landscape' }, [841.89, 595.28], [0, 87, 842, 508]],
    [{ page: { width: '5in', height: 96 }, margin: 8 }, [360, 72], [120, 6, 240, 66]],
    [{ page: { width: '5in', height: 96 }, orientation: 'portrait' }, [72, 360], [0, 162, 72, 198]],
  ])('%j', async (options, size, ink) => {
    const { bytes, width, height } = await renderPdf(WIDE, options);
    const near = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));
    const numbersAfter = (words: string, start: RegExp) =>
      String(read(bytes, words))
        .split(start)[1]
        .match(/[\d.]+/g)!
        .map(Number);
    expect([width, height]).toEqual(near(size, 1));
    expect(numbersAfter('pdfinfo FILE', /Page size/).slice(0, 2)).toEqual(near(size, 1));
    expect(inkOf(bytes)).toEqual(near(ink, -0.5));
  });
});

/** Left, bottom, right and top, in points from the bottom left corner. */
function inkOf(pdf: Uint8Array): number[] {
  const image = read(pdf, 'pdftoppm -r 72 -gray FILE');
  const [width, height] = image.toString('latin1', 2, 20).trim().split(/\s/).map(Number);
  const pixels = image.subarray(-width * height);
  const [first, last] = [pixels.indexOf(0), pixels.lastIndexOf(0)];
  return [first % width, height - Math.floor(last / width) - 1, (last % width) + 1, height - Math.floor(first / width)];
}

test.each<[object, string]>([
  [{ page: 'a11' }, 'page must be one of a0'],
  [{ page: { width: 10 } }, 'page.height must be'],
  [{ page: 'a6', margin: '3in' }, 'leave room'],
  [{ margin: '-1mm' }, 'margin must be'],
  [{ margin: '1 2 3 4 5' }, 'one to four'],
  [{ width: '50%' }, 'width must be'],
  [{ orientation: 'landscape' }, 'With orientation'],
  [{ text: 'paths' }, 'text must be one of'],
  [{ metadata: { autor: 'x' } }, 'not "autor"'],
  [{ metadata: { title: 7 } }, 'metadata.title'],
  [{ metadata: { creationDate: 'soon' } }, 'metadata.creationDate'],
])('%j is refused', async (options, message) => {
  await expect(renderPdf(WIDE, options)).rejects.toMatchObject({
    code: 'bad-option',
    message: expect.stringContaining(message),
  });
});

test('what only a PDF can be is refused for other formats', async () => {
  const png = join(folderWith({}), 'a.png');
  await expect(exportPicture(WIDE, png, { page: 'a4' })).rejects.toThrow('With page, the format must be pdf');
  await expect(exportPicture([WIDE, WIDE], png)).rejects.toThrow('With several documents');
  await expect(renderPdf([])).rejects.toMatchObject({ code: 'bad-option' });
});

test('warnings and errors name their page', async () => {
  const { warnings } = await renderPdf([WIDE, svg('\n<rect width="wide"/>')]);
  expect(warnings).toMatchObject([{ code: 'bad-value', page: 2, line: 2 }]);
  await expect(renderPdf([WIDE, WIDE, '<svg'])).rejects.toMatchObject({ code: 'malformed-xml', page: 3 });
});

describe.skipIf(!hasReaders)('several documents', () => {
  test('share the fonts and images that each brings, but not a font that only has the same name', async () => {
    const png = Buffer.from(await (await render(WIDE)).encode('png')).toString('base64');
    const document = (words: string, advance: number) =>
      svg(`<style>@font-face{font-family:F;src:${dataUrl(testFont({ advance }))}}</style>
        <image width="20" href="data:image/png;base64,${png}"/><text y="50" font-family="F">${words}</text>`);
    const { bytes, pages } = await renderPdf([document('ab', 900), document('bc', 900), WIDE, document('cd', 500)], {
      fonts,
    });
    read(bytes, 'qpdf --check FILE');
    expect(pages.map(({ width }) => width)).toEqual([75, 75, 150, 75]);
    expect([wordsOf(bytes), wordsOf(bytes, '-f 2 -l 2 ')]).toEqual(['ab bc cd', 'bc']);
    expect(rowsOf(bytes, 'pdffonts FILE')).toHaveLength(2);
    const objects = rowsOf(bytes, 'pdfimages -list FILE').map((row) => row.split(' ')[10]);
    expect(objects).toEqual([objects[0], objects[0], objects[0]]);
  });

  test('are given to the command, with paper and metadata', () => {
    const folder = folderWith({ 'a.svg': saying('first'), 'b.svg': saying('second<tspan x="no"/>') });
    const metadata = ['title=Né)\\=', 'author=Finance', 'keywords=a, b', 'creation-date=2030-01-31T12:00Z'];
    const flags = 'render a.svg b.svg -o out.pdf --page 100mmx2in --margin 5mm,1mm'.split(' ');
    const { status, lines } = tulis(folder, [...flags, ...metadata.flatMap((one) => ['--metadata', one])]);
    expect({ status, lines }).toEqual({ status: 0, lines: [expect.stringMatching(/^b\.svg:1:\d+: warning/)] });
    const bytes = readFileSync(join(folder, 'out.pdf'));
    expect(wordsOf(bytes)).toBe('first second');
    const information = String(read(bytes, 'pdfinfo -isodates FILE')).replace(/ +/g, ' ').split('\n');
    expect(information).toEqual(
      expect.arrayContaining([
        'Title: Né)\\=',
        'Author: Finance',
        'Keywords: a, b',
        'CreationDate: 2030-01-31T12:00:00Z',
        'Pages: 2',
        'Page size: 283.465 x 144 pts',
      ]),
    );
  });

  test('in a batch make a PDF each, with the bytes that the library gives', async () => {
    const folder = folderWith({ 'a.svg': saying('first'), 'b.svg': saying('second') });
    expect(tulis(folder, 'render a.svg b.svg -d out -f pdf --page A5 -j 2 --no-system-fonts').status).toBe(0);
    const { bytes } = await renderPdf(saying('second'), { page: 'a5', fonts });
    expect(Buffer.compare(readFileSync(join(folder, 'out/b.pdf')), bytes)).toBe(0);
  });
});

test.each([
  ['a.svg bad.svg -o out.pdf', /^bad\.svg:1/],
  ['a.svg odd.svg -o out.pdf --strict', /^odd\.svg:1/],
  ['a.svg odd.svg -f pdf -o odd.svg', /would replace the input/],
  ['a.svg odd.svg -o out.png', /Several inputs need --out-dir/],
])('the command fails for %s, and writes nothing', (words, message) => {
  const folder = folderWith({ 'a.svg': WIDE, 'bad.svg': '<svg', 'odd.svg': svg('<rect width="wide"/>') });
  expect(tulis(folder, `render ${words}`)).toMatchObject({ status: 1, lines: [expect.stringMatching(message)] });
  expect(filesIn(folder)).toEqual(['a.svg', 'bad.svg', 'odd.svg']);
});
