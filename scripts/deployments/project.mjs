import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { sampleFiles } from './files.mjs';

export const QUIET = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' };

export function run(cwd, command, ...parts) {
  return execFileSync(command, parts, { cwd, env: QUIET, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

/** A user's project, with the tools and the package's tarball installed, and room beside it that sees neither. */
export class Project {
  constructor(scratch) {
    this.scratch = scratch;
    this.folder = join(scratch, 'project');
    this.require = createRequire(this.path('package.json'));
  }

  path(...parts) {
    return join(this.folder, ...parts);
  }

  /** An empty folder from which no `node_modules` can be reached. */
  elsewhere(name) {
    const folder = join(this.scratch, name);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    return folder;
  }

  /** A runtime's program, from the package for this machine: install scripts are not run. */
  binary(scope, name) {
    const packages = readdirSync(this.path('node_modules', scope)).sort();
    const paths = packages.flatMap((one) =>
      ['bin', '.'].map((bin) => this.path('node_modules', scope, one, bin, name)),
    );
    return paths.find(existsSync);
  }

  async install() {
    for (const name of ['package.json', 'package-lock.json', 'programs', 'next']) {
      cpSync(join(import.meta.dirname, name), this.path(name), { recursive: true });
    }
    cpSync('examples/og-worker.js', this.path('programs/og-worker.js'));
    writeFileSync(this.path('programs/files.js'), `export default ${JSON.stringify(await sampleFiles())};`);
    const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
    if (!existsSync(this.path('node_modules'))) run(this.folder, 'npm', 'ci', ...flags);
    // A copy without its scripts, since packing runs `prepare` whatever it is told, and dist/ is built already.
    const copy = this.elsewhere('package');
    const manifest = this.require(join(process.cwd(), 'package.json'));
    for (const name of manifest.files) cpSync(name, join(copy, name), { recursive: true });
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    const tarball = join(copy, run(copy, 'npm', 'pack', '--silent').trim());
    rmSync(this.path('node_modules/tulis'), { recursive: true, force: true });
    run(this.folder, 'npm', 'install', '--no-save', ...flags, tarball);
    this.expected = JSON.parse(run(this.folder, process.execPath, 'programs/node.js'));
  }

  /** Fails unless a host drew what plain Node does, of all but the parts that it is not asked for. */
  compare(host, drawn, without = []) {
    const expected = Object.entries(this.expected).filter(([name]) => !without.includes(name));
    deepStrictEqual(typeof drawn === 'string' ? JSON.parse(drawn) : drawn, Object.fromEntries(expected));
    console.log(`ok  ${host}`);
  }
}

export const NODE_ONLY = ['view', 'pool'];
export const NEEDS_PACKAGES = [...NODE_ONLY, 'photo', 'encoded'];
