import { resolve } from 'node:path';
import { getOrCreate } from '../../core/collections.js';
import type { Warn } from '../../core/diagnostics.js';
import { FontResolver } from '../../text/font-resolver.js';
import { fontFileOf, readFaces } from '../../text/fonts/font-face.js';
import { FontCollection } from '../../text/matching/font-collection.js';
import { type FontOptions, requireOption } from '../options.js';
import { type FoundFonts, fontsInFile, fontsInFolder, tryFonts } from './font-files.js';
import { nodeTextRuntime, packages } from './node-text-runtime.js';
import { systemFontFolders } from './system-font-folders.js';

const FALLBACK_STYLES = ['400Regular', '700Bold', '400Regular_Italic', '700Bold_Italic'];

const knownData = new WeakMap<Uint8Array, FoundFonts>();
const noFonts = once(() => new FontCollection([]));
const systemFonts = once(
  () => new FontCollection(systemFontFolders().flatMap((folder) => fontsInFolder(folder).faces)),
);
const fallbackFonts = once(() => {
  const files = FALLBACK_STYLES.map((style) =>
    packages.resolve(`@expo-google-fonts/arimo/${style}/Arimo_${style}.ttf`),
  );
  return new FontCollection(files.flatMap((file) => fontsInFile(file).faces));
});

function once<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= create();
    return value;
  };
}

function fontsInData(bytes: Uint8Array): FoundFonts {
  const name = 'in fonts.data';
  return getOrCreate(knownData, bytes, () => tryFonts(name, () => readFaces(fontFileOf(name, bytes), nodeTextRuntime)));
}

/** The fonts of one job. Faces are shared by the whole process; which of them a job sees is its own affair. */
export function createFontResolver(options: FontOptions, warn: Warn): FontResolver {
  const { system = true, data = [], files = [], dirs = [], families = {} } = options;
  requireOption(typeof system === 'boolean', 'fonts.system', 'true or false', system);
  const areBytes = Array.isArray(data) && data.every((bytes) => ArrayBuffer.isView(bytes));
  requireOption(areBytes, 'fonts.data', 'an array of Uint8Array', typeof data);
  for (const [generic, name] of Object.entries(families)) {
    requireOption(name === undefined || typeof name === 'string', `fonts.families.${generic}`, 'a family name', name);
  }
  const given = once(() => {
    const found = [
      ...data.map(fontsInData),
      ...files.map((file) => fontsInFile(resolve(file))),
      ...dirs.map((folder) => fontsInFolder(resolve(folder))),
    ];
    for (const fault of found.flatMap(({ faults }) => faults)) warn('bad-font', fault);
    return new FontCollection(found.flatMap(({ faces }) => faces));
  });
  return new FontResolver(
    { given, system: system ? systemFonts : noFonts, fallback: fallbackFonts, generics: families },
    nodeTextRuntime,
  );
}
