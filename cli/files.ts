import { mkdirSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import type { Output, Source } from '../index.js';
import type { DocumentFlags } from './document-flags.js';
import { reasonOf } from './report.js';

const STANDARD_INPUT = 0;

/** `-` stands for standard input. */
export async function sourceOf(input: string): Promise<Source> {
  if (input === '-') return buffer(process.stdin);
  const status = await stat(input).catch(() => undefined);
  // A pipe, as from process substitution, has no folder of its own and can be read only once.
  if (status?.isFIFO()) return readFile(input);
  return input === '/dev/stdin' ? buffer(process.stdin) : pathToFileURL(input);
}

/** Words a file system's error for people. */
export function explained<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Error(`${what}: ${reasonOf(cause)}`, { cause });
  }
}

export function makeFolder(name: string, path: string | Buffer = name): void {
  explained(`Cannot make the folder ${name}`, () => mkdirSync(path, { recursive: true }));
}

export function nameOf(input: string): string {
  return input === '-' ? '<stdin>' : input;
}

/** The files that the flags name, whose change changes the picture. */
export function filesInFlags({ stylesheet, fontFile = [] }: DocumentFlags): string[] {
  return stylesheet === undefined ? fontFile : [stylesheet, ...fontFile];
}

/** What no output may replace, besides an input that is named. Standard input may be a file. */
export function protectedFiles(input: string, flags: DocumentFlags): (string | number)[] {
  return [...(input === '-' || input === '/dev/stdin' ? [STANDARD_INPUT] : []), ...filesInFlags(flags)];
}

export function isStandardOutput(output: string | undefined): output is undefined | '-' | '/dev/stdout' {
  return output === undefined || output === '-' || output === '/dev/stdout';
}

/** What `-o` means. It is never a terminal by default. */
export function outputOf(output: string | undefined, { json }: { json?: boolean }): Output {
  if (!isStandardOutput(output)) return output;
  if (json) throw new Error('--json takes standard output, so name the output with -o FILE');
  if (output === undefined && process.stdout.isTTY) throw new Error('Name the output with -o FILE');
  return standardOutput();
}

export function standardOutput(): NodeJS.WriteStream {
  // A reader that has seen enough, such as `head`, closes the pipe early. Any other error fails the write as well.
  return process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
  });
}
