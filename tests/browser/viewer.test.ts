import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { BLUE, folderWith, LIME, RED, svg } from '../support/pictures.js';
import { startViewer } from '../support/viewer.js';

const PATIENTLY = { timeout: 15_000 };

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

async function show(file: string, ...flags: string[]) {
  const page = await browser.newPage({ viewport: { width: 800, height: 500 }, deviceScaleFactor: 1.5 });
  onTestFinished(() => page.close());
  await page.goto((await startViewer(file, ...flags)).href);
  await page.locator('#paper').waitFor();
  return page;
}

const showMarkup = (markup: string) => show(join(folderWith({ 'a.svg': markup }), 'a.svg'));

/** Where a point of a document of that width is in the page. */
async function placeOf(page: Page, width: number, x: number, y: number): Promise<[number, number]> {
  const paper = (await page.locator('#paper').boundingBox())!;
  return [paper.x + (x * paper.width) / width, paper.y + (y * paper.width) / width];
}

async function colorAt(page: Page, width: number, x: number, y: number) {
  return page.locator('#picture').evaluate(
    (canvas: HTMLCanvasElement, [left, top]) => {
      const box = canvas.getBoundingClientRect();
      const ratio = canvas.width / box.width;
      return [...canvas.getContext('2d')!.getImageData((left - box.x) * ratio, (top - box.y) * ratio, 1, 1).data];
    },
    await placeOf(page, width, x, y),
  );
}

test('dragging a slider of the colour picker changes the colour, and so do keys', async () => {
  const page = await show('examples/colour-picker.svg', '--scripts');
  const swatch = () => colorAt(page, 520, 100, 100);
  await expect.poll(swatch, PATIENTLY).toEqual([232, 93, 117, 255]);
  await page.click('#zoom-out');
  await expect.poll(() => page.textContent('#zoom'), PATIENTLY).toBe('106%');
  await page.mouse.move(...(await placeOf(page, 520, 222 + 93, 128)));
  await page.mouse.down();
  // The drag goes on below the slider, and off the document.
  await page.mouse.move(...(await placeOf(page, 520, 222 + 200, 260)), { steps: 5 });
  await page.mouse.up();
  await expect.poll(swatch, PATIENTLY).toEqual([232, 200, 117, 255]);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Home');
  await expect.poll(swatch, PATIENTLY).toEqual([232, 200, 0, 255]);
});

test('the scrubber seeks, and play goes on from there', async () => {
  const steps =
    '<set attributeName="fill" to="lime" begin="100s" dur="100s"/><set attributeName="fill" to="blue" begin="200s" dur="100s"/>';
  const page = await showMarkup(svg(`<rect width="100" height="100" fill="red">${steps}</rect>`));
  const color = () => colorAt(page, 100, 50, 50);
  await expect.poll(color, PATIENTLY).toEqual(RED);
  await page.locator('#scrubber').fill('199.8');
  await expect.poll(color, PATIENTLY).toEqual(LIME);
  await page.selectOption('#limit', 'cpu 0.25');
  await page.getByRole('button', { name: 'Play' }).click();
  await expect.poll(color, PATIENTLY).toEqual(BLUE);
  expect(await page.isVisible('#problems')).toBe(false);
});

test("a document's text is shown as text", async () => {
  const text = '<img src=x>';
  const escaped = text.replace('<', '&lt;');
  const page = await showMarkup(
    svg(
      `<a href="javascript:${escaped}"><title>${escaped}</title><rect width="100" height="100" rx="${escaped}"/></a>`,
    ),
  );
  await page.click('#problems-toggle');
  expect(await page.textContent('#problems')).toContain(text);
  await page.mouse.click(...(await placeOf(page, 100, 50, 80)));
  await expect.poll(() => page.textContent('#toast'), PATIENTLY).toBe(`Link: javascript:${text}`);
  expect(await page.getAttribute('#picture', 'title')).toBe(text);
  expect(await page.locator('img, a').count()).toBe(0);
});
