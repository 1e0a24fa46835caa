import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { blocksOf } from './blocks.js';
import { unexportedTypes } from './declarations.js';

/** What an example may take from the prose around it. Everything else it must import or define. */
const GIVEN = `
  declare const svg: string;
  declare const view: import('tulis').SvgView;
`;

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'tulis-docs-'));
const installed = join(folder, 'node_modules/tulis');

function compile(...flags: string[]): string {
  const { stdout, stderr, status } = spawnSync(resolve('node_modules/.bin/tsc'), flags, {
    cwd: folder,
    encoding: 'utf8',
  });
  return status === 0 ? '' : stdout + stderr || 'The compiler failed';
}

// A project in which the package is installed, as far as types go.
beforeAll(() => {
  mkdirSync(installed, { recursive: true });
  writeFileSync(join(installed, 'package.json'), JSON.stringify(manifest));
  for (const name of readdirSync('node_modules').filter((name) => !name.startsWith('.'))) {
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name), 'junction');
  }
  expect(compile('-p', resolve('tsconfig.json'), '--noCheck', '--outDir', join(installed, 'dist/types'))).toBe('');
}, 180_000);

afterAll(() => rmSync(folder, { recursive: true }));

test('every example of the manual compiles under strict TypeScript', () => {
  const blocks = blocksOf('script');
  // Each keeps the lines that it has in its page.
  for (const { page, line, code } of blocks)
    writeFileSync(join(folder, `${page.replaceAll('/', '-')}.${line}.mts`), `${'\n'.repeat(line)}${code}export {};`);
  writeFileSync(join(folder, 'given.d.ts'), GIVEN);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    types: ['node'],
    skipLibCheck: true,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  expect(blocks.length).toBeGreaterThan(20);
  expect(compile('-p', '.')).toBe('');
}, 180_000);

test('each type that a public signature names is exported', () => {
  const entries = [...JSON.stringify(manifest.exports).matchAll(/"([^"]*\.d\.ts)"/g)].map(([, path]) =>
    join(installed, path),
  );
  expect(entries.length).toBeGreaterThan(3);
  expect(unexportedTypes(entries).map((origin) => origin.slice(installed.length))).toEqual([]);
});
