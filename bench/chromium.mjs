import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** Chromium with no GPU, or nothing where it is not installed. */
export function launchChromium(...flags) {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync);
  return (
    executablePath &&
    chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-background-networking', ...flags] })
  );
}
