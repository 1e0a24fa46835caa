// Fails when memory grows over a long run. Each run has a process of its own.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { open, render } from '../dist/index.js';

const MEGABYTE = 2 ** 20;
/** Allocators keep some of what is freed, so the process gets more room than the heap. */
const ALLOWED_GROWTH = { heap: 4 * MEGABYTE, buffers: 8 * MEGABYTE, process: 96 * MEGABYTE };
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

const FONT = readFileSync(new URL(import.meta.resolve('@fontsource/arimo/files/arimo-latin-400-normal.woff2')));
const photo = async (step, side) =>
  (await render(drawing(step), { ...options, width: side, height: side })).encode('png');
const base64 = (bytes) => Buffer.from(bytes).toString('base64');

/**
 * A large file, in which all that a process might remember is new, and long enough to be kept as a slice of the file:
 * labels, families, languages, features, colours, paths, a font and an image.
 */
async function upload(step) {
  const own = `number-${step}-of-the-soak`;
  return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="160" height="120" xml:lang="en-x-${own}">
  <style>@font-face { font-family: "${own}"; src: url(data:;base64,${base64(FONT)}) }
    .${own} { offset-path: path("M0 0 L100 ${step} L50 50"); fill: rgb(${step % 256}, ${step >> 8}, 100) }</style>
  <text y="20" font-family="${own}">A label for ${own}</text>
  <text y="40" font-family="not-${own}, serif" style="font-feature-settings: 'ss01' ${step}">${own.replaceAll('-', '')}</text>
  <text y="60" style="font-variation-settings: 'wght' ${step}.0000001">\u05d0 ${own}</text>
  <path class="${own}" d="M0 0 L${step} 10 L10 10 L5 5"/>
  <image y="60" width="60" height="60" href="data:;base64,${base64(await photo(step, 200))}"/>
  <foreignObject x="60" y="60" width="100" height="60"><p xmlns="http://www.w3.org/1999/xhtml">${own}</p></foreignObject>
  <!--${' '.repeat(2 * MEGABYTE)}--></svg>`);
}

const RUNS = {
  uploads: { count: 300, start: async () => async (step) => render(await upload(step), options) },
  'opened uploads': {
    count: 100,
    start: async () => async (step) => (await open(await upload(step), options)).dispose(),
  },
  images: {
    count: 400,
    async start() {
      const resources = { load: (url) => photo(Number(url.pathname), 700) };
      const markup =
        '<svg xmlns="http://www.w3.org/2000/svg" width="700" height="700"><image width="700" height="700"/></svg>';
      const view = await open(markup, { ...options, resources });
      return async (step) => {
        const href = step % 2 ? `photo:${step}` : `data:;base64,${base64(await photo(step, 700))}`;
        view.document.querySelector('image').setAttribute('href', href);
        await view.update();
      };
    },
  },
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
  const { heapUsed, external, rss } = process.memoryUsage();
  return { heap: heapUsed, buffers: external, process: rss };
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
