import { pixelWords } from '../pixel-words.js';
import { DeflateWriter, WINDOW_BYTES } from './deflate-writer.js';
import { endOfRepeat, endOfRun, RowFilter, subtractBytes } from './row-filter.js';

const ZLIB_HEADER = Uint8Array.of(0x78, 0x5e);
const WINDOW_PIXELS = WINDOW_BYTES / 4;
/** Pixels. A far match pays for its distance again every 258 bytes, by when a run may do better. */
const LONGEST_FAR_MATCH = 64;
const HASH_BITS = 14;
/** Pixels. A match this long ends the search for a better one. */
const GOOD_MATCH = 8;
/** About what the length and distance of a match cost. */
const MATCH_BITS = 18;

/** About what a word costs as four literals: little, when each byte is from -2 to 1. */
function literalBits(word: number): number {
  return word === 0 ? 4 : (subtractBytes(word, 0xfefefefe | 0) & 0xfcfcfcfc) === 0 ? 7 : 20;
}

/**
 * Turns RGBA rows into the zlib stream of a PNG. Most pixels of a drawing equal a neighbour. zlib would hash each of
 * their bytes; this passes over them four pixels at a time, and looks for matches only between whole pixels.
 */
export class PixelCompressor {
  readonly #width: number;
  readonly #writer = new DeflateWriter();
  readonly #filter: RowFilter;
  /** Filtered rows: those that a match can reach, and room for more. */
  readonly #history: Int32Array;
  readonly #reach: number;
  #filled = 0;
  /** For each hash of two words, and of one, its last place in the history. */
  readonly #seen = new Int32Array(2 << HASH_BITS);
  readonly #header = [ZLIB_HEADER];

  constructor(width: number, height: number) {
    this.#width = width;
    this.#filter = new RowFilter(width);
    this.#reach = Math.floor(WINDOW_PIXELS / width + 1) * width;
    this.#history = new Int32Array(Math.min(width * height, this.#reach * (width > WINDOW_PIXELS ? 2 : 16)));
  }

  /** Adds whole rows, and gives what is finished of the stream, which may be nothing yet. */
  write(rows: Uint8ClampedArray): Uint8Array[] {
    const pixels = pixelWords(rows);
    const bytes = Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength);
    const width = this.#width;
    for (let start = 0; start < pixels.length; start += width) {
      if (this.#filled === this.#history.length) this.#slide();
      const [from, to] = [start * 4, (start + width) * 4];
      // One native comparison settles a row that repeats the one above, as many in a drawing do.
      if (start > 0 && width > 1 && bytes.compare(bytes, from - width * 4, from, from, to) === 0) {
        this.#repeatRow();
      } else {
        const filter = this.#filter.apply(pixels, start, this.#history.subarray(this.#filled, this.#filled + width));
        this.#writeRow(filter, this.#filled);
      }
      this.#filled += width;
    }
    return [...this.#header.splice(0), ...this.#writer.take()];
  }

  /** Gives the rest of the stream. The compressor is then ready for another picture of its size. */
  finish(): Uint8Array[] {
    this.#writer.finish();
    const rest = [...this.#header.splice(0, 1, ZLIB_HEADER), ...this.#writer.take(), this.#filter.checksum];
    this.#filter.restart();
    this.#seen.fill(0);
    this.#filled = 0;
    return rest;
  }

  #repeatRow(): void {
    this.#history.fill(0, this.#filled, this.#filled + this.#width);
    this.#writer.literal(this.#filter.repeat(this.#width));
    this.#writer.literal(0);
    this.#writer.match(this.#width * 4 - 1, 1);
  }

  #slide(): void {
    const shift = this.#filled - this.#reach;
    const seen = this.#seen;
    this.#history.copyWithin(0, shift);
    this.#filled = this.#reach;
    for (let slot = 0; slot < seen.length; slot++) seen[slot] = Math.max(0, seen[slot] - shift);
  }

  #writeRow(filter: number, start: number): void {
    const words = this.#history;
    const width = this.#width;
    const writer = this.#writer;
    const seen = this.#seen;
    const { runEnds } = this.#filter;
    const end = start + width;
    writer.literal(filter);
    for (let at = start; at < end; ) {
      const word = words[at];
      let length = 0;
      if (word === 0 || (at > start && word === words[at - 1])) {
        const known = runEnds[at - start];
        length = (known > 0 ? start + known : endOfRun(words, at + 1, end, word)) - at;
      }
      let distance = word === 0 ? 1 : 4;
      if (length < GOOD_MATCH) {
        const single = Math.imul(word, 0x9e3779b1);
        const pair = at + 1 < end ? Math.imul(single ^ words[at + 1], 0x85ebca6b) : single;
        for (let table = 0; table < 2 && length < GOOD_MATCH; table++) {
          const slot = (table << HASH_BITS) | ((table === 0 ? pair : single) >>> (32 - HASH_BITS));
          const earlier = seen[slot];
          const back = at - earlier;
          seen[slot] = at;
          if (back <= 0 || back > WINDOW_PIXELS || words[earlier] !== word) continue;
          // A match must stop at the end of its source's row, where a filter byte comes between.
          const rowsUp = earlier >= start ? 0 : ((start - earlier + width - 1) / width) | 0;
          const stop = Math.min(end, at + LONGEST_FAR_MATCH, end - rowsUp * width + back);
          const next = endOfRepeat(words, at + 1, stop, back);
          let bits = 0;
          for (let one = at; one < next && bits <= MATCH_BITS; one++) bits += literalBits(words[one]);
          if (next - at > length && bits > MATCH_BITS && back * 4 + rowsUp <= WINDOW_BYTES) {
            length = next - at;
            distance = back * 4 + rowsUp;
          }
        }
      }
      if (distance === 1 && (at === start ? filter : words[at - 1] >>> 24) !== 0) {
        // A run of zeros repeats the byte before it, which is not yet a zero.
        writer.literal(0);
        writer.match(length * 4 - 1, 1);
      } else if (length > 0) writer.match(length * 4, distance);
      else for (let shift = 0; shift < 32; shift += 8) writer.literal((word >> shift) & 255);
      at += length || 1;
    }
  }
}
