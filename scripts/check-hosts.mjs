// Runs the tests of the SVG DOM with what users have and the lock file does not: the oldest and the newest jsdom, Jest,
// and the newest mermaid. Give a folder to keep the packages in, and names to run only some hosts.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const [kept, ...chosen] = process.argv.slice(2);
const folder = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), 'tulis-hosts-'));
const installed = (path) => join(folder, 'node_modules', path);
const run = (command, parts, options) => execFileSync(command, parts, { stdio: 'inherit', ...options });

/** The newest jsdom needs a newer Node than Tulis does. */
const nodePackage = Number.parseInt(process.versions.node, 10) < 24 && `node-${process.platform}-${process.arch}`;
const newNode = nodePackage ? installed(`${nodePackage}/bin/node`) : process.execPath;

const PACKAGES = [
  'jsdom-oldest@npm:jsdom@20.0.0',
  'jsdom-newest@npm:jsdom@latest',
  'jest@latest',
  'jest-environment-jsdom@latest',
  'mermaid-newest@npm:mermaid@latest',
  ...(nodePackage ? [`${nodePackage}@24`] : []),
];

const vitest = (node, parts, env) =>
  run(node, ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1', ...parts], { env: { ...process.env, ...env } });
const DOM_TESTS = ['tests/svg-dom', '--exclude', '**/{examples,mermaid,vitest-environment}.test.ts'];

const HOSTS = {
  oldest: () => vitest(process.execPath, DOM_TESTS, { TEST_JSDOM: installed('jsdom-oldest') }),
  newest: () => vitest(newNode, DOM_TESTS, { TEST_JSDOM: installed('jsdom-newest') }),
  jest() {
    cpSync('tests/jest', join(folder, 'tests'), { recursive: true });
    rmSync(installed('tulis'), { force: true });
    symlinkSync(resolve('.'), installed('tulis'), 'junction');
    run(process.execPath, [installed('jest/bin/jest.js'), '--env', 'tulis/jest'], { cwd: folder });
  },
  mermaid: () =>
    vitest(process.execPath, ['--config', 'vitest.browser.config.ts', 'mermaid'], {
      TEST_MERMAID: installed('mermaid-newest/dist/mermaid.min.js'),
    }),
};

try {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run('npm', ['install', '--ignore-scripts', '--no-audit', '--no-save', '--loglevel=error', ...PACKAGES], {
    cwd: folder,
  });
  for (const name of chosen.length > 0 ? chosen : Object.keys(HOSTS)) HOSTS[name]();
} finally {
  if (!kept) rmSync(folder, { recursive: true, force: true });
}
