import { getOrCreate, RecentCache } from '../../core/collections.js';
import { DEFAULT_LIMITS } from '../../core/limits.js';
import type { FontFile } from '../../platform/platform.js';
import type { TextRuntime } from '../runtime.js';
import { modernCharacterMap } from './character-map.js';
import { describeFace, type FaceDescription } from './face-description.js';
import { readDirectories, type TableDirectory, type TableEntry, writeSfnt } from './sfnt.js';
import { Typeface } from './typeface.js';
import { isWoff, unpackWoff } from './woff.js';

export type Variations = readonly (readonly [string, number])[];

/** One face of a font file. It is described at once, and read in full only when it is drawn with. */
export class FontFace {
  readonly description: FaceDescription;
  readonly file: FontFile;
  readonly #runtime: TextRuntime;
  readonly #index: number;
  readonly #tables: TableDirectory;
  readonly #typefaces = new RecentCache<string, Typeface>(16);
  #font: number | undefined;
  #characterMapFont: number | undefined;

  constructor(file: FontFile, tables: TableDirectory, index: number, runtime: TextRuntime) {
    for (const { offset, length } of tables.values()) if (offset + length > file.size) throw new RangeError('Cut off');
    this.description = describeFace(file.read, tables);
    this.file = file;
    this.#runtime = runtime;
    this.#index = index;
    this.#tables = tables;
  }

  /** Reads no more than the character map, since fallback asks every face of the host. */
  covers(codePoint: number): boolean {
    const harfBuzz = this.#runtime.harfBuzz();
    if (this.#characterMapFont === undefined) {
      const cmap = this.#table('cmap');
      const table = modernCharacterMap(cmap, false) ?? cmap;
      this.#characterMapFont = harfBuzz.openFont(this, writeSfnt(new Map([['cmap', table]])), 0);
    }
    return harfBuzz.glyphOf(this.#characterMapFont, codePoint) !== 0;
  }

  typeface(variations: Variations): Typeface {
    return getOrCreate(this.#typefaces, variations.join(), () => {
      const harfBuzz = this.#runtime.harfBuzz();
      this.#font ??= this.#open();
      return new Typeface(this.#runtime, harfBuzz.c.hb_font_get_face(this.#font), variations, this.description);
    });
  }

  #open(): number {
    const harfBuzz = this.#runtime.harfBuzz();
    const cmap = modernCharacterMap(this.#table('cmap'), true);
    if (!cmap) return harfBuzz.openFont(this, this.file.read(0, this.file.size), this.#index);
    const total = [...this.#tables.values()].reduce((sum, { length }) => sum + length, 0);
    if (total > 2 * this.file.size) throw new Error('its tables overlap');
    const tables = new Map([...this.#tables.keys()].map((tag) => [tag, this.#table(tag)]));
    return harfBuzz.openFont(this, writeSfnt(tables.set('cmap', cmap)), 0);
  }

  #table(tag: string): Uint8Array {
    const { offset, length } = this.#tables.get(tag) as TableEntry;
    return this.file.read(offset, length);
  }
}

export function fontFileOf(name: string, bytes: Uint8Array): FontFile {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

/** The faces of a TTF, OTF, TTC, WOFF or WOFF2 file. Throws when it is damaged. */
export function readFaces(
  given: FontFile,
  runtime: TextRuntime,
  mostBytes = DEFAULT_LIMITS.decompressedBytes,
): FontFace[] {
  try {
    const file = isWoff(given.read(0, 4))
      ? fontFileOf(given.name, unpackWoff(given.read(0, given.size), runtime, mostBytes))
      : given;
    const faces = readDirectories(file.read).map((tables, index) => new FontFace(file, tables, index, runtime));
    if (faces.length === 0) throw new Error('it holds no face');
    return faces;
  } catch (cause) {
    throw cause instanceof RangeError ? new Error('it is cut off or damaged', { cause }) : cause;
  }
}
