// The rows that need a process of their own for each measurement.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, milliseconds, race, report } from './measure.mjs';
import { chart, ICON } from './scenes.mjs';

// Reading extra certificates delays every Node process alike, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const node = (...parts) => execFileSync(process.execPath, parts, { encoding: 'utf8', env });

export async function cold({ scratch }) {
  const [input, output, script] = ['icon.svg', 'icon.png', 'resvg.cjs'].map((name) => join(scratch, name));
  writeFileSync(input, ICON);
  writeFileSync(
    script,
    `const fs = require('node:fs');
    const { Resvg } = require(${JSON.stringify(join(process.cwd(), 'node_modules/@resvg/resvg-js'))});
    const image = new Resvg(fs.readFileSync(process.argv[2]), { font: { loadSystemFonts: false } }).render();
    fs.writeFileSync(process.argv[3], image.asPng());`,
  );
  const time = await race(
    { tulis: () => node('dist/cli.cjs', 'render', input, '-o', output), resvg: () => node(script, input, output) },
    { rounds: 21 },
  );
  const detail = `tulis ${milliseconds(time.tulis)}, resvg-js ${milliseconds(time.resvg)}`;
  report('The command from a cold start, time over resvg-js', time.tulis / time.resvg, { atMost: 1.6 }, detail);
}

const ONE_RENDER = `
  import { readFileSync } from 'node:fs';
  import { render } from './dist/index.js';
  const bytes = readFileSync(process.argv[1]);
  await render(readFileSync(process.argv[2]));
  const [before, start] = [process.memoryUsage.rss(), performance.now()];
  await render(bytes);
  const time = performance.now() - start;
  // On Linux, maxRSS starts from the parent's size, which is the benchmark's own.
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  const peak = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024;
  console.log(JSON.stringify({ time, memory: peak - before }));`;

export function scaling({ scratch }) {
  const fileOf = (marks) => {
    const path = join(scratch, `${marks}.svg`);
    writeFileSync(path, chart(marks));
    return path;
  };
  const warmUp = fileOf(100);
  const [small, large] = [10_000, 100_000].map(fileOf).map((path) => {
    const runs = [1, 2, 3].map(() => JSON.parse(node('--input-type=module', '--eval', ONE_RENDER, path, warmUp)));
    return { time: median(runs.map(({ time }) => time)), memory: median(runs.map(({ memory }) => memory)) };
  });
  const megabytes = ({ memory }) => `${Math.round(memory / 2 ** 20)} MB`;
  report(
    'Ten times the marks, time',
    large.time / small.time,
    { atMost: 12 },
    `${milliseconds(large.time)} and ${milliseconds(small.time)}`,
  );
  report(
    '  added peak memory',
    large.memory / small.memory,
    { atMost: 12 },
    `${megabytes(large)} and ${megabytes(small)}`,
  );
}
