// Bundles the library for browsers, into dist/web/, and for workerd, into dist/workerd/. It runs after build.mjs.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, relative, resolve, sep } from 'node:path';
import { build } from 'esbuild';
import { ASSETS_BESIDE } from './build-assets.mjs';
import { licencesOf } from './licences.mjs';

/** What only Node can run. Whatever else imports Node fails the build. */
const NODE_ONLY = [
  'agent/export/export-animation',
  'agent/export/export-picture',
  'agent/export/load-extensions',
  'agent/mermaid',
  'agent/pool/render-pool',
  'agent/scripts/scripted-stage',
  'agent/view/open',
];
const FOR_THE_WEB = {
  'platform/node/index': 'platform/web/index',
  ...Object.fromEntries(NODE_ONLY.map((module) => [module, 'agent/web/node-only'])),
};

function replacing(modules) {
  return {
    name: 'replace',
    setup({ onResolve }) {
      onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
        const module = relative('.', resolve(resolveDir, path)).replaceAll(sep, '/').slice(0, -'.js'.length);
        return modules[module] && { path: resolve(`${modules[module]}.ts`) };
      });
    },
  };
}

async function bundle(outdir, modules, inject = []) {
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints: { index: 'web.ts', slider: 'extensions/slider/index.ts', 'node-only': 'agent/web/node-only.ts' },
    outdir,
    inject,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2023',
    // Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
    plugins: [ASSETS_BESIDE, replacing(modules)],
  });
  writeFileSync(`${outdir}/THIRD-PARTY-LICENCES.txt`, licencesOf(Object.keys(metafile.inputs)));
}

await Promise.all([
  bundle('dist/web', FOR_THE_WEB),
  bundle('dist/workerd', { ...FOR_THE_WEB, 'platform/web/assets': 'platform/web/static-assets' }, [
    'platform/web/weak-references.ts',
  ]),
]);

// Jest's jsdom environment asks for the `browser` condition, and must get the build for Node. So does a bundler that has
// been given conditions without `module`, and it must get the web's. Only the bundler applies the `browser` field, and
// only to a relative import.
mkdirSync('dist/either', { recursive: true });
for (const path of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).browser)) {
  writeFileSync(`dist/either/${basename(path)}`, `export * from '../${basename(path)}';\n`);
}
