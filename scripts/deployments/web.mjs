// Deployments in Chromium and workerd.
import { equal } from 'node:assert';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { chromium as playwright } from 'playwright-core';
import { digest } from './programs/draw.js';
import { NEEDS_PACKAGES, NODE_ONLY } from './project.mjs';
import { runWebpack } from './servers.mjs';

/** Less than the module of @resvg/resvg-wasm 2.6.2, which has no font. */
const MOST_GZIPPED_BYTES = 900_000;

function bundle(project, program, options) {
  const entryPoints = { main: project.path('programs', program) };
  return project.require('esbuild').build({ entryPoints, bundle: true, platform: 'browser', ...options });
}

/** Serves a page and the scripts in a folder. Gives what `read` makes of the page, and the files that it asked for. */
async function visit(browser, folder, html, read) {
  const files = [];
  const server = createServer(({ url }, response) => {
    const isScript = url.endsWith('.js');
    if (isScript) files.push(join(folder, basename(url)));
    response.setHeader('content-type', `text/${isScript ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(isScript ? readFileSync(files.at(-1)) : html);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const page = await browser.newPage();
  try {
    page.on('pageerror', (error) => console.error(error));
    await page.goto(`http://127.0.0.1:${server.address().port}/`, { timeout: 0 });
    return { result: await page.evaluate(read), files };
  } finally {
    await page.close();
    server.close();
  }
}

export async function chromium(project) {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  const browser = await playwright.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-background-networking'],
  });
  const inPage = (folder, type) =>
    visit(browser, folder, `<body><script type="${type}" src="main.js"></script>`, () => globalThis.drawn);
  const inWorker = () =>
    new Promise((resolve, reject) => {
      const worker = new Worker('main.js', { type: 'module' });
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
    });
  try {
    const [plain, split, packed, download] = ['plain', 'split', 'packed', 'download'].map((name) =>
      project.elsewhere(name),
    );
    await bundle(project, 'browser.js', { outdir: plain });
    project.compare('Chromium, a page, plain esbuild', (await inPage(plain, '')).result, NODE_ONLY);

    // With conditions of its own, esbuild drops `module`, and is led to the web's build by the `browser` field.
    const splitting = { splitting: true, format: 'esm', minify: true };
    await bundle(project, 'browser.js', { outdir: split, ...splitting, conditions: ['production'] });
    project.compare(
      'Chromium, a worker, split by esbuild',
      (await visit(browser, split, '', inWorker)).result,
      NODE_ONLY,
    );

    await runWebpack(project, { target: 'web', entry: './programs/browser.js', output: { path: packed } });
    project.compare('Chromium, a page, webpack', (await inPage(packed, '')).result, NODE_ONLY);

    await bundle(project, 'download.js', { outdir: download, ...splitting });
    const { result, files } = await inPage(download, 'module');
    const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0);
    const report = `shapes and text download ${bytes} bytes gzipped, in ${files.length} files`;
    if (!(result > 0 && bytes <= MOST_GZIPPED_BYTES)) throw new Error(`Over ${MOST_GZIPPED_BYTES}: ${report}`);
    console.log(`ok  ${report}`);
  } finally {
    await browser.close();
  }
}

export async function workerd(project) {
  const folder = project.elsewhere('workerd');
  const modules = ['(name = "main.js", esModule = embed "main.js")'];
  // Wrangler's default rules. Wrangler itself needs a newer Node than the oldest that Tulis runs on.
  const rules = {
    name: 'rules',
    setup({ onResolve }) {
      onResolve({ filter: /\.(wasm|bin)$/ }, ({ path, resolveDir }) => {
        const name = basename(path);
        cpSync(join(resolveDir, path), join(folder, name));
        modules.push(`(name = "${name}", ${name.endsWith('.wasm') ? 'wasm' : 'data'} = embed "${name}")`);
        return { path: `./${name}`, external: true };
      });
    },
  };
  const conditions = ['workerd', 'worker', 'browser'];
  await bundle(project, 'workerd.js', { outdir: folder, format: 'esm', conditions, plugins: [rules] });

  const { default: example } = await import(pathToFileURL(project.path('programs/og-worker.js')));
  const response = await example.fetch(new Request('https://example.test/?title=Fish+%26+<chips>'));
  const expectedCard = await digest(await response.arrayBuffer());
  // The first has no WeakRef.
  for (const date of ['2024-01-01', '2026-01-01']) {
    writeFileSync(
      join(folder, 'test.capnp'),
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "main", worker = (modules = [${[...new Set(modules)]}], compatibilityDate = "${date}")),
      ]);`,
    );
    const options = { cwd: folder, env: {}, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(
      project.binary('@cloudflare', 'workerd'),
      ['test', 'test.capnp'],
      options,
    );
    if (status !== 0) throw new Error(stdout + stderr);
    const { card, ...drawn } = JSON.parse(/drawn: (\{.*\})/.exec(stdout + stderr)[1]);
    equal(card, expectedCard);
    project.compare(`workerd, as of ${date}`, drawn, NEEDS_PACKAGES);
  }
}
