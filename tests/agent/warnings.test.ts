import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { draw } from '../support/pictures.js';

const warningsOf = async (...given: Parameters<typeof draw>) => (await draw(...given)).warnings;

test.each([
  ['a presentation attribute', '\n<rect x="1" fill="nope"/>', 13],
  ['a geometry attribute', '\n<rect y="1" x="nope"/>', 13],
  ['path data', '\n<path id="a" d="M0 0L?"/>', 14],
  ['a declaration in a style attribute', '\n<rect style="fill:red; fil:red"/>', 24],
  ['a declaration in a sheet', '<style>\nrect { fill: nope }</style>\n<rect/><rect x="1"/>', 8],
  ['a reference', '\n<use x="1" xlink:href="#no"/>', 12],
  ['a URL in a sheet', '<style>\nrect { mask: url(#no) }</style>\n<rect width="9" height="9"/>', 8],
  ['an inherited font list', '\n<g id="a" font-family="Nope">\n<text>a</text></g>', 11],
])('a warning points at %s', async (_, body, column) =>
  expect(await warningsOf(body)).toMatchObject([{ line: 2, column }]),
);

test('warnings come in the order of the file, and repeats are counted', async () => {
  const body =
    '<defs>\n<rect id="a" x="late"/></defs>\n<rect y="early"/>\n<rect x="late"/><use href="#a"/><use href="#a"/>';
  expect((await warningsOf(body)).map(({ line, count }) => [line, count])).toEqual([
    [2, 2],
    [3, undefined],
  ]);
});

test('every code in the source is in the type and in the manual', () => {
  const quoted = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, code]) => code);
  const typed = quoted(readFileSync('core/diagnostics.ts', 'utf8'), /^ {2}\| '(.+)'/gm);
  const used = ['agent', 'bridge', 'css', 'dom', 'extensions', 'formats', 'renderer', 'svg-dom', 'text']
    .flatMap((folder) => (readdirSync(folder, { recursive: true }) as string[]).map((name) => `${folder}/${name}`))
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => quoted(readFileSync(file, 'utf8'), /\b(?:warn|report)\(\s*'([a-z]+(?:-[a-z]+)+)',/g));
  expect(used.length).toBeGreaterThan(30);
  expect(used.filter((code) => !typed.includes(code))).toEqual([]);
  const manual = readFileSync('docs/warnings.md', 'utf8');
  expect(typed.filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});

describe('content that is hidden at time 0', () => {
  const keyframes = (from: string, shape: string, animation = '1s both') =>
    `<style>@keyframes k { from { ${from} } } .a { animation: k ${animation} }</style>${shape}`;
  const BAR = '<rect class="a" width="9" height="9"/>';

  test.each([
    ['grows', keyframes('transform: scale(1, 0)', BAR)],
    ['fades in with its group', keyframes('opacity: 0', '<g class="a"><rect width="9" height="9"/></g>')],
    [
      'is drawn in',
      keyframes('stroke-dashoffset: 50', '<path class="a" d="M0 5H50" stroke="red" stroke-dasharray="50"/>'),
    ],
    ['begins later', '<rect height="9"><set attributeName="width" to="9" begin="1s"/></rect>'],
  ])('is warned of where it %s, unless a time is given', async (_, body) => {
    expect(await warningsOf(body)).toMatchObject([
      { code: 'hidden-at-start', message: expect.stringContaining('"end"') },
    ]);
    expect((await draw(body)).pixels.some(Boolean)).toBe(false);
    expect(await warningsOf(body, { time: 0 })).toEqual([]);
  });

  test.each([
    ['a loop', keyframes('opacity: 0', BAR, '1s infinite')],
    ['a move', keyframes('transform: translate(5px)', BAR)],
    ['what waits for a click', '<rect height="9"><set attributeName="width" to="9" begin="click"/></rect>'],
  ])('is not seen in %s', async (_, body) => expect(await warningsOf(body)).toEqual([]));
});
