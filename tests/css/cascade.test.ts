import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LONGHANDS } from '../../css/properties/table.js';
import { DEFAULT_UNITS } from '../../css/values/numeric.js';
import { render } from '../../index.js';
import { BLACK, BLUE, draw, expectPixel, folderWith, inkBounds, LIME, RED, svg } from '../support/pictures.js';

const BOX = 'width="100" height="100"';

describe('which declaration wins', () => {
  test.each([
    ['a rule over an attribute', `<style>rect{fill:lime}</style><rect ${BOX} fill="red"/>`],
    ['an id over classes', `<style>#a{fill:lime}.b.c{fill:red}</style><rect id="a" class="b c" ${BOX}/>`],
    ['the later of equals', `<style>.b{fill:red}.c{fill:lime}</style><rect class="c b" ${BOX}/>`],
    ['inline over an id', `<style>#a{fill:red}</style><rect id="a" style="fill:lime" ${BOX}/>`],
    ['!important over inline', `<style>rect{fill:lime!important}</style><rect style="fill:red" ${BOX}/>`],
    ['valid over invalid', `<rect fill="lime" style="fill:nonsense" ${BOX}/>`],
    ['unlayered over layered', `<style>rect{fill:lime}@layer x{#a{fill:red}}</style><rect id="a" ${BOX}/>`],
    ['a type over :where', `<style>rect{fill:lime}:where(#a){fill:red}</style><rect id="a" ${BOX}/>`],
    ['structure', `<style>g>rect:nth-child(2):not(.x){fill:lime}</style><g><desc/><rect ${BOX}/></g>`],
    ['nesting', `<style>g{fill:red;&amp; rect{fill:lime}}</style><g><rect ${BOX}/></g>`],
    ['media', `<style>@media (min-width:50px){rect{fill:lime}}@media print{rect{fill:red}}</style><rect ${BOX}/>`],
    ['supports', `<style>@supports (fill:red){rect{fill:lime}}@supports (a:b){rect{fill:red}}</style><rect ${BOX}/>`],
    ['currentColor where it is used', `<g fill="currentColor" color="red"><rect color="lime" ${BOX}/></g>`],
    ['a variable', `<g style="--a:lime;--b:var(--a)"><rect fill="var(--b)" ${BOX}/></g>`],
    ['the fallback of a cycle', `<rect style="--a:var(--b);--b:var(--a);fill:var(--a,lime)" ${BOX}/>`],
    ['inheritance after a bad variable', `<g fill="lime"><rect fill="red" style="--a:1px;fill:var(--a)" ${BOX}/></g>`],
  ])('%s', async (_, body) => expectPixel(await draw(body), 50, 50, LIME));

  test('a user sheet beats attributes, and beats the author only with !important', async () => {
    expectPixel(await draw(`<rect fill="red" ${BOX}/>`, { stylesheet: 'rect{fill:lime}' }), 50, 50, LIME);
    expectPixel(await draw(`<rect style="fill:red" ${BOX}/>`, { stylesheet: 'rect{fill:lime}' }), 50, 50, RED);
    expectPixel(
      await draw(`<rect style="fill:red!important" ${BOX}/>`, { stylesheet: '*{fill:lime!important}' }),
      50,
      50,
      LIME,
    );
  });

  test('imports are resolved against their sheet, and a cycle is broken', async () => {
    const folder = folderWith({
      'a.svg': svg(`<style>@import "css/a.css";</style><rect ${BOX}/>`),
      'css/a.css': '@import url(b.css);',
      'css/b.css': '@import "a.css"; rect{fill:blue}',
    });
    const picture = await render(pathToFileURL(`${folder}/a.svg`));
    expectPixel(picture, 50, 50, BLUE);
    expect(picture.warnings.map(({ code }) => code)).toEqual(['reference-cycle']);
  });

  test('the colour scheme reaches media queries and light-dark()', async () => {
    const body = `<style>@media (prefers-color-scheme:dark){#a{fill:blue}}</style>
      <rect id="a" ${BOX}/><rect width="10" height="10" fill="light-dark(red,lime)"/>`;
    const [light, dark] = [await draw(body), await draw(body, { colorScheme: 'dark' })];
    expectPixel(light, 50, 50, BLACK);
    expectPixel(light, 5, 5, RED);
    expectPixel(dark, 50, 50, BLUE);
    expectPixel(dark, 5, 5, LIME);
  });
});

