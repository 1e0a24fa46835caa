import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS, type Limits, render, streamPng } from '../../index.js';
import { BLACK, draw, expectPixel, openView, svg } from '../support/pictures.js';

const fonts = { system: false };
const repeat = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join('');
const FULL = '<rect width="100" height="100"/>';
/** Draws `leaf` ten to the power of `levels` times. */
const multiplied = (levels: number, leaf: string) =>
  `<defs><g id="u0">${leaf}</g>${repeat(levels, (i) => `<g id="u${i + 1}">${`<use href="#u${i}"/>`.repeat(10)}</g>`)}</defs><use href="#u${levels}"/>`;
/** Twenty resources, each of which uses the next. */
const chained = (make: (id: string, next: string) => string) => repeat(20, (i) => make(`r${i}`, `url(#r${i + 1})`));

const tinyPng = await sharp({ create: { width: 40, height: 40, channels: 3, background: 'red' } })
  .png()
  .toBuffer();
const hugePng = Buffer.from(tinyPng).fill(Buffer.of(0, 0, 0x80, 0), 16, 24);
const image = (bytes: Buffer) =>
  `<image width="9" height="9" href="data:image/png;base64,${bytes.toString('base64')}"/>`;

/** A limit, a small file that is after it, and a lower value where the default would make the test slow. */
const HOSTILE: [keyof Limits, string, string | Uint8Array, number?][] = [
  ['inputBytes', 'a long file', svg(' '.repeat(999)), 1000],
  ['decompressedBytes', 'gzip', gzipSync(svg(' '.repeat(70e6)))],
  [
    'entityExpansion',
    'nested entities',
    `<!DOCTYPE s [<!ENTITY a0 "lol">${repeat(12, (i) => `<!ENTITY a${i + 1} "${`&a${i};`.repeat(10)}">`)}]>${svg('&a12;')}`,
  ],
  [
    'entityExpansion',
    'attribute defaults',
    `<!DOCTYPE s [<!ATTLIST g a CDATA "${'x'.repeat(9000)}">]>${svg('<g/>'.repeat(2000))}`,
  ],
  [
    'variableExpansion',
    'nested variables',
    svg(`<g style="--a0:lol;${repeat(30, (i) => `--a${i + 1}:${`var(--a${i})`.repeat(9)};`)}"/>`),
  ],
  ['depth', 'nested groups', svg('<g>'.repeat(20_000) + '</g>'.repeat(20_000))],
  ['depth', 'a chain of use', svg(repeat(3000, (i) => `<use id="a${i}" href="#a${i + 1}"/>`))],
  ['elements', 'nested use', svg(multiplied(12, FULL)), 20_000],
  ['elements', 'copies of what draws nothing', svg(multiplied(3, '<desc/>'.repeat(3000)))],
  [
    'elements',
    'nested clips',
    svg(
      `${chained((id, next) => `<clipPath id="${id}">${`<rect width="9" height="9" clip-path="${next}"/>`.repeat(5)}</clipPath>`)}<g clip-path="url(#r0)"/>`,
    ),
  ],
  ['pathData', 'a long path', svg(`<path d="M0 0${'h1'.repeat(600)}"/>`), 1000],
  [
    'selectorSteps',
    'nested lists',
    svg(`<style>${':is(a,'.repeat(9)}a${' g) '.repeat(9)}{fill:red}</style>${'<g>'.repeat(99)}${'</g>'.repeat(99)}`),
  ],
  ['memory', 'comments', gzipSync(svg('<!---->'.repeat(100_000))), 1e6],
  ['outputPixels', 'a huge size', svg('', 'width="1e9" height="1e9"')],
  ['layerPixels', 'nested layers', svg(`<g opacity=".9">${FULL}`.repeat(30) + '</g>'.repeat(30)), 100_000],
  ['imagePixels', 'a declared size', svg(image(hugePng))],
  ['dashes', 'a tiny dash', svg('<path d="M0 0H100" stroke="red" stroke-dasharray="1e-7"/>')],
  [
    'pathWork',
    'overlapping dashes',
    svg('<path d="M0 0H100" stroke="red" stroke-width="100" stroke-linecap="round" stroke-dasharray="1e-4"/>'),
    1e12,
  ],
  [
    'paintedNodes',
    'nested markers',
    svg(
      `${chained((id, next) => `<marker id="${id}" overflow="visible"><path d="M0 0h.1h.1h.1h.1" marker-mid="${next}"/></marker>`)}<path d="M9 9h1h1" marker-mid="url(#r0)"/>`,
    ),
    20_000,
  ],
  [
    'paintedNodes',
    'nested masks',
    svg(
      `${chained((id, next) => `<mask id="${id}">${`<rect width="9" height="9" mask="${next}"/>`.repeat(3)}</mask>`)}<rect width="9" height="9" mask="url(#r0)"/>`,
    ),
    5000,
  ],
  [
    'filterWork',
    'a long filter',
    svg(`<filter id="f">${'<feGaussianBlur stdDeviation="2"/>'.repeat(50)}</filter><g filter="url(#f)">${FULL}</g>`),
    100_000,
  ],
  [
    'animationIntervals',
    'a restless animation',
    svg(
      '<rect><animate id="a" attributeName="x" begin="0s;a.end;b.end" dur="1ms" to="5"/><set id="b" attributeName="y" begin="a.begin+.3ms" dur=".1ms" to="1"/></rect>',
    ),
    2,
  ],
  [
    'bindingDepth',
    'a definition that uses itself',
    svg(
      '<g xmlns:x="http://www.w3.org/2004/xbl" xmlns:a="urn:a"><x:definition element="a:b"><x:template><a:b/></x:template></x:definition><a:b/></g>',
    ),
  ],
  ['stepMilliseconds', 'a long build', svg(multiplied(5, FULL)), 5],
  ['milliseconds', 'a long build', svg(multiplied(5, FULL)), 20],
];

