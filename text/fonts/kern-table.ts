import { dataViewOf } from '../../formats/bytes.js';
import { tagAt } from './sfnt.js';

const PAIR_BYTES = 6;
const MOST_SUBTABLES = 64;

/**
 * The `kern` table, which this build of HarfBuzz leaves out:
 * https://learn.microsoft.com/typography/opentype/spec/kern. Lists of pairs are read, in Apple's layout too.
 */
export class KernTable {
  readonly #view: DataView;
  /** Where each list starts, and its count of pairs. */
  readonly #lists: [number, number][] = [];

  constructor(table: Uint8Array) {
    const view = dataViewOf(table);
    this.#view = view;
    if (table.length < 8) return;
    const isApple = view.getUint16(0) === 1;
    const count = Math.min(MOST_SUBTABLES, isApple ? view.getUint32(4) : view.getUint16(2));
    const headerBytes = isApple ? 16 : 14;
    for (let index = 0, at = isApple ? 8 : 4; index < count && at + headerBytes <= table.length; index++) {
      // Format 0, horizontal, and neither a minimum nor across the line.
      const isPlain = isApple ? (view.getUint16(at + 4) & 0xe0ff) === 0 : (view.getUint16(at + 4) & 0xff07) === 1;
      const pairs = Math.min(view.getUint16(at + headerBytes - 8), (table.length - at - headerBytes) / PAIR_BYTES) | 0;
      if (isPlain) this.#lists.push([at + headerBytes, pairs]);
      // A length of 16 bits overflows in large fonts, Open Sans among them.
      at += isApple ? view.getUint32(at) : isPlain ? headerBytes + pairs * PAIR_BYTES : view.getUint16(at + 2);
    }
  }

  /** In font units. */
  between(left: number, right: number): number {
    const wanted = left * 0x10000 + right;
    let sum = 0;
    for (const [start, count] of this.#lists) {
      for (let low = 0, high = count; low < high; ) {
        const middle = (low + high) >> 1;
        const pair = this.#view.getUint32(start + middle * PAIR_BYTES);
        if (pair === wanted) sum += this.#view.getInt16(start + middle * PAIR_BYTES + 4);
        if (pair <= wanted) low = middle + 1;
        if (pair >= wanted) high = middle;
      }
    }
    return sum;
  }
}

/** Where `GPOS` kerns, the older table is only a copy for older programs. */
export function hasKernFeature(gpos: Uint8Array): boolean {
  if (gpos.length < 10) return false;
  const list = dataViewOf(gpos).getUint16(6);
  const count = list > 0 && list + 2 <= gpos.length ? dataViewOf(gpos).getUint16(list) : 0;
  for (let index = 0; index < count; index++) if (tagAt(gpos, list + 2 + 6 * index) === 'kern') return true;
  return false;
}
