import { createRequire } from 'node:module';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { type Bitmap, render } from '../../index.js';
import { FONTS } from '../svg-dom/fonts.js';
import { dashboard } from './dashboard.js';
import { useChromium } from './oracle.js';

const openPage = useChromium();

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
