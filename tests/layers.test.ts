import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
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
const NODE_FOLDERS = ['svg-dom/jsdom/create-window.ts', 'svg-dom/canvas/', 'agent/', 'cli/', 'platform/node/'];

function importsIn(folder: string) {
  const files = (readdirSync(folder, { recursive: true }) as string[]).filter(
    (name) => name.endsWith('.ts') && !name.endsWith('.d.ts'),
  );
  return files.flatMap((name) => {
    const file = join(folder, name);
    return [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(([, specifier]) => ({
      file: file.replaceAll(sep, '/'),
      specifier,
      target: specifier.startsWith('.') ? relative('.', join(dirname(file), specifier)).split(sep)[0] : undefined,
    }));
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

test('only the Node back ends import Node, Skia or jsdom', () => {
  const isHostModule = (specifier: string) => /^(node:|@napi-rs\/|jsdom$)/.test(specifier);
  const strays = [...LAYERS, 'extensions']
    .flatMap(importsIn)
    .filter(
      ({ file, specifier }) => isHostModule(specifier) && !NODE_FOLDERS.some((folder) => file.startsWith(folder)),
    );
  expect(strays).toEqual([]);
});
