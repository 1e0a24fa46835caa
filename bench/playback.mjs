// Plays a document in real time under each kind of limit, and compares what happens with what was asked.
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '../dist/index.js';
import { report } from './measure.mjs';

const SECONDS = 4;

const dots = Array.from({ length: 60 }, (_, index) => {
  const turn = `<animateTransform attributeName="transform" type="rotate" values="0 256 256;360 256 256" dur="${2 + index / 10}s" repeatCount="indefinite"/>`;
  return `<circle cx="${260 + index * 4}" cy="256" r="12" fill="hsl(${index * 6} 70% 50%)">${turn}</circle>`;
});

async function measure(view) {
  await sleep(500);
  let frames = 0;
  const stopCounting = view.on('frame', () => frames++);
  const [cpuBefore, started] = [process.cpuUsage(), performance.now()];
  await sleep(SECONDS * 1000);
  stopCounting();
  const { user, system } = process.cpuUsage(cpuBefore);
  const elapsed = performance.now() - started;
  return { fps: (frames * 1000) / elapsed, cpu: (user + system) / 10 / elapsed };
}

export async function playback() {
  const view = await open(`<svg xmlns="http://www.w3.org/2000/svg" width="512" height="512">${dots.join('')}</svg>`);
  const detail = ({ fps, cpu }) => `${fps.toFixed(1)} frames a second, ${cpu.toFixed(1)}% of a core`;
  view.play();
  view.context.setAnimationLimitingNone();
  const free = await measure(view);
  view.context.setAnimationLimitingFPS(10);
  const byRate = await measure(view);
  report(
    'Playback limited to 10 FPS, error in percent',
    Math.abs(byRate.fps - 10) * 10,
    { atMost: 10 },
    detail(byRate),
  );
  view.context.setAnimationLimitingCPU(0.25);
  const byShare = await measure(view);
  report(
    'Playback limited to 25% CPU, error in points',
    Math.abs(byShare.cpu - 25),
    { atMost: 5 },
    `${detail(byShare)}; with no limit ${detail(free)}`,
  );
  view.dispose();
}
