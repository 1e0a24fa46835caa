import {
  chmodSync,
  closeSync,
  createReadStream,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { messageOf, TulisError } from '../../core/errors.js';
import { systemReasonOf } from '../../platform/node/file-errors.js';
import { requireOption } from '../options.js';
import { withCleanup } from './cleanup.js';

/** A writable stream of Node's, described here so that the package's types need none of Node's own. */
interface OutputStream {
  readonly writable: boolean;
  write(chunk: Uint8Array): boolean;
}

/** A path, a `file:` URL, or a stream, which is left open. */
export type Output = string | URL | OutputStream;
export type Content = Uint8Array | AsyncIterable<Uint8Array>;
type Write<T> = (path: string) => Promise<T>;

/** Up to here, handing each step of a write to another thread costs more than the step. */
const SMALL_FILE = 1 << 20;

/** Tells this thread's drafts from those of any other. */
const DRAFT_MARK = Math.random().toString(36).slice(2);

let drafts = 0;

function remove(path: string): void {
  try {
    rmSync(path, { force: true, recursive: true });
  } catch {
    // Where a draft cannot be removed it could not be made either, and that error says more.
  }
}

function unwritable(path: string, reason: string, cause?: unknown): TulisError {
  return new TulisError('unwritable-output', `Cannot write ${path}: ${reason}`, { cause });
}

/** `undefined` for a stream. */
export function pathOf(output: Output): string | undefined {
  let path: unknown = output;
  try {
    if (output instanceof URL) path = fileURLToPath(output);
  } catch {
    // A URL that names no file here is refused below.
  }
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  const isStream = typeof (output as NodeJS.WritableStream | undefined)?.write === 'function';
  requireOption(isStream, 'The output', 'a path, a file: URL or a writable stream', output);
  return undefined;
}

/** The file that an output writes to, where that is known: a path, or the descriptor under a stream. */
export function filesOf(output: Output): (string | number)[] {
  const file = pathOf(output) ?? (output as { fd?: unknown }).fd;
  return typeof file === 'string' || typeof file === 'number' ? [file] : [];
}

/** Words a file system's error for people, and lets any other through. */
export function explainWriteError(path: string, error: unknown): unknown {
  const reason = error instanceof TulisError ? undefined : systemReasonOf(error);
  return reason ? unwritable(path, reason, error) : error;
}

/** A hidden file beside the one that a path leads to, which need not exist yet. */
class Draft {
  readonly path: string;
  readonly #target: string;
  readonly #mode: number | undefined;

  private constructor(target: string, old: Stats | undefined) {
    const start = Math.max(target.lastIndexOf('/'), target.lastIndexOf(sep)) + 1;
    this.path = `${target.slice(0, start)}.${target.slice(start, start + 40)}.${DRAFT_MARK}-${drafts++}.part`;
    this.#target = target;
    this.#mode = old?.mode;
  }

  /** `undefined` for a device or a pipe, which must not be replaced. */
  static of(path: string): Draft | undefined {
    const statusOf = (name: string): Stats | undefined => lstatSync(name, { throwIfNoEntry: false });
    let status = statusOf(path);
    // This also throws for links that lead in a circle.
    const old = status?.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : status;
    if (old?.isDirectory()) throw unwritable(path, 'it is a folder');
    if (old && !old.isFile()) return undefined;
    let target = path;
    for (; status?.isSymbolicLink(); status = statusOf(target)) {
      const next = readlinkSync(target);
      // Not joined, since `..` after a linked folder is for the system to resolve.
      target = isAbsolute(next) ? next : realpathSync.native(dirname(target)) + sep + next;
    }
    return new Draft(target, old);
  }

  create(content: Uint8Array = new Uint8Array()): void {
    const descriptor = openSync(this.path, 'wx', this.#mode && this.#mode | 0o200);
    try {
      for (let at = 0; at < content.length; ) at += writeSync(descriptor, content, at, content.length - at);
    } finally {
      closeSync(descriptor);
    }
  }

  moveIntoPlace(): void {
    if (this.#mode !== undefined) chmodSync(this.path, this.#mode);
    renameSync(this.path, this.#target);
  }
}

/** Has `write` fill a draft beside the file, and then moves that into place: a file is never half written. */
export async function replaceFile<T>(path: string, write: Write<T>): Promise<T> {
  try {
    const draft = Draft.of(path);
    if (!draft) return await throughTemporaryFile(write, (content) => writeFile(path, content));
    return await withCleanup(
      () => remove(draft.path),
      async () => {
        draft.create();
        const result = await write(draft.path);
        draft.moveIntoPlace();
        return result;
      },
    );
  } catch (error) {
    throw explainWriteError(path, error);
  }
}

/** `replaceFile` in one synchronous step. Gives `false` for a device or a pipe, which could make it wait. */
function replaceFileAtOnce(path: string, bytes: Uint8Array): boolean {
  let draft: Draft | undefined;
  try {
    draft = Draft.of(path);
    draft?.create(bytes);
    draft?.moveIntoPlace();
    return draft !== undefined;
  } catch (error) {
    if (draft) remove(draft.path);
    throw explainWriteError(path, error);
  }
}

async function throughTemporaryFile<T>(write: Write<T>, deliver: (content: Content) => Promise<void>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), 'tulis-')).catch((error: unknown) => {
    throw explainWriteError(`a temporary file in ${tmpdir()}`, error);
  });
  const file = join(folder, 'output');
  // Opened only when it is read, since a stream that nobody takes up would fail with nobody listening.
  const content = { [Symbol.asyncIterator]: () => createReadStream(file)[Symbol.asyncIterator]() };
  return withCleanup(
    () => remove(folder),
    async () => {
      await writeFile(file, '');
      const result = await write(file);
      await deliver(content);
      return result;
    },
  );
}

async function writeStream(stream: NodeJS.WritableStream, content: Content): Promise<void> {
  const closed = 'it was closed before all was written';
  if (stream.writable === false) throw unwritable('the output', closed);
  let drawingFailure: { error: unknown } | undefined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of content instanceof Uint8Array ? [content] : content) yield chunk;
    } catch (error) {
      drawingFailure = { error };
      throw error;
    }
  }
  await pipeline(chunks(), stream, { end: false }).catch((error: NodeJS.ErrnoException) => {
    if (drawingFailure) throw drawingFailure.error;
    const reason = error?.code?.startsWith('ERR_STREAM_') ? closed : (systemReasonOf(error) ?? messageOf(error));
    throw unwritable('the output', reason, error);
  });
}

export async function writeOutput(output: Output, content: Content): Promise<void> {
  const path = pathOf(output);
  if (path === undefined) return writeStream(output as NodeJS.WritableStream, content);
  if (content instanceof Uint8Array && content.length <= SMALL_FILE && replaceFileAtOnce(path, content)) return;
  return replaceFile(path, (draft) => writeFile(draft, content));
}

/** For a writer that needs a real file, since it goes back in it. */
export function writeOutputAsFile(output: Output, write: Write<void>): Promise<void> {
  const path = pathOf(output);
  if (path !== undefined) return replaceFile(path, write);
  return throughTemporaryFile(write, (content) => writeOutput(output, content));
}
