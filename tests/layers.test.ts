import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';

/** From the bottom up. Each folder may import from those before it, less what it must not know. */
const LAYERS = [
  'core',
  'geometry',
  'platform',
  'gvt',
  'raster',
  'formats',
  'renderer',
  'text',
  'dom',
  'css',
  'html',
  'anim',
  'bridge',
  'svg-dom',
  'agent',
  'api',
];
const UNKNOWN_TO: Record<string, string[]> = {
  text: ['renderer'],
  dom: ['gvt', 'formats', 'renderer', 'text'],
  css: ['gvt', 'formats', 'renderer'],
  html: ['formats', 'renderer', 'dom'],
  anim: ['gvt', 'formats', 'renderer', 'dom'],
  bridge: ['renderer'],
};
/**
 * Beside platform/node/, the files that need Node itself. Each belongs to a feature that the web's builds leave out:
 * writing files, worker threads, Redis, and running scripts in jsdom.
 */
const NEED_NODE = [
  'agent/export/animation-budget.ts',
  'agent/export/cleanup.ts',
  'agent/export/formats.ts',
  'agent/export/frame-files.ts',
  'agent/export/load-extensions.ts',
  'agent/export/output-file.ts',
  'agent/export/safeguards.ts',
  'agent/export/video.ts',
  'agent/export/write-animation.ts',
  'agent/jest.ts',
  'agent/mermaid.ts',
  'agent/pool/remote-reads.ts',
  'agent/pool/render-pool.ts',
  'agent/pool/task.ts',
  'agent/pool/worker.ts',
  'agent/queue/draw-job.ts',
  'agent/queue/job-fonts.ts',
  'agent/queue/job-format.ts',
  'agent/queue/queue-worker.ts',
  'agent/queue/render-queue.ts',
  'agent/queue/sender-link.ts',
  'agent/scripts/javascript.ts',
  'agent/scripts/script-errors.ts',
  'agent/scripts/script-timers.ts',
  'svg-dom/canvas/context-2d.ts',
  'svg-dom/jsdom/create-window.ts',
];

function filesIn(folder: string) {
  return (readdirSync(folder, { recursive: true }) as string[])
    .filter((name) => name.endsWith('.ts') && !name.endsWith('.d.ts'))
    .map((name) => join(folder, name).replaceAll(sep, '/'));
}

function importsIn(folder: string) {
  return filesIn(folder).flatMap((file) => {
    return [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)]
      .map(([, specifier]) => ({
        file,
        specifier,
        path: /^\.(?!.*node_modules)/.test(specifier) ? join(dirname(file), specifier).replaceAll(sep, '/') : undefined,
      }))
      .map((one) => ({ ...one, target: one.path?.split('/')[0] }));
  });
}

test.each(LAYERS)('%s imports only from the layers below it', (layer) => {
  const allowed = LAYERS.slice(0, LAYERS.indexOf(layer) + 1).filter((lower) => !UNKNOWN_TO[layer]?.includes(lower));
  const imports = importsIn(layer);
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter(({ target }) => target && !allowed.includes(target))).toEqual([]);
});

test.each(['cli', 'extensions'])('%s uses the public API only', (folder) => {
  const allowed = [folder, 'extensions', 'index.js', 'queue.js', 'package.json'];
  expect(importsIn(folder).filter(({ target }) => target && !allowed.includes(target))).toEqual([]);
});

test("the bridges' core knows nothing of animation, interaction, scripts and sXBL", () => {
  const partOf = (path = '') => /^bridge\/(animation|interaction|xbl)\//.exec(path)?.[1];
  const sockets = ['bridge/bridge-context.ts', 'bridge/built-in-extensions.ts'];
  const across = importsIn('bridge').filter(({ file, path }) => partOf(path) && partOf(path) !== partOf(file));
  // Nor do they know each other. Scripts lie higher up, in agent/.
  expect([...new Set(across.map(({ file }) => file))].sort()).toEqual(sockets);

  const asksForPart = /\.get(AnimationEngine|FocusManager|CursorManager|InterpreterPool|XBLManager)\(/;
  const core = filesIn('bridge').filter((file) => !partOf(file) && !sockets.includes(file));
  expect(core.filter((file) => asksForPart.test(readFileSync(file, 'utf8')))).toEqual([]);
});

test('all else reaches its host through platform/index.ts', () => {
  const folders = [...LAYERS, 'extensions'];
  const ofNode = /^(node:|@napi-rs\/|jsdom$|piscina$)|(platform|\.)\/node\//;
  const importers = folders.flatMap(importsIn).filter(({ specifier }) => ofNode.test(specifier));

  const codeOf = (file: string) => readFileSync(file, 'utf8').replace(/\/\*.*?\*\/|\/\/[^\n]*|'[^'\n]*'/gs, '');
  const globals = /(?<![\w.#])(Buffer\b|process\.|setImmediate\b|import\.meta)/;
  const users = folders.flatMap(filesIn).filter((file) => globals.test(codeOf(file)));

  const found = [...new Set([...importers.map(({ file }) => file), ...users])];
  expect(found.filter((file) => !/^platform\/(node\/|index\.ts)/.test(file)).sort()).toEqual(NEED_NODE);
});

test('only a job asks for services', () => {
  const askers = LAYERS.flatMap(filesIn).filter((file) => /\.get\(Services\./.test(readFileSync(file, 'utf8')));
  expect(askers).toEqual(['agent/container.ts', 'agent/job.ts']);
});
