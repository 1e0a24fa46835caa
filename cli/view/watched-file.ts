import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { open, type SvgView } from '../../index.js';
import { type DocumentFlags, optionsFrom } from '../document-flags.js';
import { filesInFlags } from '../files.js';
import { Inputs } from '../inputs.js';

const LOOK_MILLISECONDS = 100;
/** The inspector shows no source of a compressed file that unpacks to more. */
const MOST_SOURCE_BYTES = 1 << 28;

/** The file on show, with all that it has asked for when it was last opened. */
export class WatchedFile {
  readonly name: string;
  readonly #path: string;
  readonly #flags: DocumentFlags;
  #inputs: Inputs | undefined;

  constructor(path: string, flags: DocumentFlags) {
    this.name = basename(path);
    this.#path = path;
    this.#flags = flags;
  }

  async open(): Promise<{ view: SvgView; source: string }> {
    this.#inputs = new Inputs([this.#path, ...filesInFlags(this.#flags)]);
    const { configure } = this.#inputs;
    const view = await open(pathToFileURL(this.#path), { ...(await optionsFrom(this.#flags)), configure });
    // A file that has gone again by now is a change, and the next opening reports it.
    return { view, source: await readText(this.#path).catch(() => '') };
  }

  /** Calls the listener once for each opening that a change has outdated. */
  watch(onChange: () => void): void {
    setInterval(() => {
      if (!this.#inputs?.hasChanged) return;
      this.#inputs = undefined;
      onChange();
    }, LOOK_MILLISECONDS).unref();
  }
}

async function readText(path: string): Promise<string> {
  const stored = await readFile(path);
  const bytes = stored[0] === 0x1f ? gunzipSync(stored, { maxOutputLength: MOST_SOURCE_BYTES }) : stored;
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
}