describe('past a limit there is an error that names it', () => {
  test.each(HOSTILE)('%s: %s', async (limit, _, source, lowered = undefined) => {
    await expect(render(source, { fonts, time: 9, limits: { [limit]: lowered } })).rejects.toMatchObject({
      name: 'TulisError',
      code: 'limit-exceeded',
      limit,
      message: expect.stringContaining(limit),
    });
  });

  test('streamedPixels: a huge size', async () => {
    await expect(streamPng(svg('', 'width="1e6" height="1e6"'))).rejects.toMatchObject({ limit: 'streamedPixels' });
  });

  test('no limit is left without a case here and a row in the manual', () => {
    const manual = readFileSync('docs/security.md', 'utf8');
    const names = Object.keys(DEFAULT_LIMITS);
    // The tests of exports have the last two.
    expect(
      new Set([...HOSTILE.map(([limit]) => limit), 'streamedPixels', 'animationPixels', 'animationMilliseconds']),
    ).toEqual(new Set(names));
    expect(names.filter((name) => !manual.includes(`| \`${name}\` `))).toEqual([]);
  });
});

test('nesting up to the limit is drawn, and can be edited', async () => {
  const markup = svg(`${'<g>'.repeat(1000)}${FULL}${'</g>'.repeat(1000)}`);
  expectPixel(await render(markup), 5, 5, BLACK);
  const view = await openView(markup);
  view.document.documentElement.setAttribute('fill', 'red');
  await view.update();
  expectPixel(view.snapshot(), 5, 5, [255, 0, 0, 255]);
});

test('a view recovers once the edit that broke a limit is undone', async () => {
  const view = await openView(svg(`${FULL}<path d="M0 0H100" stroke="red"/>`));
  const path = view.document.querySelector('path')!;
  path.setAttribute('stroke-dasharray', '1e-7');
  await expect(view.update()).rejects.toMatchObject({ limit: 'dashes' });
  expectPixel(view.snapshot(), 50, 50, BLACK);
  path.setAttribute('stroke-dasharray', '1');
  await view.update();
  expectPixel(view.snapshot(), 50, 50, BLACK);
});

test.each([
  ['cut off', tinyPng.subarray(0, 60)],
  ['scrambled', Buffer.from(tinyPng).fill(7, 24, 29)],
  ['no image', Buffer.from('hello')],
])('an image that is %s is a warning', async (_, bytes) => {
  const picture = await draw(image(bytes) + FULL);
  expect(picture.warnings).toMatchObject([{ code: 'bad-resource', line: 1 }]);
  expectPixel(picture, 50, 50, BLACK);
});

describe('a signal', () => {
  test('stops a build from within', async () => {
    const controller = new AbortController();
    const extensions = [{ registerTags() {}, prepare: () => controller.abort() }];
    await expect(draw(multiplied(5, FULL), { signal: controller.signal, extensions })).rejects.toMatchObject({
      code: 'aborted',
    });
  });

  test('that a timer fires during the build is heeded after it', async () => {
    const controller = new AbortController();
    const extensions = [{ registerTags() {}, prepare: () => void setTimeout(() => controller.abort()) }];
    await expect(draw(multiplied(4, FULL), { signal: controller.signal, extensions })).rejects.toMatchObject({
      code: 'aborted',
    });
  });

  test('stops the wait for a resource that never comes', async () => {
    const controller = new AbortController();
    const load = () => new Promise<undefined>(() => setImmediate(() => controller.abort()));
    await expect(
      draw('<image href="app:a"/>', { signal: controller.signal, resources: { load } }),
    ).rejects.toMatchObject({ code: 'aborted' });
  });
});
