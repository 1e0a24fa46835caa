import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { getOrCreate } from '../../core/collections.js';
import { messageOf, TulisError } from '../../core/errors.js';
import { systemReasonOf } from '../../platform/node/file-errors.js';
import type { FontOptions } from '../options.js';

const FONT_NAME = /\.(ttf|otf|ttc|otc|woff2?)$/i;

export const hashOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** The fonts that a sender's jobs name. Each file and folder is read once, and each font hashed once. */
export class JobFonts {
  readonly #read = new Map<string, Promise<Uint8Array[]>>();
  readonly #hashes = new WeakMap<Uint8Array, string>();

  /** By hash, in the order in which they take precedence. */
  async of({ data = [], files = [], dirs = [] }: FontOptions = {}): Promise<Map<string, Uint8Array>> {
    const found = await Promise.all([
      ...files.map((file) => this.#once(file, async () => [await readFile(file)])),
      ...dirs.map((folder) => this.#once(folder, () => readFolder(folder))),
    ]);
    return new Map(
      [...data, ...found.flat()].map((font) => [getOrCreate(this.#hashes, font, () => hashOf(font)), font]),
    );
  }

  #once(path: string, read: () => Promise<Uint8Array[]>): Promise<Uint8Array[]> {
    return getOrCreate(this.#read, resolve(path), () =>
      read().catch((cause: unknown) => {
        this.#read.delete(resolve(path));
        throw new TulisError(
          'bad-option',
          `Cannot read the fonts in ${path}: ${systemReasonOf(cause) ?? messageOf(cause)}`,
          { cause },
        );
      }),
    );
  }
}

async function readFolder(folder: string): Promise<Uint8Array[]> {
  const fonts = [];
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    if (FONT_NAME.test(name)) fonts.push(await readFile(join(folder, name)));
  }
  return fonts;
}
