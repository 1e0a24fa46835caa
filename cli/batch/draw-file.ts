import { readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ExportedPicture, PoolJobOptions, Source } from '../../index.js';
import { explained, makeFolder, sourceOf } from '../files.js';
import { hasRawBytes, systemPath } from './file-names.js';
import type { BatchJob } from './plan.js';

/** `exportPicture`: the library's own, a pool's or a queue's. */
export type Draw = (source: Source, file: string, options: PoolJobOptions, job: BatchJob) => Promise<ExportedPicture>;

/** Bytes. Up to here, reading a file at once costs less than asking another thread to. */
const SMALL_FILE = 1 << 20;

/** Does the reading and the folders for the files of one batch. */
export class FileDrawer {
  readonly #folder: string;
  readonly #options: PoolJobOptions;
  readonly #madeFolders = new Set<string>();
  #drafts = 0;

  constructor(folder: string, options: PoolJobOptions) {
    this.#folder = folder;
    this.#options = options;
    this.#makeFolder(folder);
  }

  async draw(job: BatchJob, draw: Draw): Promise<ExportedPicture> {
    const { input, output, size, inputBytes } = job;
    this.#makeFolder(dirname(output));
    const options = { ...this.#options, ...size.options };
    let source: Source;
    if ((inputBytes !== undefined && inputBytes <= SMALL_FILE) || hasRawBytes(input)) {
      source = explained('Cannot read the file', () => readFileSync(systemPath(input)));
      options.baseUrl ??= pathToFileURL(input);
    } else source = await sourceOf(input);
    if (!hasRawBytes(output)) return draw(source, output, options, job);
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

  #makeFolder(folder: string): void {
    if (this.#madeFolders.has(folder)) return;
    makeFolder(folder, systemPath(folder));
    this.#madeFolders.add(folder);
  }
}