describe('values', () => {
  test.each([
    ['#0f08', [0, 255, 0, 136]],
    ['rgb(100% 50% 0 / 50%)', [255, 128, 0, 128]],
    ['hsl(120deg 100% 25%)', [0, 128, 0, 255]],
    ['hwb(240 20% 20%)', [51, 51, 204, 255]],
    ['lab(54.29 80.8 69.89)', RED],
    ['oklch(0.452 0.313 264.05)', BLUE],
    ['color(srgb-linear 0.216 0.216 0.216)', [128, 128, 128, 255]],
    ['color-mix(in srgb, red 25%, blue)', [64, 0, 191, 255]],
    ['rgb(calc(200 + 55), 0, 0)', RED],
    ['RebeccaPurple', [102, 51, 153, 255]],
  ])('the colour %s', async (color, expected) =>
    expectPixel(await draw(`<rect ${BOX} fill="${color}"/>`), 5, 5, expected),
  );

  test.each([
    ['0.5in', 48],
    ['12.7mm', 48],
    ['36pt', 48],
    ['2em', 40],
    ['2rem', 32],
    ['30%', 30],
    ['40vw', 40],
    ['calc(100% - 2 * (1em + 5px))', 50],
    ['min(80%, 3em)', 60],
    ['clamp(10px, 5%, 30px)', 10],
  ])('the length %s', async (length, width) => {
    expect(inkBounds(await draw(`<rect font-size="20" width="${length}" height="10"/>`))?.width).toBe(width);
  });

  test.each([
    ['x:30px;width:50%', { x: 30, y: 10, width: 50, height: 10 }],
    ['transform:translate(10%,5px)', { x: 20, y: 15, width: 20, height: 10 }],
    [
      'transform:rotate(0.25turn);transform-origin:center;transform-box:fill-box',
      { x: 15, y: 5, width: 10, height: 20 },
    ],
    ['translate:5px;scale:2', { x: 25, y: 20, width: 40, height: 20 }],
    ['clip-path:inset(0 50% 0 0)', { x: 10, y: 10, width: 10, height: 10 }],
    ['clip-path:polygon(0 0,15px 0,15px 15px,0 15px) view-box', { x: 10, y: 10, width: 5, height: 5 }],
  ])('the style %s', async (style, bounds) => {
    expect(inkBounds(await draw(`<rect x="10" y="10" width="20" height="10" style="${style}"/>`))).toEqual(bounds);
  });

  test('a bad value and an unknown property are warned of, with their line', async () => {
    const { warnings } = await draw('\n<rect fill="#12"/>\n<rect style="frobnicate:1"/>');
    expect(warnings).toMatchObject([
      { code: 'bad-value', line: 2, column: 7 },
      { code: 'unsupported-property', line: 3 },
    ]);
  });

  test('every property survives any text, and reads back what it prints', () => {
    const pieces = [
      '1',
      '-2.5',
      'px',
      '%',
      'em',
      'deg',
      's',
      ' ',
      ',',
      '/',
      '(',
      ')',
      'calc(',
      'url(#a)',
      'red',
      'rgb(',
      'none',
      'auto',
      'center',
      'rotate(',
      'inset(',
      'circle(',
      'blur(',
      '"',
      ' + ',
      '*',
    ];
    const text = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 })
      .map((all) => all.join('').trim() || '0');
    fc.assert(
      fc.property(text, (value) => {
        for (const { type, initial, name } of LONGHANDS) {
          const context = { ...DEFAULT_UNITS, colorScheme: 'light', inherited: initial, fromAttribute: false } as const;
          const parsed = type.parse(value, context);
          if (parsed === undefined) continue;
          const printed = type.format(parsed);
          const again = type.parse(printed, context);
          expect(again === undefined ? undefined : type.format(again), `${name}: ${value}`).toBe(printed);
        }
      }),
      { seed: 3, numRuns: 1500 },
    );
  });
});
