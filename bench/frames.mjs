import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import * as tulis from '../dist/index.js';
import { geometricMean, picturesAgree, race, report } from './measure.mjs';
import { svgFilesIn } from './peers.mjs';
import { SPINNER } from './scenes.mjs';

const [SIZE, FPS, COUNT] = [512, 20, 20];

async function framesFromTulis(bytes) {
  let png;
  for await (const frame of tulis.frames(bytes, { width: SIZE, height: SIZE, fps: FPS, duration: COUNT / FPS }))
    png = await frame.encode('png');
  return png;
}

async function framesFromChromium(page) {
  let png;
  for (let frame = 0; frame < COUNT; frame++) {
    await page.evaluate((seconds) => {
      document.documentElement.setCurrentTime(seconds);
      for (const animation of globalThis.animations) animation.currentTime = seconds * 1000;
    }, frame / FPS);
    png = await page.screenshot({ omitBackground: true });
  }
  return png;
}

async function show(page, bytes) {
  await page.goto(`data:image/svg+xml;base64,${bytes.toString('base64')}`);
  await page.evaluate(() => {
    const root = document.documentElement;
    Object.assign(root.style, { width: '100vw', height: '100vh' });
    root.pauseAnimations();
    globalThis.animations = document.getAnimations();
    for (const animation of globalThis.animations) animation.pause();
  });
}

const decode = async (png) => ({ width: SIZE, height: SIZE, pixels: await sharp(png).ensureAlpha().raw().toBuffer() });

export async function frames({ animated }) {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, 'chromium'))
      .find(existsSync);
  if (!executablePath) return console.log('skip Frames as PNG: there is no chromium on PATH');
  const icons = animated ? animated.flatMap((folder) => svgFilesIn(folder, 4)) : [{ bytes: Buffer.from(SPINNER) }];
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-background-networking'] });
  try {
    const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
    await page.route(/^https?:/, (route) => route.abort());
    const times = [];
    for (const { bytes } of icons) {
      await show(page, bytes);
      if (!picturesAgree(await decode(await framesFromTulis(bytes)), await decode(await framesFromChromium(page))))
        continue;
      times.push(
        await race(
          { tulis: () => framesFromTulis(bytes), chromium: () => framesFromChromium(page) },
          { rounds: 3, warmUps: 0 },
        ),
      );
    }
    const rate = (who) => (COUNT * 1000) / geometricMean(times.map((time) => time[who]));
    const detail = `${rate('tulis').toFixed(0)} and ${rate('chromium').toFixed(1)} frames a second; ${times.length} of ${icons.length} icons are drawn alike`;
    report('Frames as PNG at 512 px, rate over Chromium', rate('tulis') / rate('chromium'), { atLeast: 8 }, detail);
  } finally {
    await browser.close();
  }
}
