import { closeSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { messageOf } from '../../core/errors.js';
import { type FontFace, readFaces } from '../../text/fonts/font-face.js';
import { systemReasonOf } from '../node/file-errors.js';
import { nodeTextRuntime } from './node-text-runtime.js';

/** What a file, a folder or some bytes gave. */
export interface FoundFonts {
  readonly faces: readonly FontFace[];
  /** A message for each file that could not be read. */
  readonly faults: readonly string[];
}

const FONT_NAME = /\.(ttf|otf|ttc|otc|woff2?)$/i;

const knownFiles = new Map<string, { stamp: string; found: FoundFonts }>();
const knownFolders = new Map<string, { stamps: Map<string, string>; found: FoundFonts }>();

function stampOf(path: string): string {
  try {
    const { mtimeMs, size } = statSync(path);
    return `${mtimeMs} ${size}`;
  } catch {
    return '';
  }
}

/** Node's own message has the full path, which a warning must not give away. */
function reasonOf(error: unknown): string {
  return systemReasonOf(error) ?? messageOf(error);
}

export function tryFonts(name: string, read: () => FontFace[]): FoundFonts {
  try {
    return { faces: read(), faults: [] };
  } catch (error) {
    return { faces: [], faults: [`Cannot read the font ${name}: ${reasonOf(error)}`] };
  }
}

/** The faces of a file. Only their headers are read, and again only when the file has changed. */
export function fontsInFile(path: string): FoundFonts {
  const stamp = stampOf(path);
  let known = knownFiles.get(path);
  if (known?.stamp !== stamp) {
    known = { stamp, found: tryFonts(`"${basename(path)}"`, () => describeFile(path)) };
    knownFiles.set(path, known);
  }
  return known.found;
}

function describeFile(path: string): FontFace[] {
  const status = statSync(path);
  if (!status.isFile()) throw new Error('it is not a regular file');
  let held: number | undefined = openSync(path, 'r');
  const read = (offset: number, length: number): Uint8Array => {
    let descriptor = held;
    try {
      descriptor ??= openSync(path, 'r');
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, status.size - offset)));
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
    } catch (cause) {
      throw new Error(reasonOf(cause), { cause });
    } finally {
      if (descriptor !== undefined && descriptor !== held) closeSync(descriptor);
    }
  };
  try {
    return readFaces({ name: basename(path), size: status.size, read }, nodeTextRuntime);
  } finally {
    closeSync(held);
    held = undefined;
  }
}

/** The faces in a folder and those below it. It is listed again only when a file has come or gone. */
export function fontsInFolder(root: string): FoundFonts {
  const known = knownFolders.get(root);
  if (known && [...known.stamps].every(([folder, stamp]) => stampOf(folder) === stamp)) return known.found;
  const stamps = new Map<string, string>();
  const visited = new Set<string>();
  const parts: FoundFonts[] = [];
  for (const folder of stamps.set(root, stampOf(root)).keys()) {
    try {
      // Links can lead in a circle.
      const real = realpathSync(folder);
      if (visited.has(real)) continue;
      visited.add(real);
      for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const path = join(folder, entry.name);
        const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
        if (target?.isDirectory()) stamps.set(path, stampOf(path));
        else if (FONT_NAME.test(entry.name)) parts.push(fontsInFile(path));
      }
    } catch (error) {
      parts.push({ faces: [], faults: [`Cannot read the font folder "${basename(folder)}": ${reasonOf(error)}`] });
    }
  }
  const found = { faces: parts.flatMap(({ faces }) => faces), faults: parts.flatMap(({ faults }) => faults) };
  knownFolders.set(root, { stamps, found });
  return found;
}
