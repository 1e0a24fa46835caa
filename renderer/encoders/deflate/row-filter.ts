export const NO_FILTER = 0;
export const SUB_FILTER = 1;
export const UP_FILTER = 2;
export const ADLER_BASE = 65_521;
/** Pixels, so few that the checksum's sums stay exact between reductions. */
const CHECKSUM_SPAN = 1 << 16;

/** Four byte-wise subtractions in one, with no borrow between the bytes. */
export function subtractBytes(a: number, b: number): number {
  return ((a | 0x80808080) - (b & 0x7f7f7f7f)) ^ ((a ^ ~b) & 0x80808080);
}

/** Where the words stop being the same as those `back` places before them. */
export function endOfRepeat(words: Int32Array, from: number, end: number, back: number): number {
  let at = from;
  for (; at + 4 <= end; at += 4) {
    const old = at - back;
    const first = (words[at] ^ words[old]) | (words[at + 1] ^ words[old + 1]);
    if (first | (words[at + 2] ^ words[old + 2]) | (words[at + 3] ^ words[old + 3])) break;
  }
  while (at < end && words[at] === words[at - back]) at++;
  return at;
}

/** Filters rows with None or Up. It sums their Adler-32 as it goes, since a run of zeros then costs nothing. */
export class RowFilter {
  #byteSum = 1;
  #sumOfSums = 0;

  get checksum(): Uint8Array {
    return Uint8Array.of(this.#sumOfSums >> 8, this.#sumOfSums, this.#byteSum >> 8, this.#byteSum);
  }

  /** Filters the row of `pixels` that begins at `start` into `row`. */
  apply(filter: number, pixels: Int32Array, start: number, row: Int32Array): void {
    this.#byteSum += filter;
    this.#sumOfSums += this.#byteSum;
    row.fill(0);
    for (let x = 0; x < row.length; x += CHECKSUM_SPAN) {
      const end = start + Math.min(row.length, x + CHECKSUM_SPAN);
      this.#applyToSpan(filter === UP_FILTER ? row.length : 0, pixels, start + x, end, row, start);
    }
  }

  #applyToSpan(up: number, pixels: Int32Array, from: number, end: number, row: Int32Array, start: number): void {
    let byteSum = this.#byteSum;
    let sumOfSums = this.#sumOfSums;
    for (let at = from; at < end; ) {
      const word = up === 0 ? pixels[at] : subtractBytes(pixels[at], pixels[at - up]);
      if (word === 0) {
        const next = endOfRepeat(pixels, at + 1, end, up || 1);
        sumOfSums += byteSum * 4 * (next - at);
        at = next;
        continue;
      }
      row[at++ - start] = word;
      const red = word & 255;
      const twoBytes = red + ((word >> 8) & 255);
      const threeBytes = twoBytes + ((word >> 16) & 255);
      const fourBytes = threeBytes + (word >>> 24);
      sumOfSums += 4 * byteSum + (red + twoBytes + threeBytes + fourBytes);
      byteSum += fourBytes;
    }
    this.#byteSum = byteSum % ADLER_BASE;
    this.#sumOfSums = sumOfSums % ADLER_BASE;
  }
}
