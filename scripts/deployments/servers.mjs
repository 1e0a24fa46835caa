// Deployments on Node, Bun and Deno.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:net';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { NEEDS_PACKAGES, QUIET, run } from './project.mjs';

/** A bundle does everything beside the installed package, and draws by itself with nothing beside it. */
function checkBundle(project, name, file) {
  project.compare(name, run(project.folder, process.execPath, file));
  const folder = project.elsewhere('bundle');
  cpSync(join(file, '..'), folder, { recursive: true });
  project.compare(`${name}, moved away`, run(folder, process.execPath, basename(file), '--alone'), NEEDS_PACKAGES);
}

export async function esbuild(project) {
  for (const [format, name] of Object.entries({ cjs: 'main.cjs', esm: 'main.mjs' })) {
    const outfile = project.path('out', format, name);
    const entryPoints = [project.path('programs/node.js')];
    const { warnings } = await project
      .require('esbuild')
      .build({ entryPoints, outfile, format, bundle: true, platform: 'node' });
    if (warnings.length > 0) throw new Error('esbuild has warned');
    checkBundle(project, `esbuild, ${format}`, outfile);
  }
}

export async function runWebpack(project, config) {
  const settings = {
    context: project.folder,
    mode: 'production',
    performance: false,
    optimization: { minimize: false },
  };
  const stats = await promisify(project.require('webpack'))({ ...settings, ...config });
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
}

export async function webpack(project) {
  const output = { path: project.path('out/webpack'), filename: '[name].cjs', clean: true };
  await runWebpack(project, { target: 'node', entry: './programs/node.js', output });
  checkBundle(project, 'webpack', join(output.path, 'main.cjs'));
}

export async function nft(project) {
  const { nodeFileTrace } = project.require('@vercel/nft');
  const { fileList } = await nodeFileTrace([project.path('programs/node.js')], { base: project.folder });
  const folder = project.elsewhere('trace');
  for (const file of fileList) cpSync(project.path(file), join(folder, file));
  project.compare('@vercel/nft', run(folder, process.execPath, 'programs/node.js'));
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function next(project) {
  run(project.folder, process.execPath, 'node_modules/next/dist/bin/next', 'build', 'next');
  const folder = project.elsewhere('standalone');
  cpSync(project.path('next/.next/standalone'), folder, { recursive: true, verbatimSymlinks: true });
  const port = await freePort();
  const env = { ...QUIET, HOSTNAME: '127.0.0.1', PORT: `${port}` };
  const server = spawn(process.execPath, ['next/server.js'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    await new Promise((ready, fail) => {
      server.stdout.on('data', (text) => /ready/i.test(text) && ready());
      server.on('exit', () => fail(new Error('The server of Next.js has stopped')));
    });
    project.compare('Next.js, standalone', await (await fetch(`http://127.0.0.1:${port}/draw`)).text());
  } finally {
    server.kill();
  }
}

export function bun(project) {
  project.compare('Bun', run(project.folder, project.binary('@oven', 'bun'), '--no-install', 'programs/node.js'));
}

export function deno(project) {
  const flags = ['--cached-only', '--no-lock', '--allow-read', '--allow-env', '--allow-sys', '--allow-ffi'];
  project.compare('Deno', run(project.folder, project.binary('@deno', 'deno'), 'run', ...flags, 'programs/node.js'));
}
