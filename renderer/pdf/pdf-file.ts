import { deflateSync } from 'node:zlib';
import { getOrCreate } from '../../core/collections.js';
import { clamp } from '../../core/values.js';
import type { Rect } from '../../geometry/rect.js';

/** Readers take no larger number, and none with an exponent. */
const LARGEST = 2 ** 31 - 1;

export function pdfNumber(value: number): string {
  const short = Number(clamp(value || 0, -LARGEST, LARGEST).toPrecision(7));
  return Math.abs(short) >= 1e-6 || short === 0 ? String(short) : short.toFixed(15);
}

export const pdfNumbers = (values: readonly number[]): string => values.map(pdfNumber).join(' ');
export const pdfBox = ({ x, y, width, height }: Rect): string => `[${pdfNumbers([x, y, x + width, y + height])}]`;

/** Strings are written in hexadecimal, so that no text can end one. */
export const pdfAscii = (text: string): string => `<${Buffer.from(text, 'latin1').toString('hex')}>`;
export const pdfText = (text: string): string => `<feff${Buffer.from(text, 'utf16le').swap16().toString('hex')}>`;

type ResourceKind = 'ExtGState' | 'Pattern' | 'XObject';

/** The numbered objects of a PDF. Methods that add one give the text that refers to it. */
export class PdfFile {
  readonly #objects: Uint8Array[][] = [];
  readonly #known = new Map<string, string>();
  readonly #names = new Map<ResourceKind, Map<string, string>>();

  /** A number for an object that is given later, with `set`. */
  reserve(): string {
    return `${this.#objects.push([])} 0 R`;
  }

  set(reference: string, ...parts: (string | Uint8Array)[]): string {
    const bytes = parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : part));
    this.#objects[Number.parseInt(reference, 10) - 1] = bytes;
    return reference;
  }

  /** Adds an object, or finds the equal one that is there. */
  add(body: string): string {
    return getOrCreate(this.#known, body, () => this.set(this.reserve(), body));
  }

  /** Adds a stream. It is compressed here, unless `filter` names how it already is. */
  addStream(entries: string, content: string | Uint8Array, filter?: string): string {
    const raw = typeof content === 'string' ? Buffer.from(content, 'latin1') : content;
    // zlib hands out a slice of a much larger buffer.
    const data = filter ? raw : Uint8Array.from(deflateSync(raw, { level: 4 }));
    const head = `<<${entries}/Filter/${filter ?? 'FlateDecode'}/Length ${data.length}>>\nstream\n`;
    return this.set(this.reserve(), head, data, '\nendstream');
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
      parts.push(typeof part === 'string' ? Buffer.from(part, 'latin1') : part);
      length += part.length;
    };
    // The second line tells programs that the file is binary.
    write('%PDF-1.6\n%\xe2\xe3\xcf\xd3\n');
    const entries = this.#objects.map((body, index) => {
      const entry = `${String(length).padStart(10, '0')} 00000 n \n`;
      for (const part of [`${index + 1} 0 obj\n`, ...body, '\nendobj\n']) write(part);
      return entry;
    });
    const size = entries.length + 1;
    const trailer = `trailer\n<</Size ${size}/Root ${catalog}/Info ${info}>>\nstartxref\n${length}\n%%EOF\n`;
    write(`xref\n0 ${size}\n0000000000 65535 f \n${entries.join('')}${trailer}`);
    return Buffer.concat(parts);
  }
}
