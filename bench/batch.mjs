// A folder of icons through the command, in processor time: all threads, start-up and the files' system calls included.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { median, milliseconds, report } from './measure.mjs';

const ICON_SET = 'node_modules/@mdi/svg/svg';
export const ICON_COUNT = 2000;

/** Icons taken evenly from the whole set. */
export function iconFiles() {
  const names = readdirSync(ICON_SET).sort();
  return Array.from({ length: ICON_COUNT }, (_, index) =>
    join(ICON_SET, names[Math.floor((index * names.length) / ICON_COUNT)]),
  );
}

export function copyIcons(folder) {
  mkdirSync(folder, { recursive: true });
  for (const file of iconFiles()) copyFileSync(file, join(folder, basename(file)));
  return folder;
}

const RESVG_LOOP = `const fs = require('node:fs');
  const { Resvg } = require(${JSON.stringify(resolve('node_modules/@resvg/resvg-js'))});
  const [from, to] = process.argv.slice(2);
  const options = { fitTo: { mode: 'width', value: 64 }, font: { loadSystemFonts: false } };
  fs.mkdirSync(to);
  for (const name of fs.readdirSync(from)) {
    const png = new Resvg(fs.readFileSync(from + '/' + name), options).render().asPng();
    fs.writeFileSync(to + '/' + name.replace(/svg$/, 'png'), png);
  }`;

const REPORT_USAGE = `if (require('node:worker_threads').isMainThread) process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  require('node:fs').writeFileSync(__dirname + '/usage', String((user + system) / 1000));
});`;

export function batch({ scratch }) {
  const icons = copyIcons(join(scratch, 'icons'));
  const [output, script, hook] = ['batch', 'resvg-loop.cjs', 'usage.cjs'].map((name) => join(scratch, name));
  writeFileSync(script, RESVG_LOOP);
  writeFileSync(hook, REPORT_USAGE);
  // Reading certificates would add the same start-up time to both.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const processorTime = (...words) => {
    rmSync(output, { recursive: true, force: true });
    execFileSync(process.execPath, ['--require', hook, ...words], { env });
    if (readdirSync(output).length !== ICON_COUNT) throw new Error(`${words[0]} did not write every icon`);
    return Number(readFileSync(join(scratch, 'usage'), 'utf8'));
  };
  const rounds = Array.from({ length: 5 }, () => ({
    tulis: processorTime('dist/cli.cjs', 'render', icons, '--out-dir', output, '--width', '64', '--quiet'),
    resvg: processorTime(script, icons, output),
  }));
  const [tulis, resvg] = ['tulis', 'resvg'].map((name) => median(rounds.map((round) => round[name])));
  const detail = `tulis ${milliseconds(tulis)}, resvg-js ${milliseconds(resvg)}`;
  report('2,000 icons to files, processor time over resvg-js', tulis / resvg, { atMost: 1.5 }, detail);
}
