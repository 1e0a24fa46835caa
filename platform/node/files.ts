import { readFile, realpath, stat } from 'node:fs/promises';
import hostPaths, { type PlatformPath } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Budget } from '../../core/budget.js';
import type { Platform } from '../platform.js';
import { systemReasonOf } from './file-errors.js';

/** What reading asks of the system, so that the rules of Windows can be tested anywhere. */
export interface Disk {
  readonly paths: PlatformPath;
  realpath(path: string): Promise<string>;
  read(path: string, budget: Budget): Promise<Uint8Array>;
}

export function filesOn({ paths, realpath, read }: Disk): Platform['files'] {
  const windows = paths.sep === '\\';
  const pathOf = (url: URL): string => fileURLToPath(url, { windows });
  /** Only Windows has files on other hosts. */
  const isReachable = (url: URL): boolean => url.protocol === 'file:' && (windows || !url.host);
  const isInside = (folder: string, path: string): boolean => {
    const way = paths.relative(folder, path);
    return way !== '..' && !way.startsWith(`..${paths.sep}`) && !paths.isAbsolute(way);
  };
  return {
    urlOf: (path) => pathToFileURL(path, { windows }),
    read: async (url, budget) => read(pathOf(url), budget),
    confinedTo(given, documentUrl) {
      const roots =
        given?.map((root) => paths.resolve(root)) ??
        (documentUrl && isReachable(documentUrl) ? [paths.dirname(pathOf(new URL('file', documentUrl)))] : []);
      return async (url, budget) => {
        if (!isReachable(url)) return undefined;
        const path = pathOf(url);
        const realRoots = await Promise.all(roots.map((root) => realpath(root).catch(() => root)));
        // Checked before the disk is touched too, or the message would tell which files exist out there, and Windows
        // would sign in to any share that a document names.
        if (![...roots, ...realRoots].some((root) => isInside(root, path))) return undefined;
        const real = await realpath(path).catch(explainFileError);
        return realRoots.some((root) => isInside(root, real)) ? read(real, budget) : undefined;
      };
    },
  };
}

/** Refuses devices and pipes, which may never end. */
async function readRegularFile(path: string, budget: Budget): Promise<Uint8Array> {
  const status = await stat(path).catch(explainFileError);
  if (!status.isFile()) throw new Error(status.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  budget.check('inputBytes', status.size);
  return readFile(path).catch(explainFileError);
}

/** Node's own message has the full path, which a warning shown to an uploader must not give away. */
function explainFileError(cause: unknown): never {
  throw new Error(systemReasonOf(cause) ?? 'it cannot be read', { cause });
}

export const files: Platform['files'] = filesOn({ paths: hostPaths, realpath, read: readRegularFile });
