import { stat } from 'node:fs/promises';
import { basename, join, parse, relative, resolve } from 'node:path';
import { glob, isDynamicPattern } from 'tinyglobby';
import { identityOf } from './files.js';

/** One input, with where it goes or with why it cannot. */
export type BatchItem = { input: string; output: string } | { input: string; problem: string };

interface Found {
  readonly input: string;
  /** Its path under the output folder, still with its own extension. */
  readonly name: string;
}

const SVG_FILES = '**/*.{svg,svgz}';
const IGNORES_CASE = process.platform === 'darwin' || process.platform === 'win32';

async function search(folder: string, pattern: string, caseSensitiveMatch: boolean): Promise<Found[]> {
  const names = await glob(pattern, { cwd: resolve(folder), expandDirectories: false, caseSensitiveMatch });
  return names.sort().map((name) => ({ input: join(folder, name), name }));
}

/** A name that exists is never a pattern, so `logo [1].svg` needs no escapes. */
async function expand(argument: string): Promise<Found[]> {
  const status = await stat(argument).catch(() => undefined);
  if (status?.isDirectory()) return search(argument, SVG_FILES, false);
  const steps = argument.split(process.platform === 'win32' ? /[\\/]/ : '/');
  for (let fixed = 0; !status && fixed < steps.length; fixed++) {
    const exists = await stat(steps.slice(0, fixed + 1).join('/')).catch(() => undefined);
    if (exists || steps[fixed] === '' || !isDynamicPattern(steps[fixed])) continue;
    return search(fixed === 0 ? '.' : `${steps.slice(0, fixed).join('/')}/`, steps.slice(fixed).join('/'), true);
  }
  return [{ input: argument, name: basename(argument) }];
}

/** Finds the files that the arguments mean, each once, and gives each an output that is its alone. */
export async function planBatch(inputs: readonly string[], folder: string, extension: string): Promise<BatchItem[]> {
  const items: BatchItem[] = [];
  const files = new Map<string, Found>();
  for (const argument of inputs) {
    const found = await expand(argument);
    if (found.length === 0) items.push({ input: argument, problem: 'No SVG file was found' });
    for (const file of found) if (!files.has(resolve(file.input))) files.set(resolve(file.input), file);
  }
  const inputIdentities = new Set(await Promise.all([...files.keys()].map(identityOf)));
  const claims = new Map<string, string>();
  for (const { input, name } of files.values()) {
    const parts = parse(name.replace(/\.gz$/i, ''));
    const output = join(folder, parts.dir, `${parts.name}.${extension}`);
    const identity = await identityOf(output);
    const key = IGNORES_CASE ? output.normalize().toLowerCase() : output;
    const rival = claims.get(key);
    if (relative(folder, output).startsWith('../')) items.push({ input, problem: `${output} is outside ${folder}` });
    else if (rival) items.push({ input, problem: `${output} is already the output of ${rival}` });
    else if (identity && inputIdentities.has(identity))
      items.push({ input, problem: `${output} is one of the inputs` });
    else {
      claims.set(key, input);
      items.push({ input, output });
    }
  }
  return items;
}
