import { type HuffmanCode, huffmanCode } from './huffman.js';

export const WINDOW_BYTES = 32_768;
const LONGEST_MATCH = 258;
const END_OF_BLOCK = 256;
const TOKENS_PER_BLOCK = 1 << 15;
const MOST_BYTES_PER_TOKEN = 6;
const MOST_HEADER_BYTES = 600;
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

// Symbols stand for ranges that double in size: every four symbols for lengths, and every two for distances.
const extraLengthBits = (length: number): number =>
  length < 11 || length === LONGEST_MATCH ? 0 : 29 - Math.clz32(length - 3);
const extraDistanceBits = (distance: number): number => (distance < 5 ? 0 : 30 - Math.clz32(distance - 1));

function lengthSymbol(length: number): number {
  const extra = extraLengthBits(length);
  return length === LONGEST_MATCH ? 285 : 257 + 4 * extra + ((length - 3) >> extra);
}

function distanceSymbol(distance: number): number {
  const extra = extraDistanceBits(distance);
  return 2 * extra + ((distance - 1) >> extra);
}

/** Packs literals and matches, which the caller has found, into the dynamic blocks of RFC 1951. */
export class DeflateWriter {
  /** A byte, or `distance << 9 | length`. */
  readonly #tokens = new Int32Array(TOKENS_PER_BLOCK);
  #tokenCount = 0;
  readonly #symbolCounts = new Uint32Array(286);
  readonly #distanceCounts = new Uint32Array(30);
  #blocks: Uint8Array[] = [];
  #output = new Uint8Array(0);
  #written = 0;
  #bits = 0;
  #bitCount = 0;

  literal(byte: number): void {
    if (this.#tokenCount === TOKENS_PER_BLOCK) this.#writeBlock(false);
    this.#tokens[this.#tokenCount++] = byte;
    this.#symbolCounts[byte]++;
  }

  /** Repeats any number of bytes, 3 or more, from `distance` bytes back. */
  match(length: number, distance: number): void {
    const symbol = distanceSymbol(distance);
    for (let left = length; left > 0; ) {
      const part = left <= LONGEST_MATCH ? left : Math.min(LONGEST_MATCH, left - 3);
      if (this.#tokenCount === TOKENS_PER_BLOCK) this.#writeBlock(false);
      this.#tokens[this.#tokenCount++] = (distance << 9) | part;
      this.#symbolCounts[lengthSymbol(part)]++;
      this.#distanceCounts[symbol]++;
      left -= part;
    }
  }

  /** The bytes that were finished since the last call. */
  take(): Uint8Array[] {
    const blocks = this.#blocks;
    this.#blocks = [];
    return blocks;
  }

  finish(): void {
    this.#writeBlock(true);
    this.#bits = this.#bitCount = 0;
  }

  #writeBlock(isLast: boolean): void {
    this.#symbolCounts[END_OF_BLOCK] = 1;
    const symbols = huffmanCode(this.#symbolCounts, 15);
    const distances = huffmanCode(this.#distanceCounts, 15);
    const mostBytes = MOST_HEADER_BYTES + this.#tokenCount * MOST_BYTES_PER_TOKEN;
    if (this.#output.length < mostBytes) this.#output = new Uint8Array(mostBytes);
    this.#put(isLast ? 0b101 : 0b100, 3);
    this.#writeCodes(symbols, distances);
    this.#writeTokens(symbols, distances);
    this.#put(symbols.codes[END_OF_BLOCK], symbols.lengths[END_OF_BLOCK]);
    for (; isLast && this.#bitCount > 0; this.#bitCount -= 8, this.#bits >>>= 8) {
      this.#output[this.#written++] = this.#bits;
    }
    this.#blocks.push(this.#output.slice(0, this.#written));
    this.#written = this.#tokenCount = 0;
    this.#symbolCounts.fill(0);
    this.#distanceCounts.fill(0);
  }

  #writeCodes(symbols: HuffmanCode, distances: HuffmanCode): void {
    const lengths = [...symbols.lengths, ...distances.lengths];
    // Symbols 17 and 18 stand for 3 to 10 and for 11 to 138 zeros.
    const items: { symbol: number; zeros: number }[] = [];
    const counts = new Uint32Array(CODE_LENGTH_ORDER.length);
    for (let at = 0; at < lengths.length; ) {
      let zeros = 0;
      while (zeros < 138 && at + zeros < lengths.length && lengths[at + zeros] === 0) zeros++;
      const symbol = zeros < 3 ? lengths[at] : zeros < 11 ? 17 : 18;
      items.push({ symbol, zeros });
      counts[symbol]++;
      at += zeros < 3 ? 1 : zeros;
    }
    const code = huffmanCode(counts, 7);
    this.#put(symbols.lengths.length - 257, 5);
    this.#put(distances.lengths.length - 1, 5);
    this.#put(CODE_LENGTH_ORDER.length - 4, 4);
    for (const symbol of CODE_LENGTH_ORDER) this.#put(code.lengths[symbol], 3);
    for (const { symbol, zeros } of items) {
      this.#put(code.codes[symbol], code.lengths[symbol]);
      if (symbol === 17) this.#put(zeros - 3, 3);
      if (symbol === 18) this.#put(zeros - 11, 7);
    }
  }

  #writeTokens({ codes, lengths }: HuffmanCode, distances: HuffmanCode): void {
    const tokens = this.#tokens;
    for (let at = 0, count = this.#tokenCount; at < count; at++) {
      const token = tokens[at];
      if (token < 256) {
        this.#put(codes[token], lengths[token]);
        continue;
      }
      const length = token & 511;
      const distance = token >> 9;
      const first = lengthSymbol(length);
      const second = distanceSymbol(distance);
      this.#put(codes[first], lengths[first]);
      this.#putLow(length - 3, extraLengthBits(length));
      this.#put(distances.codes[second], distances.lengths[second]);
      this.#putLow(distance - 1, extraDistanceBits(distance));
    }
  }

  #putLow(value: number, count: number): void {
    if (count > 0) this.#put(value & ((1 << count) - 1), count);
  }

  /** Appends at most 15 bits. */
  #put(value: number, count: number): void {
    this.#bits |= value << this.#bitCount;
    this.#bitCount += count;
    if (this.#bitCount < 16) return;
    this.#output[this.#written++] = this.#bits;
    this.#output[this.#written++] = this.#bits >> 8;
    this.#bits >>= 16;
    this.#bitCount -= 16;
  }
}
