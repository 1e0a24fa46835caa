import { dataViewOf } from '../../formats/bytes.js';
import type { TextRuntime } from '../runtime.js';
import { ByteReader } from './byte-reader.js';
import { tagAt, writeSfnt } from './sfnt.js';
import { restoreGlyphs, restoreMetrics } from './woff2-transforms.js';

/** The tags that WOFF2 writes as an index, four characters each. */
const KNOWN_TAGS =
  'cmapheadhheahmtxmaxpnameOS/2postcvt fpgmglyflocaprepCFF VORGEBDTEBLCgasphdmxkernLTSHPCLTVDMXvheavmtxBASEGDEFGPOS' +
  'GSUBEBSCJSTFMATHCBDTCBLCCOLRCPALSVG sbixacntavarbdatblocbslncvarfdscfeatfmtxfvargvarhstyjustlcarmortmorxopbdprop' +
  'trakZapfSilfGlatGlocFeatSill';

export const isWoff = (bytes: Uint8Array): boolean => /^wOF[F2]$/.test(tagAt(bytes, 0));

/** Turns a WOFF or WOFF2 file into a plain font file. */
export function unpackWoff(bytes: Uint8Array, runtime: TextRuntime, mostBytes: number): Uint8Array {
  const checkSize = (size: number): void => {
    if (size > mostBytes) throw new Error(`it would unpack to more than ${mostBytes} bytes`);
  };
  return writeSfnt((tagAt(bytes, 0) === 'wOFF' ? woffTables : woff2Tables)(bytes, runtime, checkSize));
}

function woffTables(
  bytes: Uint8Array,
  runtime: TextRuntime,
  checkSize: (size: number) => void,
): Map<string, Uint8Array> {
  const reader = new ByteReader(bytes);
  const count = dataViewOf(reader.take(44)).getUint16(12);
  const tables = new Map<string, Uint8Array>();
  for (let index = 0, total = 0; index < count; index++) {
    const [tag, offset, packedLength, length] = [reader.tag(), reader.uint32(), reader.uint32(), reader.uint32()];
    reader.take(4);
    total += Math.max(length, packedLength);
    checkSize(total);
    const packed = new ByteReader(bytes.subarray(offset)).take(packedLength);
    tables.set(tag, packedLength < length ? runtime.decompress('zlib', packed, length) : packed);
  }
  return tables;
}

function woff2Tables(
  bytes: Uint8Array,
  runtime: TextRuntime,
  checkSize: (size: number) => void,
): Map<string, Uint8Array> {
  const reader = new ByteReader(bytes);
  const header = dataViewOf(reader.take(48));
  const entries = Array.from({ length: header.getUint16(12) }, () => {
    const flags = reader.uint8();
    const known = flags & 63;
    const tag = known === 63 ? reader.tag() : KNOWN_TAGS.slice(4 * known, 4 * known + 4);
    const transformed = flags >> 6 !== (tag === 'glyf' || tag === 'loca' ? 3 : 0);
    const plainLength = reader.base128();
    return { tag, transformed, length: transformed ? reader.base128() : plainLength };
  });
  const wanted = tagAt(bytes, 4) === 'ttcf' ? firstOfCollection(reader) : undefined;
  const size = entries.reduce((sum, { length }) => sum + length, 0);
  checkSize(size);
  const data = new ByteReader(runtime.decompress('brotli', reader.take(header.getUint32(20)), size));
  const tables = new Map<string, Uint8Array>();
  const transformed = new Set<string>();
  for (const [index, entry] of entries.entries()) {
    const table = data.take(entry.length);
    if (wanted && !wanted.has(index)) continue;
    tables.set(entry.tag, table);
    if (entry.transformed) transformed.add(entry.tag);
  }
  const leftEdges = transformed.has('glyf') ? restoreGlyphs(tables, checkSize) : [];
  if (transformed.has('hmtx')) restoreMetrics(tables, leftEdges);
  return tables;
}

/** Reads the directory of a collection, and gives the tables of its first face. */
function firstOfCollection(reader: ByteReader): Set<number> {
  reader.take(4);
  const faces = Array.from({ length: reader.short255() }, () => {
    const length = reader.short255();
    reader.take(4);
    return Array.from({ length }, () => reader.short255());
  });
  return new Set(faces[0]);
}
