const NO_FILTER = 0;
export const SUB_FILTER = 1;
const UP_FILTER = 2;
export const ADLER_BASE = 65_521;
/** Pixels in one step, so few that the checksum's sums stay exact. */
const LONGEST_RUN = 1 << 16;
/** What an edge costs as a difference from above, against an edge in a plain row, whose colours were seen before. */
const COST_OF_DIFFERENCE = 2;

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

/** Where the words stop being `word`. */
export function endOfRun(words: Int32Array, from: number, end: number, word: number): number {
  let at = from;
  for (; at + 4 <= end; at += 4) {
    if ((words[at] ^ word) | (words[at + 1] ^ word) | (words[at + 2] ^ word) | (words[at + 3] ^ word)) break;
  }
  while (at < end && words[at] === word) at++;
  return at;
}

/** Filters rows with None or Up, and sums the Adler-32 of the result a run at a time. */
export class RowFilter {
  #byteSum = 1;
  #sumOfSums = 0;
  /** Runs in the last plain row: about as many as the next would have. */
  #runs = 0;
  /** For places in the present row, where their run of equal words ends; 0 where that is not known. */
  readonly runEnds: Int32Array;

  constructor(width: number) {
    this.runEnds = new Int32Array(width + 1);
  }

  restart(): void {
    this.#byteSum = 1;
    this.#sumOfSums = this.#runs = 0;
  }

  get checksum(): Uint8Array {
    return Uint8Array.of(this.#sumOfSums >> 8, this.#sumOfSums, this.#byteSum >> 8, this.#byteSum);
  }

  /** Filters the row of `pixels` that begins at `start` into `row`, and gives the filter that it chose. */
  apply(pixels: Int32Array, start: number, row: Int32Array): number {
    const filter = start > 0 && this.#subtractAbove(pixels, start, row) ? UP_FILTER : NO_FILTER;
    if (filter === NO_FILTER) {
      row.set(pixels.subarray(start, start + row.length));
      this.runEnds.fill(0);
    }
    const runs = this.#sum(filter, row);
    if (filter === NO_FILTER) this.#runs = runs;
    return filter;
  }

  /** Counts a row that is the same as the one above, and so all zeros. Gives its filter. */
  repeat(width: number): number {
    this.#byteSum = (this.#byteSum + UP_FILTER) % ADLER_BASE;
    this.#sumOfSums = (this.#sumOfSums + this.#byteSum * (4 * width + 1)) % ADLER_BASE;
    return UP_FILTER;
  }

  /** Gives up once the row differs from the one above in too many places. */
  #subtractAbove(pixels: Int32Array, start: number, row: Int32Array): boolean {
    const width = row.length;
    const end = start + width;
    let allowance = this.#runs;
    row.fill(0);
    const { runEnds } = this;
    runEnds.fill(0);
    for (let at = start; at < end; at++) {
      if (pixels[at] === pixels[at - width]) {
        const from = at;
        at = endOfRepeat(pixels, at, end, width);
        runEnds[from - start] = at - start;
        if (at === end) break;
      }
      const x = at - start;
      row[x] = subtractBytes(pixels[at], pixels[at - width]);
      if (x === 0 || row[x] !== row[x - 1]) allowance -= COST_OF_DIFFERENCE;
      if (allowance < 0) return false;
    }
    return true;
  }

  #sum(filter: number, row: Int32Array): number {
    let byteSum = this.#byteSum + filter;
    let sumOfSums = this.#sumOfSums + byteSum;
    let runs = 0;
    const { runEnds } = this;
    for (let at = 0; at < row.length; runs++) {
      const word = row[at];
      const end = runEnds[at] || endOfRun(row, at + 1, row.length, word);
      const count = Math.min(end - at, LONGEST_RUN);
      runEnds[at] = end;
      if (count > 1) runEnds[at + 1] = end;
      const oneByte = word & 255;
      const twoBytes = oneByte + ((word >> 8) & 255);
      const threeBytes = twoBytes + ((word >> 16) & 255);
      const fourBytes = threeBytes + (word >>> 24);
      sumOfSums += count * (4 * byteSum + oneByte + twoBytes + threeBytes + fourBytes * (2 * count - 1));
      byteSum += count * fourBytes;
      if (sumOfSums > 1e11) {
        byteSum %= ADLER_BASE;
        sumOfSums %= ADLER_BASE;
      }
      at += count;
    }
    this.#byteSum = byteSum % ADLER_BASE;
    this.#sumOfSums = sumOfSums % ADLER_BASE;
    return runs;
  }
}
