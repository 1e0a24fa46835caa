import { createReadStream, rmSync } from 'node:fs';
import { chmod, mkdtemp, readlink, realpath, rename, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { TulisError } from '../../core/errors.js';
import { systemReasonOf } from '../node/file-errors.js';
import { requireOption } from '../options.js';

/** A writable stream of Node's, described here so that the package's types need none of Node's own. */
interface OutputStream {
  readonly writable: boolean;
  write(chunk: Uint8Array): boolean;
}

/** A path, a `file:` URL, or a stream, which is left open. */
export type Output = string | URL | OutputStream;
export type Content = Uint8Array | AsyncIterable<Uint8Array>;
type Write<T> = (path: string) => Promise<T>;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const cleanups = new Set<() => void>();

function cleanUp(): void {
  for (const cleanup of cleanups) cleanup();
}

/** Listening has switched off the default of ending the process, so restore it, unless the host listens too. */
function onStopSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  cleanUp();
  process.off(signal, onStopSignal);
  process.kill(process.pid, signal);
}

/** Runs `cleanup` when `work` is over, or when the process ends before that. */
export async function withCleanup<T>(cleanup: () => void, work: () => Promise<T>): Promise<T> {
  const listen = (method: 'prependListener' | 'off'): void => {
    const events: NodeJS.EventEmitter = process;
    events[method]('exit', cleanUp);
    for (const signal of STOP_SIGNALS) events[method](signal, onStopSignal);
  };
  if (cleanups.add(cleanup).size === 1) listen('prependListener');
  try {
    return await work();
  } finally {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) listen('off');
    cleanup();
  }
}

function remove(path: string): void {
  try {
    rmSync(path, { force: true, recursive: true });
  } catch {
    // Where a draft cannot be removed it could not be made either, and that error says more.
  }
}

/** `undefined` for a stream. */
export function pathOf(output: Output): string | undefined {
  if (output instanceof URL && output.protocol === 'file:') return fileURLToPath(output);
  if (typeof output === 'string' && output !== '') return output;
  const isStream = typeof (output as NodeJS.WritableStream | undefined)?.write === 'function';
  requireOption(isStream, 'The output', 'a path, a file: URL or a writable stream', output);
  return undefined;
}

/** Words a file system's error for people, and lets any other through. */
export function explainWriteError(path: string, error: unknown): unknown {
  const reason = error instanceof TulisError ? undefined : systemReasonOf(error);
  return reason ? new TulisError('unwritable-output', `Cannot write ${path}: ${reason}`, { cause: error }) : error;
}

/** The file that a path leads to, which need not exist yet. */
async function targetOf(path: string): Promise<string> {
  const linked = (target: string): string => resolve(dirname(path), target);
  return realpath(path).catch(() => readlink(path).then(linked, () => path));
}

/** Has `write` fill a draft beside the file, and then moves that into place: a file is never half written. */
export async function replaceFile<T>(path: string, write: Write<T>): Promise<T> {
  try {
    const old = await stat(path).catch(() => undefined);
    if (old?.isDirectory()) throw new TulisError('unwritable-output', `Cannot write ${path}: it is a folder`);
    // A device or a pipe must not be replaced.
    if (old && !old.isFile()) return await throughTemporaryFile(write, (content) => writeFile(path, content));
    const target = await targetOf(path);
    const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
    const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${unique}.part`);
    return await withCleanup(
      () => remove(draft),
      async () => {
        await writeFile(draft, '', { flag: 'wx', mode: old && old.mode | 0o200 });
        const result = await write(draft);
        if (old) await chmod(draft, old.mode);
        await rename(draft, target);
        return result;
      },
    );
  } catch (error) {
    throw explainWriteError(path, error);
  }
}

async function throughTemporaryFile<T>(write: Write<T>, deliver: (content: Content) => Promise<void>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'tulis-'));
  const file = join(folder, 'output');
  return withCleanup(
    () => remove(folder),
    async () => {
      await writeFile(file, '');
      const result = await write(file);
      await deliver(createReadStream(file));
      return result;
    },
  );
}

export async function writeOutput(output: Output, content: Content): Promise<void> {
  const path = pathOf(output);
  if (path !== undefined) return replaceFile(path, (draft) => writeFile(draft, content));
  const chunks = content instanceof Uint8Array ? [content] : content;
  await pipeline(chunks, output as NodeJS.WritableStream as NodeJS.WritableStream, { end: false }).catch(
    (error: unknown) => {
      throw explainWriteError('the output', error);
    },
  );
}

/** For a writer that needs a real file, since it goes back in it. */
export function writeOutputAsFile(output: Output, write: Write<void>): Promise<void> {
  const path = pathOf(output);
  if (path !== undefined) return replaceFile(path, write);
  return throughTemporaryFile(write, (content) => writeOutput(output, content));
}
