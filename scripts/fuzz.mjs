// Mutates SVG files and draws them, looking for a crash, a hang, or any error that is not a TulisError.
//   npm run fuzz -- [FOLDER...] [--seconds 60] [--seed 1] [--out fuzz-findings]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const HANG_MILLISECONDS = 10_000;
const NUMBERS = [
  '0',
  '-0',
  '-1',
  '1e-30',
  '1e-7',
  '0.001',
  '1e4',
  '1e9',
  '-1e9',
  '3e38',
  '1e400',
  '4294967296',
  '100%',
  'NaN',
  '',
];
const VALUES = [
  '',
  'none',
  'inherit',
  'auto',
  'url(#)',
  'var(--a)',
  'calc(1/0)',
  '__proto__',
  'constructor',
  'indefinite',
  '\u202e\u{1f600}\u0301',
];

function mutator(seed, corpus) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (list) => list[below(list.length)];
  const replaceOne = (text, pattern, replace) => {
    const match = pick([...text.matchAll(pattern)]);
    return match ? text.slice(0, match.index) + replace(match[0]) + text.slice(match.index + match[0].length) : text;
  };
  const pieceOf = (text, pattern) => pick(text.match(pattern) ?? ['']);
  const [ATTRIBUTE, ELEMENT] = [/ [\w:-]+="[^"]*"/g, /<[\w:]+[^<>]*\/>|<(\w+)[^<>]*>[^<]*<\/\1>/g];
  const mutations = [
    (text) => replaceOne(text, /(?<=["\s,(:])-?[\d.]+/g, () => pick(NUMBERS)),
    (text) => replaceOne(text, /(?<=["\s,(:])-?[\d.]+/g, () => pick(NUMBERS)),
    (text) => replaceOne(text, /(?<==")[^"]*/g, () => pick(VALUES)),
    (text) => replaceOne(text, /(?<==")[^"]+/g, (value) => value.slice(0, below(value.length))),
    (text) => replaceOne(text, /(?<=#)[\w-]+/g, () => pieceOf(text, /(?<= id=")[^"]+/g)),
    (text) => replaceOne(text, ATTRIBUTE, () => pieceOf(pick(corpus), ATTRIBUTE)),
    (text) => replaceOne(text, /(?<=[^?]>)/g, () => pieceOf(pick(corpus), ELEMENT)),
    (text) => replaceOne(text, ELEMENT, (element) => element.repeat(below(3))),
    (text) => replaceOne(text, /(?<=base64,[^"]{0,400})\w{4}/g, () => pick(['AAAA', '////', ''])),
  ];
  return () => ({
    svg: Array.from({ length: 1 + below(5) }).reduce((text) => pick(mutations)(text), pick(corpus)),
    time: pick([0, 0.7, 3600]),
  });
}

async function serve() {
  const { render, TulisError } = await import('../dist/index.js');
  process.on('message', async ({ svg, time }) => {
    const error = await render(svg, { width: 200, height: 200, time, fonts: { system: false } }).then(
      () => null,
      (thrown) => thrown,
    );
    process.send({
      fault: !error || error instanceof TulisError ? null : String(error.stack).split('\n').slice(0, 2).join(' '),
    });
  });
  process.send({});
}

async function drive() {
  const text = (fallback) => ({ type: 'string', default: fallback });
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { seconds: text('60'), seed: text('1'), out: text('fuzz-findings') },
  });
  const corpus = (positionals.length > 0 ? positionals : ['examples'])
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => path.endsWith('.svg'))
    .map((path) => readFileSync(path, 'utf8'))
    .filter((markup) => markup.length < 50_000);
  const next = mutator(Number(values.seed), corpus);
  const faults = new Set();
  let worker;
  let count = 0;
  for (const end = Date.now() + values.seconds * 1000; Date.now() < end; count++) {
    if (!worker?.connected) {
      worker = fork(import.meta.filename, ['--serve']);
      await once(worker, 'message');
    }
    const job = next();
    const timer = setTimeout(() => worker.kill('SIGKILL'), HANG_MILLISECONDS);
    const fault = await new Promise((settle) => {
      worker.removeAllListeners('exit').once('message', (reply) => settle(reply.fault));
      worker.once('exit', (code, signal) =>
        settle(`${signal === 'SIGKILL' ? 'A hang' : `A crash (${signal ?? code})`} in case ${count}`),
      );
      worker.send(job);
    });
    clearTimeout(timer);
    if (!fault || faults.has(fault)) continue;
    faults.add(fault);
    const path = join(values.out, `${values.seed}-${count}-at-${job.time}s.svg`);
    mkdirSync(values.out, { recursive: true });
    writeFileSync(path, job.svg);
    console.log(`${path}: ${fault}`);
  }
  worker?.kill();
  console.log(`${count} cases, ${faults.size} kinds of fault`);
  process.exitCode = faults.size > 0 ? 1 : 0;
}

await (process.argv[2] === '--serve' ? serve() : drive());
