import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { chmod, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import type { Source } from '../index.js';

export type Content = Uint8Array | AsyncIterable<Uint8Array>;

/** `-` stands for standard input. */
export async function sourceOf(input: string): Promise<Source> {
  if (input === '-') return buffer(process.stdin);
  const status = await stat(input).catch(() => undefined);
  // A pipe, as from process substitution, has no folder of its own and can be read only once.
  return status?.isFIFO() ? readFile(input) : pathToFileURL(input);
}

export function nameOf(input: string): string {
  return input === '-' ? '<stdin>' : input;
}

/** Refuses an output that is the input itself, under whatever name. */
export async function requireDistinct(input: string, output: string): Promise<void> {
  const [from, to] = await Promise.all([input, output].map((path) => stat(path).catch(() => undefined)));
  if (from?.isFile() && from.ino === to?.ino && from.dev === to.dev)
    throw new Error('The output would replace the input');
}

/** Writes to standard output for `-`. A file is replaced only once all of its content is there. */
export async function writeOutput(output: string, content: Content): Promise<void> {
  if (output !== '-') return replaceFile(output, (path) => writeFile(path, content));
  await pipeline(content instanceof Uint8Array ? [content] : content, process.stdout, { end: false });
}

const unfinished = new Set<string>();

function removeUnfinished(signal: NodeJS.Signals): void {
  for (const path of unfinished) rmSync(path, { force: true });
  process.kill(process.pid, signal);
}

/** Has `write` fill a file beside `output`, with the same extension, and then moves that into place. */
export async function replaceFile(output: string, write: (path: string) => Promise<void>): Promise<void> {
  const target = await realpath(output).catch(() => output);
  const old = await stat(target).catch(() => undefined);
  if (old?.isDirectory()) throw new Error(`Cannot write ${output}: it is a folder`);
  // A device or a pipe must not be replaced.
  if (old && !old.isFile()) return write(output);
  const draft = join(dirname(target), `.${randomBytes(6).toString('hex')}-${basename(target).slice(-100)}`);
  if (process.listenerCount('SIGINT') === 0) process.once('SIGINT', removeUnfinished).once('SIGTERM', removeUnfinished);
  unfinished.add(draft);
  try {
    await write(draft);
    if (old) await chmod(draft, old.mode);
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    const reason =
      error instanceof Error && 'syscall' in error ? /^[A-Z]+: ([^,]+)/.exec(error.message)?.[1] : undefined;
    throw reason ? new Error(`Cannot write ${output}: ${reason}`, { cause: error }) : error;
  } finally {
    unfinished.delete(draft);
  }
}
