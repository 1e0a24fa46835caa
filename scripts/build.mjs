// Bundles the entry points. Pure JavaScript dependencies go inside, since one file loads several times faster than many.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { build } from 'esbuild';
import { ASSET_PACKAGES, ASSETS_BESIDE } from './build-assets.mjs';
import { licencesOf } from './licences.mjs';

const entries = {
  index: 'index.ts',
  worker: 'agent/pool/worker.ts',
  main: 'cli/main.ts',
  jsdom: 'agent/jsdom.ts',
  queue: 'queue.ts',
  jest: 'agent/jest.ts',
  mermaid: 'agent/mermaid.ts',
  slider: 'extensions/slider/index.ts',
};

/** What the command draws while its compiled code is recorded: the features that most files have. */
const WARM_UP = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="24" height="24">
  <style>.a { fill: url(#b) }</style><linearGradient id="b"><stop stop-color="#f80"/><stop offset="1"/></linearGradient>
  <g transform="rotate(5)" opacity=".9" style="stroke: currentColor" stroke-width="2" stroke-linecap="round">
  <circle class="a" r="9"/><rect width="5" height="5" rx="1"/><path fill="none" d="M1 1h4c1 2 3 4 5 6a3 3 0 011 5z"/></g>
</svg>`;

/** Makes a module load at the first call of the one function or class that `importer` takes from it. */
function loadOnFirstCall(specifier, importer, name) {
  return {
    name: `lazy-${name}`,
    setup({ onResolve, onLoad }) {
      onResolve({ filter: new RegExp(`^${specifier}$`) }, (request) =>
        importer.test(request.importer) ? { path: name, namespace: `lazy-${name}` } : undefined,
      );
      onLoad({ filter: /./, namespace: `lazy-${name}` }, () => ({
        contents: `exports.${name} = function (...parts) {
          const real = require('${specifier}').${name};
          return new.target ? new real(...parts) : real(...parts);
        };`,
        resolveDir: '.',
      }));
    },
  };
}

const LAZY_MODULES = [
  // It brings all of networking with it, for subcommands in files: there are none.
  loadOnFirstCall('node:child_process', /node_modules.commander/, 'spawn'),
  // It unpacks its table of names as it loads, and few documents use one.
  loadOnFirstCall('entities/decode', /doctype\.ts$/, 'decodeHTMLStrict'),
];

/** What a plain `tulis render` never loads. See cli/launch.ts. */
const BEYOND_PLAIN_RENDER = [
  ...['watch', 'session', 'server', 'watched-file', 'write-animation'].map((name) => `./${name}.js`),
  './batch/send.js',
  '../queue.js',
  '*/scripted-stage.js',
  '*/script-runner.js',
  '../svg-dom.js',
  '*/page-source.js',
  './mermaid.js',
  '*/write-pdf.js',
];

/** Packages that a plain `tulis render` seldom calls. Each is a file of its own, since even unrun code must be read. */
const SELDOM_CALLED = {
  xpath: 'xpath',
  tinyglobby: 'tinyglobby',
  inversify: 'inversify',
  'entities/decode': 'entities',
};

const SELDOM_CALLED_APART = {
  name: 'seldom-called',
  setup({ onResolve }) {
    onResolve({ filter: /^[a-z]/ }, ({ path }) =>
      Object.hasOwn(SELDOM_CALLED, path) ? { path: `./command-${SELDOM_CALLED[path]}.cjs`, external: true } : undefined,
    );
  },
};

/** Leaves the choice between installed.ts and inlined.ts to the `imports` of package.json. */
const INSTALLATION_BY_CONDITION = {
  name: 'installation',
  setup({ onResolve }) {
    onResolve({ filter: /\/installed\.js$/ }, () => ({ path: '#installation', external: true }));
  },
};

/** Takes installed.ts into a script that lies one folder above its own place. */
const INSTALLATION_INSIDE = {
  name: 'installation',
  setup({ onLoad }) {
    onLoad({ filter: /platform.node.installed\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', "new URL('node/', import.meta.url)"),
      loader: 'ts',
    }));
  },
};

/**
 * Bundled CommonJS asks for Node's own modules, and ws for its native helpers. A `require` made from `import.meta.url`
 * would break in the CommonJS bundle of a user.
 */
const WITHOUT_REQUIRE = {
  name: 'without-require',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === 'require-call' && (isBuiltin(path) || /^(bufferutil|utf-8-validate)$/.test(path))
        ? { path, namespace: 'required' }
        : undefined,
    );
    onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: isBuiltin(path)
        ? `module.exports = process.getBuiltinModule('${path}');`
        : `throw new Error('${path} is left out');`,
    }));
  },
};

const shared = { bundle: true, metafile: true, logLevel: 'warning' };
const forNode = {
  ...shared,
  platform: 'node',
  target: 'node20.19',
  external: ['bullmq', 'ioredis', 'lru-cache', '../worker.js'],
};

rmSync('dist', { recursive: true, force: true });
const bundles = await Promise.all([
  build({
    ...forNode,
    entryPoints: entries,
    outdir: 'dist',
    // Code finds the slider and the viewer's page beside itself, so chunks stay directly in dist/.
    chunkNames: '[name]-[hash]',
    splitting: true,
    format: 'esm',
    plugins: [...LAZY_MODULES, INSTALLATION_BY_CONDITION, WITHOUT_REQUIRE],
  }),
  build({
    ...forNode,
    entryPoints: ['platform/node/installed.ts', 'platform/node/inlined.ts'],
    outdir: 'dist/node',
    format: 'esm',
    plugins: [ASSETS_BESIDE],
  }),
  // The command once more, as one script whose compiled code can be kept: see cli/launch.ts.
  build({
    ...forNode,
    entryPoints: ['cli/main.ts'],
    outfile: 'dist/command-script.js',
    format: 'cjs',
    plugins: [
      ...LAZY_MODULES,
      loadOnFirstCall('inversify', /container\.ts$/, 'Container'),
      SELDOM_CALLED_APART,
      INSTALLATION_INSIDE,
    ],
    external: [...forNode.external, ...BEYOND_PLAIN_RENDER],
    minify: true,
    legalComments: 'none',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "(function (require, bundleUrl) { 'use strict';" },
    footer: { js: '})' },
  }),
  build({
    ...forNode,
    entryPoints: Object.entries(SELDOM_CALLED).map(([name, file]) => ({ in: name, out: `command-${file}` })),
    outdir: 'dist',
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    minify: true,
    define: { 'import.meta.url': '__filename' },
  }),
  build({
    ...forNode,
    entryPoints: { cli: 'cli/launch.ts', 'cache-command': 'cli/cached-script.ts' },
    outdir: 'dist',
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['./main.js'],
  }),

  build({
    ...shared,
    entryPoints: ['page.ts', 'style.css', 'index.html'].map((name) => `cli/view/page/${name}`),
    outdir: 'dist/viewer',
    format: 'esm',
    loader: { '.html': 'copy' },
  }),
]);
cpSync('platform/assets', 'dist/assets', { recursive: true, filter: (path) => !/\.(digest|ts)$/.test(path) });
const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licencesOf([...inputs, ...ASSET_PACKAGES]));

// esbuild leaves regular expressions as they are written, and ASCII is read several times faster.
const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync(
  'dist/command-script.js',
  readFileSync('dist/command-script.js', 'utf8').replace(/[\x80-\uffff]/g, escaped),
);
writeFileSync('dist/record.js', "import { runAndCacheCommand } from './cache-command.cjs'; runAndCacheCommand();");
execFileSync(process.execPath, ['dist/record.js', 'render', '-'], { input: WARM_UP });
for (const file of ['dist/record.js', 'dist/cache-command.cjs']) rmSync(file);
