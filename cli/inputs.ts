import { fileURLToPath } from 'node:url';
import { type Options, Services } from '../index.js';
import { statusOf } from './batch/file-names.js';

function stampOf(path: string): string {
  const status = statusOf(path);
  return `${status?.ino} ${status?.size} ${status?.mtimeNs}`;
}

/**
 * The files that one picture was drawn from, as each was just before it was read. Looking at them again also works where
 * no change is announced: on network drives, in containers, and in a folder that has been replaced.
 */
export class Inputs {
  readonly #stamps = new Map<string, string>();

  constructor(paths: readonly string[]) {
    for (const path of paths) this.#stamps.set(path, stampOf(path));
  }

  get hasChanged(): boolean {
    return [...this.#stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  /** Notes the images, fonts and style sheets that the document asks for. */
  readonly configure: Options['configure'] = (services) => {
    const reader = services.get(Services.resourceReader);
    services.rebind(Services.resourceReader).toConstantValue({
      read: async (url) => {
        if (url.protocol === 'file:' && !url.host) this.#stamps.set(fileURLToPath(url), stampOf(fileURLToPath(url)));
        return reader.read(url);
      },
    });
  };
}
