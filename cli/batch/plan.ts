import { type BigIntStats, statSync } from 'node:fs';
import { basename, dirname, join, normalize, resolve, sep } from 'node:path';
import { type FileSystemAdapter, globSync, isDynamicPattern } from 'tinyglobby';
import { reasonOf } from '../report.js';
import { fillTemplate, type Size, stemOf } from '../sizes.js';
import { entriesOf, namesBehind, realPathOf, statusOf, systemPath } from './file-names.js';

export interface BatchJob {
  readonly input: string;
  readonly output: string;
  readonly size: Size;
  /** `undefined` where the input is no regular file. */
  readonly inputBytes: number | undefined;
}

/** One output of one input, or why there can be none. */
export type BatchItem = BatchJob | { input: string; problem: string };

export interface BatchLayout {
  readonly folder: string;
  /** The name of each output, extension included. */
  readonly template: string;
  readonly sizes: readonly Size[];
}

/** `name` is its path under the output folder, still with its own extension. */
type Found = { input: string; name: string } | { input: string; problem: string };

const SVG_FILES = '**/*.{svg,svgz}';
const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

function search(folder: string, pattern: string, caseSensitiveMatch: boolean): Found[] {
  const unreadable: Found[] = [];
  const readdirSync = (path: string): unknown => {
    try {
      return entriesOf(path);
    } catch (error) {
      const isAbsent = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
      if (!isAbsent) unreadable.push({ input: path, problem: `Cannot read the folder: ${reasonOf(error)}` });
      return [];
    }
  };
  const fs = { readdirSync, realpathSync: realPathOf, statSync: (path: string) => statSync(systemPath(path)) };
  const names = globSync(pattern, {
    cwd: resolve(folder),
    expandDirectories: false,
    caseSensitiveMatch,
    fs: fs as FileSystemAdapter,
  });
  return [...names.sort().map((name) => ({ input: join(folder, name), name })), ...unreadable];
}

/** A name that exists is never a pattern, so `logo [1].svg` needs no escapes. */
function expand(argument: string): Found[] {
  const status = statusOf(argument);
  if (status?.isDirectory()) return search(argument, SVG_FILES, false);
  const steps = argument.split(process.platform === 'win32' ? /[\\/]/ : '/');
  for (let fixed = 0; !status && fixed < steps.length; fixed++) {
    if (steps[fixed] === '' || !isDynamicPattern(steps[fixed]) || statusOf(steps.slice(0, fixed + 1).join('/')))
      continue;
    return search(fixed === 0 ? '.' : `${steps.slice(0, fixed).join('/')}/`, steps.slice(fixed).join('/'), true);
  }
  return [{ input: argument, name: basename(argument) }];
}

/** The same for every name of one file. */
const identityOf = (status: BigIntStats | undefined): string | undefined =>
  status?.isFile() ? `${status.dev}:${status.ino}` : undefined;

/** Finds the files that the arguments mean, each once, and gives each output a name that is its alone. */
export function planBatch(inputs: readonly string[], { folder, template, sizes }: BatchLayout): BatchItem[] {
  const items: BatchItem[] = [];
  const files = new Map<string, { input: string; name: string; status: BigIntStats | undefined }>();
  for (const argument of inputs.flatMap(namesBehind)) {
    const found = expand(argument);
    if (found.length === 0) items.push({ input: argument, problem: 'No SVG file was found' });
    for (const file of found) {
      const path = resolve(file.input);
      if ('problem' in file) items.push(file);
      else if (!files.has(path)) files.set(path, { ...file, status: statusOf(path) });
    }
  }
  // In a folder that is yet to be made, no output can be an input.
  const taken = statusOf(folder) && new Set(Array.from(files.values(), ({ status }) => identityOf(status)));
  taken?.delete(undefined);
  const claims = new Map<string, string>();
  for (const { input, name, status } of files.values()) {
    for (const size of sizes) {
      const inside = normalize(`${dirname(name)}/${fillTemplate(template, stemOf(name), size)}`);
      const output = join(folder, inside);
      const key = IGNORES_CASE ? output.normalize().toLowerCase() : output;
      const rival = claims.get(key);
      if (inside.startsWith(`..${sep}`)) items.push({ input, problem: `${output} is outside ${folder}` });
      else if (rival) items.push({ input, problem: `${output} is already the output of ${rival}` });
      else if (taken?.has(identityOf(statusOf(output))))
        items.push({ input, problem: `${output} is one of the inputs` });
      else {
        claims.set(key, input);
        items.push({ input, output, size, inputBytes: status?.isFile() ? Number(status.size) : undefined });
      }
    }
  }
  return items;
}
