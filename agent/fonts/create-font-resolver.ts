import { getOrCreate } from '../../core/collections.js';
import type { Warn } from '../../core/diagnostics.js';
import { isFatal, messageOf } from '../../core/errors.js';
import { platform } from '../../platform/index.js';
import type { FontFile, FoundFonts } from '../../platform/platform.js';
import { FontResolver } from '../../text/font-resolver.js';
import { type FontFace, fontFileOf, readFaces } from '../../text/fonts/font-face.js';
import { FontCollection } from '../../text/matching/font-collection.js';
import { type FontOptions, requireOption } from '../options.js';
import { textRuntime } from './text-runtime.js';

const facesOf = (file: FontFile): FontFace[] => readFaces(file, textRuntime);

const finder = platform.createFontFinder(facesOf);
const knownData = new WeakMap<Uint8Array, FoundFonts<FontFace>>();
const noFonts = once(() => new FontCollection([]));
const systemFonts = once(() => new FontCollection(finder.installed()));
const fallbackFonts = once(() => new FontCollection(platform.fallbackFonts().flatMap(facesOf)));

function once<T>(create: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= create();
    return value;
  };
}

function fontsInData(bytes: Uint8Array): FoundFonts<FontFace> {
  const name = 'in fonts.data';
  return getOrCreate(knownData, bytes, () => {
    try {
      return { faces: facesOf(fontFileOf(name, bytes)), faults: [] };
    } catch (error) {
      if (isFatal(error)) throw error;
      return { faces: [], faults: [`Cannot read the font ${name}: ${messageOf(error)}`] };
    }
  });
}

/**
 * The fonts of one job, as `Services.fonts` takes them. Faces are shared by the whole process, and a resolver decides
 * which of them are seen.
 *
 * @example container.rebind(Services.fonts).toConstantValue(createFontResolver({ data: [font] }, console.warn));
 */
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
      ...files.map((file) => finder.inFile(file)),
      ...dirs.map((folder) => finder.inFolder(folder)),
    ];
    for (const fault of found.flatMap(({ faults }) => faults)) warn('bad-font', fault);
    return new FontCollection(found.flatMap(({ faces }) => faces));
  });
  return new FontResolver(
    { given, system: system ? systemFonts : noFonts, fallback: fallbackFonts, generics: families },
    textRuntime,
  );
}
