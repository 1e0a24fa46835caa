import { createRequire } from 'node:module';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { type Bitmap, render } from '../../index.js';
import { FONTS } from '../svg-dom/fonts.js';
import { page as pageInJsdom } from '../svg-dom/page.js';
import { dashboard } from './dashboard.js';
import { generateLayout } from './generated-layouts.js';
import { useChromium } from './oracle.js';

const openPage = useChromium();
const SEEDS = 100;

/** Runs in both windows. */
function measure(html: string, { body }: Document = document) {
  body.innerHTML = html;
  return [...body.querySelectorAll('.m')].flatMap((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x, y, width, height];
  });
}

test.for([
  ['block', 97],
  ['flex', 95],
  ['grid', 95],
  ['table', 85],
] as const)(
  'generated %s layouts: at least %i of 100 have every box within a pixel of Chromium',
  async ([kind, least]) => {
    const browser = await openPage('<!doctype html><body>');
    const { document } = pageInJsdom('<!doctype html><body>', { fonts: FONTS });
    const different: number[] = [];
    for (let seed = 0; seed < SEEDS; seed++) {
      const html = generateLayout(kind, seed);
      const [ours, theirs] = [measure(html, document), await browser.evaluate(measure, html)];
      if (!theirs.every((value, index) => Math.abs(value - ours[index]) <= 1)) different.push(seed);
    }
    expect(SEEDS - different.length, `seeds ${different}`).toBeGreaterThanOrEqual(least);
  },
);

/** The share of pixels that are far from all those within one pixel of them in the other picture. */
function shareOfStrays(a: Bitmap, b: Bitmap): number {
  const { width, height } = a;
  const near = [-1, 0, 1].flatMap((dy) => [-1, 0, 1].map((dx) => 4 * (dy * width + dx)));
  const isStray = (own: Bitmap, other: Bitmap, at: number) =>
    near.every((step) => other.pixels[at + step] > own.pixels[at] + 32) ||
    near.every((step) => other.pixels[at + step] < own.pixels[at] - 32);
  let count = 0;
  for (let at = 0; at < a.pixels.length; at += 4)
    count += Number([0, 1, 2].some((channel) => isStray(a, b, at + channel) || isStray(b, a, at + channel)));
  return count / (width * height);
}

test('a capture by html-to-image looks as it does in Chromium, and gives no warning', async () => {
  const browser = await openPage(dashboard('Arimo'));
  await browser.addScriptTag({ path: createRequire(import.meta.url).resolve('html-to-image/dist/html-to-image.js') });
  const url = await browser.evaluate<string>('htmlToImage.toSvg(app)');
  const ours = await render(decodeURIComponent(url.slice(url.indexOf(',') + 1)), { fonts: FONTS });
  await browser.setContent('<!doctype html><img style="position: absolute; left: 0; top: 0">');
  await browser.evaluate((source) => Object.assign(document.images[0], { src: source }).decode(), url);
  const shot = await sharp(await browser.locator('img').screenshot())
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  expect([ours.width, ours.height]).toEqual([shot.info.width, shot.info.height]);
  expect(shareOfStrays(ours, { ...ours, pixels: new Uint8ClampedArray(shot.data) })).toBeLessThan(0.002);
  expect(ours.warnings).toEqual([]);
});
