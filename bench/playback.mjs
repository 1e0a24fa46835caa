// Plays a document in real time under each kind of limit, and compares what happens with what was asked.
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '../dist/index.js';

const SECONDS = 4;

const dots = Array.from({ length: 60 }, (_, index) => {
  const turn = `<animateTransform attributeName="transform" type="rotate" values="0 256 256;360 256 256" dur="${2 + index / 10}s" repeatCount="indefinite"/>`;
  return `<circle cx="${260 + index * 4}" cy="256" r="12" fill="hsl(${index * 6} 70% 50%)">${turn}</circle>`;
});
const view = await open(`<svg xmlns="http://www.w3.org/2000/svg" width="512" height="512">${dots.join('')}</svg>`);
let frames = 0;
view.on('frame', () => frames++);
view.play();

async function measure() {
  await sleep(500);
  const [framesBefore, cpuBefore, started] = [frames, process.cpuUsage(), performance.now()];
  await sleep(SECONDS * 1000);
  const { user, system } = process.cpuUsage(cpuBefore);
  const elapsed = performance.now() - started;
  return { fps: ((frames - framesBefore) * 1000) / elapsed, cpu: (user + system) / 10 / elapsed };
}

const { context } = view;
const runs = [
  { limit: 'none', set: () => context.setAnimationLimitingNone() },
  { limit: '10 FPS', set: () => context.setAnimationLimitingFPS(10), holds: ({ fps }) => Math.abs(fps - 10) <= 1 },
  { limit: '25% CPU', set: () => context.setAnimationLimitingCPU(0.25), holds: ({ cpu }) => Math.abs(cpu - 25) <= 5 },
];
for (const { limit, set, holds } of runs) {
  set();
  const result = await measure();
  const verdict = holds ? (holds(result) ? 'held' : 'MISSED') : '';
  console.log(
    `${limit.padEnd(8)} ${result.fps.toFixed(1).padStart(6)} FPS ${result.cpu.toFixed(1).padStart(6)}% CPU  ${verdict}`,
  );
  if (verdict === 'MISSED') process.exitCode = 1;
}
view.dispose();
