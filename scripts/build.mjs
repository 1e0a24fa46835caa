// Bundles the entry points. Pure JavaScript dependencies go inside, since one file loads several times faster than many.
import { existsSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

const entries = {
  index: 'index.ts',
  cli: 'cli/main.ts',
  worker: 'agent/pool/worker.ts',
  jsdom: 'agent/jsdom.ts',
  slider: 'extensions/slider/index.ts',
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file))),
  outdir: 'dist',
  chunkNames: '[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: ['@napi-rs/canvas', 'jsdom', 'harfbuzzjs', 'piscina'],
  // Bundled CommonJS still calls `require` for Node's own modules.
  banner: {
    js: "import { createRequire as createRequireForBundle } from 'node:module'; const require = createRequireForBundle(import.meta.url);",
  },
  logLevel: 'warning',
});

if (existsSync('cli/view/page')) {
  await build({
    entryPoints: ['page.ts', 'style.css', 'index.html'].map((name) => `cli/view/page/${name}`),
    outdir: 'dist/viewer',
    bundle: true,
    format: 'esm',
    loader: { '.html': 'copy' },
    logLevel: 'warning',
  });
}
