// Tulis is timed from the edit to finished pixels. Chromium has no frame limit, and is timed by its own
// requestAnimationFrame loop, so it is never charged for handing the pixels over.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { open } from '../dist/index.js';
import { launchChromium } from './chromium.mjs';
import { liveScenes } from './live-scenes.mjs';
import { geometricMean, milliseconds, report } from './measure.mjs';
import { tulisFonts } from './peers.mjs';

const [WARM_UP, FRAMES] = [20, 60];

async function inTulis(svg, step, fonts) {
  const view = await open(svg, { fonts: tulisFonts(fonts) });
  let start;
  for (let frame = 0; frame < WARM_UP + FRAMES; frame++) {
    if (frame === WARM_UP) start = performance.now();
    step(view.document, frame, view);
    if ((await view.update()).dirty.length === 0 && frame >= WARM_UP) throw new Error('A frame painted nothing');
  }
  const elapsed = performance.now() - start;
  view.dispose();
  return elapsed / FRAMES;
}

async function inChromium(file, step) {
  const browser = await launchChromium('--disable-frame-rate-limit', '--run-all-compositor-stages-before-draw');
  if (!browser) return undefined;
  try {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    await page.goto(pathToFileURL(file).href);
    return await page.evaluate(`(async () => {
      const animations = document.getAnimations();
      document.documentElement.pauseAnimations();
      for (const animation of animations) animation.pause();
      const seek = (seconds) => {
        document.documentElement.setCurrentTime(seconds);
        for (const animation of animations) animation.currentTime = seconds * 1000;
      };
      let start;
      for (let frame = 0; frame < ${WARM_UP + FRAMES}; frame++) {
        if (frame === ${WARM_UP}) start = performance.now();
        (${step})(document, frame, { seek });
        await new Promise(requestAnimationFrame);
      }
      return (performance.now() - start) / ${FRAMES};
    })()`);
  } finally {
    await browser.close();
  }
}

export async function workloads({ fonts, scratch }) {
  const ratios = [];
  for (const [name, { svg: markup, step }] of Object.entries(liveScenes())) {
    const svg = markup.replace('<svg ', `<svg font-family="${fonts.family}" `);
    const file = join(scratch, 'workload.svg');
    writeFileSync(file, svg);
    const [ours, theirs] = [await inTulis(svg, step, fonts), await inChromium(file, step)];
    if (!theirs) return console.log('skip Live workloads: there is no chromium on PATH');
    ratios.push(theirs / ours);
    const atLeast = name.includes('force graph') ? 0.8 : 1.2;
    report(`  ${name}`, theirs / ours, { atLeast }, `tulis ${milliseconds(ours)}, Chromium ${milliseconds(theirs)}`);
  }
  report('Live workloads, frame rate over Chromium', geometricMean(ratios), { atLeast: 3 }, 'geometric mean');
}
