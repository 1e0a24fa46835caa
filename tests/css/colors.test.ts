import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatCssColor, parseColor } from '../../css/values/color.js';
import { parseAngle, parseNumber } from '../../css/values/numeric.js';
import { BLUE, CLEAR, draw, expectPixel, inkBounds, LIME, RED } from '../support/pictures.js';

const context = { colorScheme: 'light', currentColor: { r: 0, g: 0, b: 255, a: 1 } } as const;
const FULL = 'width="100" height="100"';

// The values are Chromium's.
test.each([
  ['rgb(from red calc(r/2) g 50% / calc(alpha/2))', [128, 0, 128, 0.5]],
  ['hsl(from #48c calc(h + 120) s calc(l - 10))', [174, 47, 111, 1]],
  ['oklch(from #48c l calc(c*2) h)', [0, 128, 255, 1]],
  ['lab(from #48c l b a)', [0, 150, 139, 1]],
  ['hwb(from #48c h b w)', [51, 119, 187, 1]],
  ['color(from #48c xyz y x z)', [94, 128, 204, 1]],
  ['rgb(from rgb(from red 300 0 0) calc(r/2) 0 0)', [150, 0, 0, 1]],
  ['rgb(from currentcolor b r g)', [255, 0, 0, 1]],
  ['alpha(from red / .5)', [255, 0, 0, 0.5]],
  ['rgb(calc(infinity) 0 calc(NaN))', [255, 0, 0, 1]],
  ['hsla(120deg, 50%, 50%, 25%)', [64, 191, 64, 0.25]],
  ['oklch(70% 50% 1turn)', [251, 92, 153, 1]],
  ['color-mix(red, blue)', [140, 83, 162, 1]],
  ['color-mix(in oklch longer hue, red, blue)', [0, 147, 0, 1]],
  ['color-mix(in hsl, white, blue)', [159, 159, 223, 1]],
  ['color-mix(in oklch, oklch(.5 .1 none), oklch(.7 .2 200))', [0, 153, 163, 1]],
  ['contrast-color(#777)', [0, 0, 0, 1]],
  ['contrast-color(#757575)', [255, 255, 255, 1]],
  ['ThreeDFace', [239, 239, 239, 1]],
  ['#f008', [255, 0, 0, 8 / 15]],
])('the colour %s', (text, [r, g, b, a]) => expect(parseColor(text, context)).toMatchObject({ r, g, b, a }));

test.each([
  'rgb(10%, 20, 30)',
  'rgb(from red h s l)',
  'rgb(1 2)',
  'color(hsl 1 2 3)',
  'srgb(1 1 1)',
  'rgb(1px 2 3)',
  'f00',
])('%s is no colour', (text) => expect(parseColor(text, context)).toBeUndefined());

test('whatever is read as a colour lies in range, and is read back from its computed text', () => {
  const name = fc.constantFrom('rgb', 'hsl', 'hwb', 'lab', 'oklch', 'color', 'color-mix', 'alpha');
  const start = fc.constantFrom('', '', 'from #48c ', 'from red srgb ', 'xyz ', 'in hwb, ');
  const item = fc.constantFrom('0', '.5', '300', '-9%', '40%', 'none', 'l', 'b', 'calc(1/0)', 'red,', 'blue', '/ .5');
  let read = 0;
  fc.assert(
    fc.property(name, start, fc.array(item, { minLength: 3, maxLength: 4 }), (call, first, items) => {
      const color = parseColor(`${call}(${first}${items.join(' ')})`, context);
      if (typeof color !== 'object') return;
      read++;
      const again = parseColor(formatCssColor(color), context) as typeof color;
      for (const channel of ['r', 'g', 'b'] as const) {
        expect(color[channel] >= 0 && color[channel] <= 255).toBe(true);
        if (!items.includes('calc(1/0)')) expect(Math.abs(again[channel] - color[channel])).toBeLessThanOrEqual(1);
      }
    }),
    { seed: 4, numRuns: 3000 },
  );
  expect(read).toBeGreaterThan(50);
});

test.each([
  ['round(up, 101, 50)', 150],
  ['calc(pow(2, 5) * cos(180deg) + sign(-3) * abs(-2))', -34],
  ['calc(mod(-1, 3) + rem(-1, 3) + hypot(3, 4) + log(8, 2))', 9],
  ['clamp(none, 7, 5)', 5],
  ['calc(1in / 48px)', 2],
])('%s is %d', (text, value) => expect(parseNumber(text)).toBeCloseTo(value));

test('an inverse function gives an angle', () => expect(parseAngle('atan2(1px, -1px)')).toBeCloseTo(135));

test.each([
  ['lime', [126, 129, 0, 255]],
  ['color(srgb 0 1 0)', [207, 169, 0, 255]],
])('a gradient from red to %s', async (color, middle) => {
  const stops = `<stop stop-color="red"/><stop offset="1" stop-color="${color}"/>`;
  expectPixel(
    await draw(`<linearGradient id="g">${stops}</linearGradient><rect ${FULL} fill="url(#g)"/>`),
    50,
    50,
    middle,
  );
});

test('keyframes blend a newer colour in Oklab', async () => {
  const sheet = '@keyframes k { to { fill: color(srgb 0 1 0) } } rect { fill: red; animation: k 2s linear }';
  expectPixel(await draw(`<style>${sheet}</style><rect ${FULL}/>`, { time: 1 }), 5, 5, [208, 168, 0, 255]);
});

describe('@property', () => {
  const register = (syntax: string, inherits: boolean, initial: string) =>
    `<style>@property --x { syntax: "&lt;${syntax}>"; inherits: ${inherits}; initial-value: ${initial} }</style>`;
  const box = (style = '') => `<rect ${FULL} style="fill: var(--x, none); ${style}"/>`;

  test.each([
    ['gives an initial value', true, box(), LIME],
    ['can inherit', true, `<g style="--x: blue">${box()}</g>`, BLUE],
    ['can not inherit', false, `<g style="--x: blue">${box()}</g>`, LIME],
    ['inherits on request', false, `<g style="--x: red">${box('--x: inherit')}</g>`, RED],
    ['unsets a value of another type', true, `<g style="--x: blue">${box('--x: 3px')}</g>`, BLUE],
  ])('%s', async (_, inherits, body, color) => {
    const picture = await draw(register('color', inherits, 'lime') + body);
    expectPixel(picture, 5, 5, color);
    expect(picture.warnings).toEqual([]);
  });

  test('computes a length where it is declared', async () => {
    const body = '<g style="font-size: 20px; --x: 2em"><rect height="9" style="font-size: 5px; width: var(--x)"/></g>';
    expect(inkBounds(await draw(register('length', true, '0px') + body))?.width).toBe(40);
  });

  test('lets keyframes blend a value', async () => {
    const animate = (to: string) => `<style>@keyframes k { to { --x: ${to} } } rect { animation: k 2s linear }</style>`;
    expectPixel(
      await draw(register('color', false, 'red') + animate('blue') + box(), { time: 1 }),
      5,
      5,
      [128, 0, 128, 255],
    );
    const bar = '<rect height="9" style="width: var(--x)"/>';
    expect(
      inkBounds(await draw(register('length-percentage', false, '10px') + animate('50%') + bar, { time: 1 }))?.width,
    ).toBe(30);
  });

  test('is skipped, with a warning, when its initial value does not fit', async () => {
    const picture = await draw(register('length', true, 'lime') + box());
    expectPixel(picture, 5, 5, CLEAR);
    expect(picture.warnings).toMatchObject([{ code: 'bad-css' }]);
  });
});
