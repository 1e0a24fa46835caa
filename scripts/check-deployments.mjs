// Installs the built package from a tarball, and has each bundler and runtime draw what plain Node does, byte for byte.
// Name some of them to check only those. `--keep FOLDER` works in that folder, and installs the tools there only once.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Project } from './deployments/project.mjs';
import { bun, deno, esbuild, next, nft, webpack } from './deployments/servers.mjs';
import { chromium, workerd } from './deployments/web.mjs';

const CHECKS = { esbuild, webpack, nft, next, chromium, workerd, bun, deno };

const { values, positionals } = parseArgs({ allowPositionals: true, options: { keep: { type: 'string' } } });
const names = positionals.length > 0 ? positionals : Object.keys(CHECKS);
const unknown = names.find((name) => !Object.hasOwn(CHECKS, name));
if (unknown) throw new Error(`There is no check "${unknown}"; they are ${Object.keys(CHECKS).join(', ')}`);

const scratch = values.keep ? resolve(values.keep) : mkdtempSync(join(tmpdir(), 'tulis-deployments-'));
try {
  mkdirSync(scratch, { recursive: true });
  const project = new Project(scratch);
  await project.install();
  for (const name of names) {
    try {
      await CHECKS[name](project);
    } catch (error) {
      console.error(`FAILED  ${name}:`, error.stdout || '', error);
      process.exitCode = 1;
    }
  }
} finally {
  if (!values.keep) rmSync(scratch, { recursive: true, force: true });
}
