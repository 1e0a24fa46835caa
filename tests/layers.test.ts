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
/** The Node side of the seam, and the features that exist only on Node. The web's builds leave all of these out. */
const NODE_ONLY = [
  'platform/node/',
  'agent/export/',
  'agent/pool/',
  'agent/queue/',
  'agent/scripts/',
  'agent/jest.ts',
  'agent/mermaid.ts',
  'svg-dom/jsdom/create-window.ts',
  'svg-dom/canvas/',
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
  const isPortable = (file: string) => file !== 'platform/index.ts' && !NODE_ONLY.some((one) => file.startsWith(one));
  const folders = [...LAYERS, 'extensions'];
  const ofNode = /^(node:|@napi-rs\/|jsdom$|piscina$)|(platform|\.)\/node\//;
  expect(
    folders.flatMap(importsIn).filter(({ file, specifier }) => ofNode.test(specifier) && isPortable(file)),
  ).toEqual([]);

  const codeOf = (file: string) => readFileSync(file, 'utf8').replace(/\/\*.*?\*\/|\/\/[^\n]*|'[^'\n]*'/gs, '');
  const globals = /(?<![\w.#])(Buffer\b|process\.|setImmediate\b|import\.meta)/;
  expect(folders.flatMap(filesIn).filter((file) => isPortable(file) && globals.test(codeOf(file)))).toEqual([]);
});
