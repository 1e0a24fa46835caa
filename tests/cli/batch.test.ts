import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { BLUE, expectPixel, folderWith, LIME, RED, svg } from '../support/pictures.js';
import { decode, filesIn, MARK_EXTENSION, MARKED, square, tulis } from './run.js';

test('files, folders and globs are each drawn once, and keep their subfolders', async () => {
  const folder = folderWith({
    'logo [1].svg': square('red'),
    'icons/A.SVG': square('red'),
    'icons/deep/b.v2.svgz': gzipSync(square('blue')),
    'icons/notes.txt': 'not a drawing',
    'art (old)/été/c.svg': square('lime'),
    'art (old)/été/d.svg': square('lime'),
  });
  const inputs = ['logo [1].svg', 'icons', 'art (old)/**/c*.svg', './icons/A.SVG'];
  const { status, lines } = tulis(folder, ['render', ...inputs, '--out-dir', 'out/new', '-w', '80', '-j', '2']);
  expect({ status, lines }).toEqual({ status: 0, lines: ['Wrote 4 of 4 files to out/new'] });
  expect(filesIn(join(folder, 'out/new'))).toEqual(['A.png', 'deep/b.v2.png', 'logo [1].png', 'été/c.png']);
  expectPixel(await decode(folder, 'out/new/deep/b.v2.png'), 75, 35, BLUE);
});

test('bad inputs stop nothing else, and the summary and the status say what failed', () => {
  const folder = folderWith({
    'a.svg': '<svg>\n<g',
    'b.svg': svg('\n<rect width="wide"/>'),
    'c.svg': square('red'),
    'out/a.jpg': 'old',
  });
  const { status, lines } = tulis(folder, 'render *.svgz *.svg gone.svg -d out -f jpeg');
  expect(status).toBe(1);
  expect(lines.pop()).toBe('Wrote 2 of 5 files to out; 3 failed: *.svgz, a.svg, gone.svg');
  expect(lines.sort()).toEqual([
    '*.svgz: error: No SVG file was found',
    expect.stringMatching(/^a\.svg:2:\d+: error: /),
    expect.stringMatching(/^b\.svg:2:\d+: warning: /),
    expect.stringMatching(/^gone\.svg: error: .*no such file/),
  ]);
  expect(filesIn(join(folder, 'out'))).toEqual(['a.jpg', 'b.jpg', 'c.jpg']);
  expect(readFileSync(join(folder, 'out/a.jpg'), 'utf8')).toBe('old');
});

test('an output replaces neither another output nor an input', async () => {
  const folder = folderWith({ 'a/x.svg': square('red'), 'b/x.svg': square('blue'), 'out/y.png': square('lime') });
  const { status, lines } = tulis(folder, 'render a b out/y.png -d out');
  expect(status).toBe(1);
  expect(lines).toContain('b/x.svg: error: out/x.png is already the output of a/x.svg');
  expect(lines).toContain('out/y.png: error: out/y.png is one of the inputs');
  expectPixel(await decode(folder, 'out/x.png'), 5, 5, RED);
});

test('extensions work in a batch, and --timeout ends a file that hangs', async () => {
  const hanging = MARKED.replace('<x:mark', '<x:mark hang=""');
  const folder = folderWith({ 'a.svg': hanging, 'b.svg': MARKED, 'mark.mjs': MARK_EXTENSION });
  const { status, lines } = tulis(folder, 'render . -d out --extension mark.mjs --timeout 4 -j 1');
  expect(status).toBe(1);
  expect(lines[0]).toMatch(/^a\.svg: error: .*timeout/);
  expect(filesIn(join(folder, 'out'))).toEqual(['b.png']);
  expectPixel(await decode(folder, 'out/b.png'), 5, 5, LIME);
});

test.each([
  ['. -d out -b nocolor', /^tulis: error: background/],
  ['. -d out --extension none.mjs', /^tulis: error: .*none\.mjs/],
  ['. -d out -o x.png', /--out-dir.*cannot be used with.*--output/],
  ['. -d a.svg', /Cannot make the folder a\.svg/],
  ['- -d out', /Standard input/],
])('render %s fails once, not for each file', (words, message) => {
  const { status, lines } = tulis(folderWith({ 'a.svg': square('red'), 'b.svg': square('red') }), `render ${words}`);
  expect({ status, lines }).toEqual({ status: 1, lines: [expect.stringMatching(message)] });
});

test('--quiet leaves out the summary of a batch that went well', () => {
  expect(tulis(folderWith({ 'a.svg': square('red') }), 'render . -d out -q')).toMatchObject({ status: 0, lines: [] });
});

test.skipIf(process.platform === 'win32')('links are followed once, and no input is replaced through one', () => {
  const folder = folderWith({
    'in/a.svg': square('red'),
    'more/b.svg.gz.svg': square('red'),
    'out/real.png': square('red'),
  });
  for (const [name, target] of [
    ['in/more', '../more'],
    ['in/ring', '.'],
    ['out/a.png', '../in/a.svg'],
  ])
    symlinkSync(target, join(folder, name));
  expect(tulis(folder, 'render in -d out').lines).toEqual([
    'in/a.svg: error: out/a.png is one of the inputs',
    'Wrote 1 of 2 files to out; 1 failed: in/a.svg',
  ]);
  symlinkSync('../out/real.png', join(folder, 'more/real.svg'));
  expect(tulis(folder, 'render more -d out').lines[0]).toBe('more/real.svg: error: out/real.png is one of the inputs');
  expect(filesIn(join(folder, 'out'))).toEqual(['a.png', 'b.svg.gz.png', 'more/b.svg.gz.png', 'real.png']);
});

test('a large file and one with references beside it are drawn as a single one is', async () => {
  const folder = folderWith({
    'in/a #1%.svg.gz': gzipSync(svg('<image href="large.svg"/>')),
    'in/large.svg': square('blue') + ' '.repeat(1 << 19),
  });
  expect(tulis(folder, ['render', 'in', 'in/a #1%.svg.gz', '-d', 'out', '-q'])).toMatchObject({ status: 0, lines: [] });
  for (const name of ['a #1%.png', 'large.png']) expectPixel(await decode(folder, 'out', name), 5, 5, BLUE);
});
