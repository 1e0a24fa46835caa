import { resolve } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import bold from '../assets/bold.packed.js';
import boldItalic from '../assets/boldItalic.packed.js';
import callbacks from '../assets/callbacks.packed.js';
import harfbuzz from '../assets/harfbuzz.packed.js';
import italic from '../assets/italic.packed.js';
import raster from '../assets/raster.packed.js';
import regular from '../assets/regular.packed.js';
import subsetter from '../assets/subsetter.packed.js';
import type { Installation } from './installation.js';

const unpacking = (packed: string) => (): Uint8Array<ArrayBuffer> => inflateRawSync(Buffer.from(packed, 'base64'));

/** Hidden from the bundler, which can take in neither a native module, nor jsdom, nor a thread's script. */
const requireFrom = (file: string): NodeJS.Require => process.getBuiltinModule('node:module').createRequire(file);

function tryToResolve(name: string, from: string): string[] {
  try {
    return [requireFrom(from).resolve(name)];
  } catch {
    return [];
  }
}

/** Looks beside the bundle and in the working folder, and first in any Tulis that is installed there. */
function locate(name: string): string {
  // A CommonJS bundle has no `import.meta.url`.
  const places = [import.meta.url, process.argv[1], resolve('package.json')].filter(Boolean);
  const own = places.flatMap((place) => tryToResolve('tulis/package.json', place));
  const [path] = [...own, ...places].flatMap((place) => tryToResolve(name, place));
  if (path) return path;
  throw Object.assign(new Error(`Cannot find module '${name}'`), { code: 'MODULE_NOT_FOUND' });
}

function loading<Exports>(name: string): () => Exports {
  let loaded: Exports | undefined;
  return () => {
    if (!loaded) {
      const path = locate(name);
      loaded = requireFrom(path)(path) as Exports;
    }
    return loaded;
  };
}

export const installation: Installation = {
  assets: {
    raster: unpacking(raster),
    harfbuzz: unpacking(harfbuzz),
    callbacks: unpacking(callbacks),
    subsetter: unpacking(subsetter),
    regular: unpacking(regular),
    bold: unpacking(bold),
    italic: unpacking(italic),
    boldItalic: unpacking(boldItalic),
  },
  // The build takes this one in, and runs it at the first call.
  linebreak: () => require('linebreak'),
  skia: loading('@napi-rs/canvas'),
  jsdom: loading('jsdom'),
  piscina: loading('piscina'),
  workerScript: () => requireFrom(locate('tulis/package.json')).resolve('./dist/worker.js'),
  mermaidScript: () => locate('mermaid/dist/mermaid.min.js'),
};
