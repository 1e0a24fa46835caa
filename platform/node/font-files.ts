import { closeSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { messageOf } from '../../core/errors.js';
import type { FontFile, FontFinder, FoundFonts } from '../platform.js';
import { systemReasonOf } from './file-errors.js';
import { systemFontFolders } from './system-font-folders.js';

const FONT_NAME = /\.(ttf|otf|ttc|otc|woff2?)$/i;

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

function describeFile<Face>(path: string, describe: (file: FontFile) => Face[]): Face[] {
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
    return describe({ name: basename(path), size: status.size, read });
  } finally {
    closeSync(held);
    held = undefined;
  }
}

export class FontFiles<Face> implements FontFinder<Face> {
  readonly #describe: (file: FontFile) => Face[];
  readonly #files = new Map<string, { stamp: string; found: FoundFonts<Face> }>();
  readonly #folders = new Map<string, { stamps: Map<string, string>; found: FoundFonts<Face> }>();

  constructor(describe: (file: FontFile) => Face[]) {
    this.#describe = describe;
  }

  installed(): Face[] {
    return systemFontFolders().flatMap((folder) => this.inFolder(folder).faces);
  }

  /** The faces of a file. Only their headers are read, and again only when the file has changed. */
  inFile(file: string): FoundFonts<Face> {
    const path = resolve(file);
    const stamp = stampOf(path);
    let known = this.#files.get(path);
    if (known?.stamp !== stamp) {
      known = { stamp, found: this.#read(path) };
      this.#files.set(path, known);
    }
    return known.found;
  }

  /** The faces in a folder and those below it. It is listed again only when a file has come or gone. */
  inFolder(top: string): FoundFonts<Face> {
    const root = resolve(top);
    const known = this.#folders.get(root);
    if (known && [...known.stamps].every(([folder, stamp]) => stampOf(folder) === stamp)) return known.found;
    const stamps = new Map<string, string>();
    const visited = new Set<string>();
    const parts: FoundFonts<Face>[] = [];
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
          else if (FONT_NAME.test(entry.name)) parts.push(this.inFile(path));
        }
      } catch (error) {
        parts.push({ faces: [], faults: [`Cannot read the font folder "${basename(folder)}": ${reasonOf(error)}`] });
      }
    }
    const found = { faces: parts.flatMap(({ faces }) => faces), faults: parts.flatMap(({ faults }) => faults) };
    this.#folders.set(root, { stamps, found });
    return found;
  }

  #read(path: string): FoundFonts<Face> {
    try {
      return { faces: describeFile(path, this.#describe), faults: [] };
    } catch (error) {
      return { faces: [], faults: [`Cannot read the font "${basename(path)}": ${reasonOf(error)}`] };
    }
  }
}
