// Fails when memory grows over a long run. Each run has a process of its own.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { open, render } from '../dist/index.js';

const MEGABYTE = 2 ** 20;
/** Allocators keep some of what is freed, so the process gets more room than the heap. */
const ALLOWED_GROWTH = { heap: 4 * MEGABYTE, process: 96 * MEGABYTE };
const options = { fonts: { system: false } };

/** No two are alike, so that a cache without a bound would show. */
const drawing = (step) => `<svg xmlns="http://www.w3.org/2000/svg" width="160" height="120">
  <style>.a${step} { stroke: navy }</style>
  <linearGradient id="g"><stop stop-color="#${step % 1000}0"/><stop offset="1"/></linearGradient>
  <pattern id="p" width=".2" height=".2"><circle r="${5 + (step % 9)}"/></pattern>
  <filter id="f"><feGaussianBlur stdDeviation="1"/></filter>
  <g opacity=".8"><rect width="${40 + (step % 90)}" height="50" fill="url(#g)" class="a${step}"/></g>
  <circle id="dot" cx="30" cy="90" r="8" fill="url(#p)" filter="url(#f)"/>
  <text x="60" y="90">${step}</text>
</svg>`;

const RUNS = {
  renders: { count: 10_000, start: async () => (step) => render(drawing(step), options) },
  views: { count: 1000, start: async () => async (step) => (await open(drawing(step), options)).dispose() },
  updates: {
    count: 100_000,
    async start() {
      const view = await open(drawing(0), options);
      const [dot, text] = [view.document.getElementById('dot'), view.document.querySelector('text')];
      return (step) => {
        if (step % 50 === 0) dot.setAttribute('cx', String(10 + step / 5000));
        if (step % 10 === 0) text.replaceChildren(String(step));
        text.setAttribute('style', `fill:#${step.toString(16).padStart(6, '0')}`);
        return view.update();
      };
    },
  },
};

async function settledMemory() {
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc();
    await sleep(20);
  }
  const { heapUsed, rss } = process.memoryUsage();
  return { heap: heapUsed, process: rss };
}

async function soak(name) {
  const { count, start } = RUNS[name];
  const work = await start();
  const samples = [];
  for (let step = 1; step <= count; step++) {
    await work(step);
    if (step % (count / 10) === 0) samples.push(await settledMemory());
  }
  // The first fifth fills the bounded caches. An allocator gives pages back when it likes, so the lows are compared.
  const lowest = (some) =>
    Object.fromEntries(
      Object.keys(ALLOWED_GROWTH).map((part) => [part, Math.min(...some.map((sample) => sample[part]))]),
    );
  const [before, after] = [lowest(samples.slice(2, 5)), lowest(samples.slice(7))];
  for (const [part, allowed] of Object.entries(ALLOWED_GROWTH)) {
    const growth = after[part] - before[part];
    console.log(
      `${count} ${name}: the ${part} grew by ${(growth / MEGABYTE).toFixed(1)} MB to ${Math.round(after[part] / MEGABYTE)} MB`,
    );
    if (growth > allowed) process.exitCode = 1;
  }
}

if (process.argv[2]) await soak(process.argv[2]);
else
  for (const name of Object.keys(RUNS))
    execFileSync(process.execPath, ['--expose-gc', import.meta.filename, name], { stdio: 'inherit' });
