import { closeSync, openSync, readFileSync, readSync, renameSync, rmSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ExportedPicture, ExportPictureOptions, Source } from '../../index.js';
import { explained, makeFolder, sourceOf } from '../files.js';
import type { OutputSize } from '../sizes.js';
import { hasRawBytes, statusOf, systemPath } from './file-names.js';
import { type BatchJob, perFolder } from './plan.js';

/** `exportPicture`: the library's own, a pool's or a queue's. The options are its to change. */
export type Draw = (
  source: Source,
  file: string,
  options: ExportPictureOptions,
  job: BatchJob,
) => Promise<ExportedPicture>;

/** Bytes. Up to here, reading a file at once costs less than asking another thread to. */
const SMALL_FILE = 1 << 18;

/** Does the reading and the folders for the files of one batch. */
export class FileDrawer {
  readonly #folder: string;
  readonly #options: ExportPictureOptions;
  readonly #optionsBySize = new Map<OutputSize, ExportPictureOptions>();
  readonly #makeFolder = perFolder((folder) => makeFolder(folder, systemPath(folder)));
  readonly #urlOf = perFolder((folder) => pathToFileURL(join(resolve(folder), sep)).href);
  readonly #buffer = new Uint8Array(SMALL_FILE);
  #drafts = 0;

  constructor(folder: string, options: ExportPictureOptions) {
    this.#folder = folder;
    this.#options = options;
    this.#makeFolder(folder);
  }

  async draw(job: BatchJob, draw: Draw): Promise<ExportedPicture> {
    const { file, input, output } = job;
    this.#makeFolder(job.outputFolder);
    const options = { ...this.#optionsFor(job.size) };
    const bytes = explained('Cannot read the file', () => this.#read(job));
    if (bytes)
      options.baseUrl ??= new URL(
        this.#urlOf(file.folder) + (hasRawBytes(file.name) ? '_' : encodeURIComponent(file.name)),
      );
    const source = bytes ?? (await sourceOf(input));
    if (!hasRawBytes(output)) return await draw(source, output, options, job);
    // The library takes names as text, so this one is given afterwards.
    const draft = join(this.#folder, `.${process.pid}-${this.#drafts++}.part`);
    try {
      const picture = await draw(source, draft, options, job);
      explained(`Cannot write ${output}`, () => renameSync(draft, systemPath(output)));
      return picture;
    } finally {
      rmSync(draft, { force: true });
    }
  }

  /** With only those that are set, since they are copied for each file. */
  #optionsFor(size: OutputSize): ExportPictureOptions {
    let options = this.#optionsBySize.get(size);
    if (!options) {
      const set = Object.entries({ ...this.#options, ...size.options }).filter(([, value]) => value !== undefined);
      options = Object.fromEntries(set);
      this.#optionsBySize.set(size, options);
    }
    return options;
  }

  /** `undefined` for what is large or no regular file, and better left to the library. */
  #read({ file, input }: BatchJob): Uint8Array | undefined {
    if (hasRawBytes(input)) return readFileSync(systemPath(input));
    if (!file.isPlain && !statusOf(input)?.isFile()) return undefined;
    const descriptor = openSync(input, 'r');
    try {
      for (let length = 0, more = 0; length < SMALL_FILE; length += more) {
        more = readSync(descriptor, this.#buffer, length, SMALL_FILE - length, length);
        if (more === 0) return this.#buffer.slice(0, length);
      }
      return undefined;
    } finally {
      closeSync(descriptor);
    }
  }
}
