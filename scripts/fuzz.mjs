// Mutates SVG files and sends them through every entry point. It looks for a crash, for more time or memory than the
// limits promise, and for any error that is not a TulisError.
//   npm run fuzz -- [FOLDER...] [--seconds 60] [--seed 1] [--out fuzz-findings]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { asFile, ENTRIES } from './fuzz/entries.mjs';
import { mutator } from './fuzz/mutations.mjs';

const HEAP_MEGABYTES = 1024;
/** The process holds Node, jsdom and the case itself too, and the garbage of earlier cases. */
const MOST_MEGABYTES = 1400;
/** A worker that has grown this large is replaced, so that a case is not blamed for those before it. */
const REUSED_UP_TO_MEGABYTES = 600;
/** Of the processor, for a case of several steps, with the collector's threads. */
const MOST_SECONDS = 25;
/** By the clock, after which a case counts as hanging. */
const HANG_SECONDS = 90;

async function serve() {
  const tulis = await import('../dist/index.js');
  process.on('message', async ({ svg, time, entry }) => {
    const [file, started] = [asFile(svg), process.cpuUsage()];
    let fault = null;
    try {
      await ENTRIES[entry](tulis, file, { width: 200, height: 200, time, fonts: { system: false } });
    } catch (error) {
      if (!(error instanceof tulis.TulisError) || error.code === 'worker-failed')
        fault = String(error.stack).split('\n').slice(0, 2).join(' ');
    }
    const { user, system } = process.cpuUsage(started);
    const [seconds, megabytes] = [(user + system) / 1e6, process.resourceUsage().maxRSS / 1024];
    if (seconds > MOST_SECONDS || megabytes > MOST_MEGABYTES)
      fault ??= `${Math.round(seconds)} s, ${Math.round(megabytes)} MB`;
    process.send({ fault, megabytes });
  });
  process.send({});
}

function attempt(worker, job) {
  let timer;
  return new Promise((settle) => {
    // Counting seconds one by one leaves out those in which the run was suspended, and those of a busy machine count less.
    let waited = 0;
    timer = setInterval(() => {
      waited += Math.min(1, availableParallelism() / loadavg()[0]);
      if (waited > HANG_SECONDS) worker.kill('SIGKILL');
    }, 1000);
    worker.removeAllListeners('exit').once('message', settle);
    worker.once('exit', (code, signal) => {
      const what = waited > HANG_SECONDS ? 'A hang' : `A crash (${signal ?? code})`;
      settle({ fault: `${what} on ${job.svg.length} characters`, megabytes: Infinity });
    });
    worker.send(job);
  }).finally(() => clearInterval(timer));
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
  const next = mutator(Number(values.seed), corpus, Object.keys(ENTRIES));
  const faults = new Set();
  let worker;
  let count = 0;
  for (const end = Date.now() + values.seconds * 1000; Date.now() < end; count++) {
    if (!worker) {
      worker = fork(import.meta.filename, ['--serve'], { execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`] });
      await once(worker, 'message');
    }
    const job = next();
    const { fault, megabytes } = await attempt(worker, job);
    if (megabytes > REUSED_UP_TO_MEGABYTES) {
      worker.kill('SIGKILL');
      worker = undefined;
    }
    if (!fault || faults.has(fault)) continue;
    faults.add(fault);
    const path = join(values.out, `${values.seed}-${count}-${job.entry}-at-${job.time}s.svg`);
    mkdirSync(values.out, { recursive: true });
    writeFileSync(path, asFile(job.svg));
    console.log(`${path}: ${fault}`);
  }
  worker?.kill();
  console.log(`${count} cases, ${faults.size} kinds of fault`);
  process.exitCode = faults.size > 0 ? 1 : 0;
}

await (process.argv[2] === '--serve' ? serve() : drive());
