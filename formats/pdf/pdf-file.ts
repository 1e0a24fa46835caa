import { getOrCreate } from '../../core/collections.js';
import { concatBytes } from '../bytes.js';
import { zlibOf } from '../zlib.js';
import { fingerprintOf, sameBytes } from './fingerprint.js';
import { bytesOf } from './syntax.js';

/** Tells programs that the file is binary. */
const BINARY_COMMENT = Uint8Array.of(0x25, 0xe2, 0xe3, 0xcf, 0xd3, 0x0a);

type ResourceKind = 'ExtGState' | 'Font' | 'Pattern' | 'XObject';

/** The numbered objects of a PDF. Methods that add one give the text that refers to it. */
export class PdfFile {
  readonly #objects: Uint8Array[][] = [];
  readonly #known = new Map<string, string>();
  readonly #streams = new Map<string, { data: Uint8Array; reference: string }>();
  readonly #names = new Map<ResourceKind, Map<string, string>>();

  /** A number for an object that is given later, with `set`. */
  reserve(): string {
    return `${this.#objects.push([])} 0 R`;
  }

  set(reference: string, ...parts: (string | Uint8Array)[]): string {
    const bytes = parts.map((part) => (typeof part === 'string' ? bytesOf(part) : part));
    this.#objects[Number.parseInt(reference, 10) - 1] = bytes;
    return reference;
  }

  /** Adds an object, or finds the equal one that is there. */
  add(body: string): string {
    return getOrCreate(this.#known, body, () => this.set(this.reserve(), body));
  }

  /** Adds a stream, or finds the equal one. It is compressed here, unless `filter` names how it already is. */
  addStream(entries: string, content: string | Uint8Array, filter?: string): string {
    const raw = typeof content === 'string' ? bytesOf(content) : content;
    // zlib hands out a slice of a much larger buffer.
    const data = filter ? raw : new Uint8Array(zlibOf(raw, 4));
    const head = `<<${entries}/Filter/${filter ?? 'FlateDecode'}/Length ${data.length}>>\nstream\n`;
    const key = head + fingerprintOf(data);
    const known = this.#streams.get(key);
    if (known && sameBytes(known.data, data)) return known.reference;
    const reference = this.set(this.reserve(), head, data, '\nendstream');
    this.#streams.set(key, { data, reference });
    return reference;
  }

  /** Enters an object in the resources of the content that is being written, and gives its name there. */
  name(kind: ResourceKind, reference: string): string {
    const name = `/R${Number.parseInt(reference, 10)}`;
    getOrCreate(this.#names, kind, () => new Map()).set(name, reference);
    return name;
  }

  /** Runs `write`, and gives its content with the `Resources` entry for what that has named. */
  withResources(write: () => string): { content: string; resources: string } {
    const outer = [...this.#names];
    this.#names.clear();
    const content = write();
    const kinds = [...this.#names].map(([kind, names]) => `/${kind}<<${[...names].flat().join(' ')}>>`);
    this.#names.clear();
    for (const [kind, names] of outer) this.#names.set(kind, names);
    return { content, resources: `/Resources<<${kinds.join('')}>>` };
  }

  toBytes(catalog: string, info: string): Uint8Array {
    const parts: Uint8Array[] = [];
    let length = 0;
    const write = (part: string | Uint8Array): void => {
      parts.push(typeof part === 'string' ? bytesOf(part) : part);
      length += part.length;
    };
    write('%PDF-1.6\n');
    write(BINARY_COMMENT);
    const entries = this.#objects.map((body, index) => {
      const entry = `${String(length).padStart(10, '0')} 00000 n \n`;
      for (const part of [`${index + 1} 0 obj\n`, ...body, '\nendobj\n']) write(part);
      return entry;
    });
    const size = entries.length + 1;
    const trailer = `trailer\n<</Size ${size}/Root ${catalog}/Info ${info}>>\nstartxref\n${length}\n%%EOF\n`;
    write(`xref\n0 ${size}\n0000000000 65535 f \n${entries.join('')}${trailer}`);
    return concatBytes(parts);
  }
}
