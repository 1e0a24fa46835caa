import { type Dirent, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { FileSystemAdapter } from 'tinyglobby';
import { reasonOf } from '../report.js';
import { entriesOf, realPathOf, statusOf, systemPath } from './file-names.js';

/** A folder's part of many paths is worked out once, and ends in a separator unless it is empty. */
export interface FoundFile {
  /** As the user would write it. */
  readonly folder: string;
  readonly name: string;
  /** The folders to make under the output folder. */
  readonly subfolder: string;
  /** Known to be a regular file, and no link to one. */
  readonly isPlain: boolean;
}

export type Problem = { readonly input: string; readonly problem: string };
type Found = FoundFile | Problem;

const SVG_NAME = /\.svgz?$/i;
/** A name with none of them is no pattern, and spares loading the code that knows. */
const PATTERN_MARKS = /[*?[\]{}()!\\]/;

export const prefixOf = (folder: string): string => {
  const path = join(folder, sep);
  return path === `.${sep}` ? '' : path;
};

/** Nothing for a folder that is not there, and a problem for one that cannot be read. */
function readFolder(folder: string, found: Found[]): Dirent[] {
  try {
    return entriesOf(folder);
  } catch (error) {
    const isAbsent = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    if (!isAbsent) found.push({ input: folder, problem: `Cannot read the folder: ${reasonOf(error)}` });
    return [];
  }
}

function walk(folder: string, subfolder: string, ancestors: readonly string[], found: Found[]): Found[] {
  const entries = readFolder(folder || '.', found);
  const real = entries.length > 0 ? realPathOf(folder || '.') : '';
  // Links can lead in a circle.
  if (ancestors.includes(real)) return found;
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const { name } = entry;
    if (name.startsWith('.')) continue;
    const target = entry.isSymbolicLink() ? statusOf(folder + name) : entry;
    if (target?.isDirectory()) walk(folder + name + sep, subfolder + name + sep, [...ancestors, real], found);
    else if (target?.isFile() && SVG_NAME.test(name))
      found.push({ folder, name, subfolder, isPlain: target === entry });
  }
  return found;
}

function fileAt(path: string, subfolder: string): FoundFile {
  const name = basename(path);
  return { folder: path.slice(0, path.lastIndexOf(name)), name, subfolder, isPlain: false };
}

/** A name that exists is never a pattern, so `logo [1].svg` needs no escapes. */
async function match(argument: string): Promise<Found[] | undefined> {
  const { globSync, isDynamicPattern } = await import('tinyglobby');
  const steps = argument.split(process.platform === 'win32' ? /[\\/]/ : '/');
  const fixed = steps.findIndex(
    (step, at) => step !== '' && isDynamicPattern(step) && !statusOf(steps.slice(0, at + 1).join('/')),
  );
  if (fixed < 0) return undefined;
  const folder = fixed === 0 ? '.' : `${steps.slice(0, fixed).join('/')}/`;
  const problems: Found[] = [];
  const fs = {
    readdirSync: (path: string): unknown => readFolder(path, problems),
    realpathSync: realPathOf,
    statSync: (path: string) => statSync(systemPath(path)),
  } as FileSystemAdapter;
  const names = globSync(steps.slice(fixed).join('/'), { cwd: resolve(folder), expandDirectories: false, fs });
  return [...names.sort().map((name) => fileAt(join(folder, name), prefixOf(dirname(name)))), ...problems];
}

/** The files that a name, a folder or a glob means. */
export async function find(argument: string): Promise<Found[]> {
  const status = statusOf(argument);
  if (status?.isDirectory()) return walk(prefixOf(argument), '', [], []);
  return (!status && PATTERN_MARKS.test(argument) && (await match(argument))) || [fileAt(argument, '')];
}
