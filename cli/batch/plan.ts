import { basename, dirname, join, normalize, type PlatformPath, resolve, sep } from 'node:path';
import { fillTemplate, type OutputSize, stemOf } from '../sizes.js';
import { entriesOf, namesBehind, statusOf } from './file-names.js';
import { type FoundFile, find, type Problem, prefixOf } from './find.js';

export interface BatchJob {
  readonly file: FoundFile;
  readonly input: string;
  readonly output: string;
  /** The folder that the output is in. */
  readonly outputFolder: string;
  readonly size: OutputSize;
}

/** One output of one input, or why there can be none. */
export type BatchItem = BatchJob | Problem;

export interface BatchLayout {
  readonly folder: string;
  /** The name of each output, extension included. */
  readonly template: string;
  readonly sizes: readonly OutputSize[];
}

const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';
const folded = (name: string): string => (IGNORES_CASE ? name.normalize().toLowerCase() : name);

/** Most of a plan's work is the same for all the files of a folder. */
export function perFolder<T>(compute: (folder: string) => T): (folder: string) => T {
  const known = new Map<string, T>();
  return (folder) => {
    if (!known.has(folder)) known.set(folder, compute(folder));
    return known.get(folder) as T;
  };
}

/** Whether a relative path leads out of the folder that it starts in. */
export function leavesFolder(
  way: string,
  paths: Pick<PlatformPath, 'normalize' | 'sep'> = { normalize, sep },
): boolean {
  return paths.normalize(way + paths.sep).startsWith(`..${paths.sep}`);
}

/** The same for every name of one file. */
function identityOf(path: string): string | undefined {
  const status = statusOf(path);
  return status?.isFile() ? `${status.dev}:${status.ino}` : undefined;
}

/** Gives a test of whether an output would replace an input. With no links and no like names, it needs no file's status. */
function guardInputs(files: readonly FoundFile[]): (folder: string, name: string) => boolean {
  const names = new Set(files.map(({ name }) => folded(name)));
  const arePlain = files.every(({ isPlain }) => isPlain);
  const entriesIn = perFolder((folder) => {
    try {
      return new Map(entriesOf(folder).map((entry) => [folded(entry.name), entry]));
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'ENOENT' ? new Map<string, never>() : undefined;
    }
  });
  let identities: Set<string | undefined> | undefined;
  return (folder, name) => {
    const entries = entriesIn(folder);
    const entry = entries?.get(folded(name));
    if (entries && (!entry || (arePlain && entry.isFile() && !names.has(folded(name))))) return false;
    identities ??= new Set(files.map((file) => identityOf(file.folder + file.name)));
    const identity = identityOf(join(folder, name));
    return identity !== undefined && identities.has(identity);
  };
}

/** Finds the files that the arguments mean, each once, and gives each output a name that is its alone. */
export async function planBatch(
  inputs: readonly string[],
  { folder, template, sizes }: BatchLayout,
): Promise<BatchItem[]> {
  const items: BatchItem[] = [];
  const files = new Map<string, FoundFile>();
  const absolute = perFolder((name) => resolve(name) + sep);
  for (const argument of inputs.flatMap(namesBehind)) {
    const found = await find(argument);
    if (found.length === 0) items.push({ input: argument, problem: 'No SVG file was found' });
    for (const file of found) {
      if ('problem' in file) items.push(file);
      else if (!files.has(absolute(file.folder) + file.name)) files.set(absolute(file.folder) + file.name, file);
    }
  }
  const placeOf = perFolder((inside) => {
    const outputFolder = join(folder, inside, '.');
    return { outputFolder, prefix: prefixOf(outputFolder), isOutside: leavesFolder(inside) };
  });
  const replacesInput = guardInputs([...files.values()]);
  const [folderTemplate, nameTemplate] = [dirname(template), basename(template)];
  const claims = new Map<string, string>();
  for (const file of files.values()) {
    const [input, stem] = [file.folder + file.name, stemOf(file.name)];
    for (const size of sizes) {
      const { outputFolder, prefix, isOutside } = placeOf(file.subfolder + fillTemplate(folderTemplate, stem, size));
      const name = fillTemplate(nameTemplate, stem, size);
      const output = prefix + name;
      const rival = claims.get(folded(output));
      if (isOutside) items.push({ input, problem: `${output} is outside ${folder}` });
      else if (rival) items.push({ input, problem: `${output} is already the output of ${rival}` });
      else if (replacesInput(outputFolder, name)) items.push({ input, problem: `${output} is one of the inputs` });
      else {
        claims.set(folded(output), input);
        items.push({ file, input, output, outputFolder, size });
      }
    }
  }
  return items;
}
