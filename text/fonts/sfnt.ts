/** Reads a part of a font file. It may give less than was asked for. */
import { dataViewOf } from '../../formats/bytes.js';
export type ReadBytes = (offset: number, length: number) => Uint8Array;

export interface TableEntry {
  readonly offset: number;
  readonly length: number;
}

export type TableDirectory = ReadonlyMap<string, TableEntry>;

const SIGNATURES = ['\0\x01\0\0', 'OTTO', 'true'];
const MOST_FACES = 256;

export const tagAt = (bytes: Uint8Array, at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
export const u16 = (values: readonly number[]): number[] =>
  values.flatMap((value) => [(value >> 8) & 255, value & 255]);
export const u32 = (values: readonly number[]): number[] => u16(values.flatMap((value) => [value >>> 16, value]));

/** The tables of each face of a TrueType or OpenType font or collection. */
export function readDirectories(read: ReadBytes): TableDirectory[] {
  const header = read(0, 12 + 4 * MOST_FACES);
  if (tagAt(header, 0) !== 'ttcf') return [readDirectory(read, 0)];
  const view = dataViewOf(header);
  const length = Math.min(view.getUint32(8), MOST_FACES);
  return Array.from({ length }, (_, face) => readDirectory(read, view.getUint32(12 + 4 * face)));
}

function readDirectory(read: ReadBytes, start: number): TableDirectory {
  const header = read(start, 12);
  if (!SIGNATURES.includes(tagAt(header, 0))) throw new Error('it is not a TTF, OTF, TTC, WOFF or WOFF2 font');
  const count = dataViewOf(header).getUint16(4);
  const records = read(start + 12, 16 * count);
  const view = dataViewOf(records);
  const tables = new Map<string, TableEntry>();
  for (let at = 0; at < 16 * count; at += 16) {
    tables.set(tagAt(records, at), { offset: view.getUint32(at + 8), length: view.getUint32(at + 12) });
  }
  return tables;
}

/** Joins tables into a font file. Checksums stay zero, since HarfBuzz reads none. */
export function writeSfnt(tables: ReadonlyMap<string, Uint8Array>): Uint8Array {
  const padded = (length: number): number => (length + 3) & ~3;
  const sorted = [...tables].sort(([a], [b]) => (a < b ? -1 : 1));
  let offset = 12 + 16 * sorted.length;
  const file = new Uint8Array(sorted.reduce((size, [, table]) => size + padded(table.length), offset));
  const view = dataViewOf(file);
  view.setUint32(0, tables.has('CFF ') ? 0x4f54544f : 0x10000);
  view.setUint16(4, sorted.length);
  for (const [index, [tag, table]] of sorted.entries()) {
    const record = 12 + 16 * index;
    for (let at = 0; at < 4; at++) file[record + at] = tag.charCodeAt(at);
    view.setUint32(record + 8, offset);
    view.setUint32(record + 12, table.length);
    file.set(table, offset);
    offset += padded(table.length);
  }
  return file;
}
