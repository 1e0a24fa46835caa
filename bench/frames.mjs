import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import * as tulis from '../dist/index.js';
import { launchChromium } from './chromium.mjs';
import { geometricMean, picturesAgree, race, report } from './measure.mjs';
import { svgFilesIn } from './peers.mjs';

const [SIZE, FPS, COUNT] = [512, 30, 30];
const ICON_SETS = ['line-md', 'svg-spinners'];
const ICONS_A_SET = 6;

async function framesFromTulis(bytes) {
  let png;
  for await (const frame of tulis.frames(bytes, { width: SIZE, height: SIZE, fps: FPS, duration: COUNT / FPS }))
    png = await frame.encode('png');
  return png;
}

async function framesFromChromium(page, bytes) {
  await show(page, bytes);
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

function iconsOf(set) {
  const {
    icons,
    width = 24,
    height = 24,
  } = JSON.parse(readFileSync(`node_modules/@iconify-json/${set}/icons.json`, 'utf8'));
  const all = Object.values(icons);
  return Array.from({ length: ICONS_A_SET }, (_, index) => {
    const { body } = all[Math.floor((index * all.length) / ICONS_A_SET)];
    return {
      bytes: Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}">${body}</svg>`),
    };
  });
}

export async function frames({ animated }) {
  const browser = await launchChromium();
  if (!browser) return console.log('skip Frames as PNG: there is no chromium on PATH');
  const icons = animated ? animated.flatMap((folder) => svgFilesIn(folder, 4)) : ICON_SETS.flatMap(iconsOf);
  try {
    const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
    await page.route(/^https?:/, (route) => route.abort());
    const times = [];
    for (const { bytes } of icons) {
      if (
        !picturesAgree(await decode(await framesFromTulis(bytes)), await decode(await framesFromChromium(page, bytes)))
      )
        continue;
      times.push(
        await race(
          { tulis: () => framesFromTulis(bytes), chromium: () => framesFromChromium(page, bytes) },
          { rounds: 3, warmUps: 0 },
        ),
      );
    }
    const rate = (who) => (COUNT * 1000) / geometricMean(times.map((time) => time[who]));
    const detail = `${rate('tulis').toFixed(0)} and ${rate('chromium').toFixed(1)} frames a second; ${times.length} of ${icons.length} icons are drawn alike`;
    report('Frames as PNG at 512 px, rate over Chromium', rate('tulis') / rate('chromium'), { atLeast: 10 }, detail);
  } finally {
    await browser.close();
  }
}
