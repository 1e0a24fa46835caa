import { BlockedResource, type ResourceReader } from '../bridge/resources/document-loader.js';
import type { Budget } from '../core/budget.js';
import type { Files } from '../platform/platform.js';
import type { ResourceOptions } from './options.js';

/** The policy for outside reads: files under the roots, and whatever the host's `load` gives. */
export class PolicyReader implements ResourceReader {
  readonly #readFile: (url: URL, budget: Budget) => Promise<Uint8Array | undefined>;
  readonly #load: ResourceOptions['load'];
  readonly #budget: Budget;

  constructor({ roots, load }: ResourceOptions, documentUrl: URL | null, budget: Budget, files: Files) {
    this.#readFile = files.confinedTo(roots, documentUrl);
    this.#load = load;
    this.#budget = budget;
  }

  async read(url: URL): Promise<Uint8Array> {
    if (url.protocol === 'file:') {
      const file = await this.#readFile(url, this.#budget);
      if (!file) throw new BlockedResource('it is outside the folders that may be read');
      return file;
    }
    if (!this.#load) throw new BlockedResource('the network is off');
    // With no signal to pass on, a function that names no second parameter is given the URL alone.
    const signal = this.#budget.signal ?? (this.#load.length > 1 ? new AbortController().signal : undefined);
    const load = this.#load as (url: URL, job?: { signal: AbortSignal }) => Promise<Uint8Array | undefined>;
    const bytes = await (signal ? load(new URL(url), { signal }) : load(new URL(url)));
    if (!bytes) throw new BlockedResource('the host declined to load it');
    this.#budget.check('inputBytes', bytes.length);
    return bytes;
  }
}
