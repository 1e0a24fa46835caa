import { dataViewOf } from '../../formats/bytes.js';
import { ByteReader } from './byte-reader.js';

type Tables = Map<string, Uint8Array>;

const Component = { wordArguments: 1, scale: 8, more: 0x20, twoScales: 0x40, matrix: 0x80, instructions: 0x100 };
const GLYPH_HEADER_BYTES = 10;

function required(tables: Tables, tag: string): Uint8Array {
  const table = tables.get(tag);
  if (!table) throw new Error(`it has no ${tag} table`);
  return table;
}

/** Rebuilds `glyf` and `loca` from WOFF2's streams, without hinting. Gives the left edge of each glyph. */
export function restoreGlyphs(tables: Tables, checkSize: (size: number) => void): number[] {
  const reader = new ByteReader(required(tables, 'glyf'));
  const count = dataViewOf(reader.take(8)).getUint16(4);
  const sizes = Array.from({ length: 7 }, () => reader.uint32());
  const [contours, points, flags, deltas, composites, boxes] = sizes.map((size) => new ByteReader(reader.take(size)));
  const hasBox = boxes.take(4 * Math.ceil(count / 32));
  // Coordinates are written in their long form, so the size has a simple bound.
  const mostBytes = count * (GLYPH_HEADER_BYTES + 2) + 2 * sizes[1] + 5 * sizes[2] + sizes[4];
  checkSize(mostBytes);
  const glyf = new Uint8Array(mostBytes);
  const view = dataViewOf(glyf);
  const loca = new Uint8Array(4 * (count + 1));
  const leftEdges: number[] = [];
  for (let glyph = 0, at = 0; glyph < count; glyph++) {
    const start = at;
    const contourCount = contours.int16();
    if (contourCount !== 0) {
      view.setInt16(start, contourCount);
      at =
        contourCount < 0
          ? copyComposite(glyf, start, composites, deltas)
          : writeSimple(view, start, points, flags, deltas);
      if (hasBox[glyph >> 3] & (0x80 >> (glyph & 7))) glyf.set(boxes.take(8), start + 2);
    }
    leftEdges.push(contourCount === 0 ? 0 : view.getInt16(start + 2));
    dataViewOf(loca).setUint32(4 * glyph + 4, at);
  }
  const head = Uint8Array.from(required(tables, 'head'));
  dataViewOf(head).setUint16(50, 1);
  tables.set('head', head).set('loca', loca);
  tables.set('glyf', glyf.subarray(0, dataViewOf(loca).getUint32(4 * count)));
  return leftEdges;
}

function copyComposite(glyf: Uint8Array, start: number, composites: ByteReader, deltas: ByteReader): number {
  let at = start + GLYPH_HEADER_BYTES;
  let isHinted = false;
  for (let flags: number = Component.more; flags & Component.more; ) {
    flags = composites.uint16();
    isHinted ||= (flags & Component.instructions) !== 0;
    const scales = flags & Component.scale ? 1 : flags & Component.twoScales ? 2 : flags & Component.matrix ? 4 : 0;
    const rest = composites.take((flags & Component.wordArguments ? 6 : 4) + 2 * scales);
    dataViewOf(glyf).setUint16(at, flags & ~Component.instructions);
    glyf.set(rest, at + 2);
    at += 2 + rest.length;
  }
  if (isHinted) deltas.short255();
  return at;
}

function writeSimple(view: DataView, start: number, points: ByteReader, flags: ByteReader, deltas: ByteReader): number {
  let at = start + GLYPH_HEADER_BYTES;
  let count = 0;
  for (let contour = view.getInt16(start); contour > 0; contour--, at += 2) {
    count += points.short255();
    view.setUint16(at, count - 1);
  }
  at += 2;
  let [left, bottom, right, top] = [32767, 32767, -32768, -32768];
  for (let point = 0, x = 0, y = 0; point < count; point++) {
    const flag = flags.uint8();
    const [dx, dy] = readDelta(flag & 0x7f, deltas);
    view.setUint8(at + point, flag & 0x80 ? 0 : 1);
    view.setInt16(at + count + 2 * point, dx);
    view.setInt16(at + 3 * count + 2 * point, dy);
    x += dx;
    y += dy;
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  deltas.short255();
  for (const [index, edge] of [left, bottom, right, top].entries()) view.setInt16(start + 2 + 2 * index, edge);
  return at + 5 * count;
}

/** One step of WOFF2's triplet encoding. The low bits of the code are the signs. */
function readDelta(code: number, data: ByteReader): [number, number] {
  const signed = (x: number, y: number): [number, number] => [code & 1 ? x : -x, code & 2 ? y : -y];
  const first = data.uint8();
  if (code < 20) {
    const distance = ((((code % 10) >> 1) << 8) + first) * (code & 1 ? 1 : -1);
    return code < 10 ? [0, distance] : [distance, 0];
  }
  if (code < 84) return signed(1 + ((code - 20) & 0x30) + (first >> 4), 1 + (((code - 20) & 12) << 2) + (first & 15));
  const second = data.uint8();
  if (code < 120)
    return signed(1 + (Math.floor((code - 84) / 12) << 8) + first, 1 + ((((code - 84) % 12) >> 2) << 8) + second);
  if (code < 124) return signed((first << 4) + (second >> 4), ((second & 15) << 8) + data.uint8());
  return signed((first << 8) + second, data.uint16());
}

/** Rebuilds `hmtx`, from which WOFF2 drops the bearings that equal the glyphs' left edges. */
export function restoreMetrics(tables: Tables, leftEdges: readonly number[]): void {
  const reader = new ByteReader(required(tables, 'hmtx'));
  const dropped = reader.uint8();
  const advanceCount = dataViewOf(required(tables, 'hhea')).getUint16(34);
  const hmtx = new Uint8Array(2 * (advanceCount + leftEdges.length));
  const view = dataViewOf(hmtx);
  for (let glyph = 0; glyph < advanceCount; glyph++) view.setUint16(4 * glyph, reader.uint16());
  for (const [glyph, edge] of leftEdges.entries()) {
    const hasAdvance = glyph < advanceCount;
    const at = hasAdvance ? 4 * glyph + 2 : 2 * (advanceCount + glyph);
    view.setInt16(at, dropped & (hasAdvance ? 1 : 2) ? edge : reader.int16());
  }
  tables.set('hmtx', hmtx);
}
