import { join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { folderWith } from '../support/pictures.js';
import { startViewer } from '../support/viewer.js';

let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

export const soon = <T>(read: () => T) => expect.poll(read, { timeout: 20_000 });

export async function show(file: string, flags: string[] = [], screen: BrowserContextOptions = {}) {
  const page = await browser.newPage({ viewport: { width: 800, height: 500 }, deviceScaleFactor: 1.5, ...screen });
  onTestFinished(() => page.close());
  const viewer = await startViewer(file, ...flags);
  await page.goto(viewer.href);
  await page.locator('#paper:visible, #problems:visible').first().waitFor();
  return Object.assign(page, { file, viewer });
}

export const showMarkup = (markup: string, flags?: string[], screen?: BrowserContextOptions) =>
  show(join(folderWith({ 'a.svg': markup }), 'a.svg'), flags, screen);

export const paperOf = async (page: Page) => (await page.locator('#paper').boundingBox())!;

/** Where a point of a document of that width is in the page. */
export async function placeOf(page: Page, width: number, x: number, y: number): Promise<[number, number]> {
  const paper = await paperOf(page);
  return [paper.x + (x * paper.width) / width, paper.y + (y * paper.width) / width];
}

export async function colorAt(page: Page, width: number, x: number, y: number) {
  return page.locator('#picture').evaluate(
    (canvas: HTMLCanvasElement, [left, top]) => {
      const box = canvas.getBoundingClientRect();
      const ratio = canvas.width / box.width;
      return [...canvas.getContext('2d')!.getImageData((left - box.x) * ratio, (top - box.y) * ratio, 1, 1).data];
    },
    await placeOf(page, width, x, y),
  );
}

export const zoomOf = (page: Page) => soon(() => page.textContent('#zoom'));

export async function showActualSize(page: Page) {
  await page.click('#zoom');
  await zoomOf(page).toBe('100%');
}
