import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import type { Output, Source } from '../index.js';

/** `-` stands for standard input. */
export async function sourceOf(input: string): Promise<Source> {
  if (input === '-') return buffer(process.stdin);
  const status = await stat(input).catch(() => undefined);
  // A pipe, as from process substitution, has no folder of its own and can be read only once.
  if (status?.isFIFO()) return readFile(input);
  return input === '/dev/stdin' ? buffer(process.stdin) : pathToFileURL(input);
}

export function nameOf(input: string): string {
  return input === '-' ? '<stdin>' : input;
}

/** The same for every name of one file, and `undefined` where there is no file. */
export async function identityOf(path: string): Promise<string | undefined> {
  const status = await stat(path, { bigint: true }).catch(() => undefined);
  return status?.isFile() ? `${status.dev}:${status.ino}` : undefined;
}

/** What `-o` means. It is never a terminal by default, and never the input. */
export async function outputOf(input: string, output: string | undefined): Promise<Output> {
  if (output === undefined && process.stdout.isTTY) throw new Error('Name the output with -o FILE');
  if (output === undefined || output === '-' || output === '/dev/stdout') return standardOutput();
  const [from, to] = await Promise.all([input, output].map(identityOf));
  if (from !== undefined && from === to) throw new Error('The output would replace the input');
  return output;
}

function standardOutput(): Output {
  // A reader that has seen enough, such as `head`, closes the pipe early. Any other error fails the write as well.
  return process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
  });
}
