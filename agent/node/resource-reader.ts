import { readFile, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BlockedResource, type ResourceReader } from '../../bridge/resources/document-loader.js';
import type { Budget } from '../../core/budget.js';
import { messageOf } from '../../core/errors.js';
import type { ResourceOptions } from '../options.js';

/** The policy for outside reads: files under the roots, and whatever the host's `load` gives. */
export class PolicyReader implements ResourceReader {
  readonly #roots: string[];
  readonly #load: ResourceOptions['load'];
  readonly #budget: Budget;

  constructor({ roots, load }: ResourceOptions, documentUrl: URL | null, budget: Budget) {
    const ownFolder = (url: URL): string => dirname(fileURLToPath(new URL('file', url)));
    this.#roots =
      roots?.map((root) => resolve(root)) ?? (documentUrl?.protocol === 'file:' ? [ownFolder(documentUrl)] : []);
    this.#load = load;
    this.#budget = budget;
  }

  async read(url: URL): Promise<Uint8Array> {
    if (url.protocol === 'file:') return this.#readFile(url);
    if (!this.#load) throw new BlockedResource('the network is off');
    // With no signal to pass on, a function that names no second parameter is given the URL alone.
    const signal = this.#budget.signal ?? (this.#load.length > 1 ? new AbortController().signal : undefined);
    const load = this.#load as (url: URL, job?: { signal: AbortSignal }) => Promise<Uint8Array | undefined>;
    const bytes = await (signal ? load(new URL(url), { signal }) : load(new URL(url)));
    if (!bytes) throw new BlockedResource('the host declined to load it');
    this.#budget.check('inputBytes', bytes.length);
    return bytes;
  }

  async #readFile(url: URL): Promise<Uint8Array> {
    const outside = new BlockedResource('it is outside the folders that may be read');
    // A host name would make it a network share on Windows.
    if (url.host) throw outside;
    const path = fileURLToPath(url);
    const realRoots = await Promise.all(this.#roots.map((root) => realpath(root).catch(() => root)));
    // Checked before the disk is touched too, or the message would tell which files exist out there.
    if (![...this.#roots, ...realRoots].some((root) => isInside(root, path))) throw outside;
    const real = await realpath(path).catch(explainFileError);
    if (!realRoots.some((root) => isInside(root, real))) throw outside;
    return readRegularFile(real, this.#budget);
  }
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** Refuses devices and pipes, which may never end. */
export async function readRegularFile(path: string, budget: Budget): Promise<Uint8Array> {
  const status = await stat(path).catch(explainFileError);
  if (!status.isFile()) throw new Error(status.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  budget.check('inputBytes', status.size);
  return readFile(path).catch(explainFileError);
}

/** Node's own message has the full path, which a warning shown to an uploader must not give away. */
function explainFileError(cause: unknown): never {
  throw new Error(/^[A-Z]+: ([^,]+)/.exec(messageOf(cause))?.[1] ?? 'it cannot be read', { cause });
}
