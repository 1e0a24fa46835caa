import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { FONT_FILES } from '../svg-dom/fonts.js';

/** Otherwise Chromium on Linux rounds the advance of each glyph on a canvas. */
const UNHINTED =
  '<match target="font"><edit name="hinting"><bool>false</bool></edit><edit name="hintstyle"><const>hintnone</const></edit></match>';

/** Starts a Chromium that has only the tests' fonts, for one file of tests. Its window is as large as jsdom's. */
export function useChromium(): (html: string) => Promise<Page> {
  let folder: string;
  let browser: Browser;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'tulis-fonts-'));
    for (const file of FONT_FILES) copyFileSync(file, join(folder, basename(file)));
    writeFileSync(
      join(folder, 'fonts.conf'),
      `<fontconfig><dir>${folder}</dir><cachedir>${folder}</cachedir>${UNHINTED}</fontconfig>`,
    );
    browser = await launchChromium({ FONTCONFIG_FILE: join(folder, 'fonts.conf') });
  }, 60_000);
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true, force: true });
  });
  return async (html) => {
    const page = await browser.newPage({ viewport: { width: 1024, height: 768 } });
    await page.setContent(html);
    return page;
  };
}
