import { distanceOf } from '../palette/palette.js';

/** A frame's pixels as indices, with the freedom that the encoder has at each. Index 0 is transparent. */
export interface IndexedImage {
  readonly indices: Uint8Array;
  /** An index that shows the same, or else the pixel's own. One that has not changed may be painted or left out. */
  readonly others: Uint8Array;
  /** The squared distance within which any colour will do. */
  readonly slack: Uint16Array;
  /** By index. */
  readonly colors: Int32Array;
}

const MOST_CODES = 4096;
const SLOT_BITS = 14;
const LONGEST_BLOCK = 255;
/** How many forks one search follows. Beyond that a longer match is seldom found. */
const MOST_FORKS = 24;

/** The strings that have a code, as a tree. */
class Dictionary {
  /** An open hash table from `prefix << 8 | index` to a code. */
  readonly #keys = new Int32Array(1 << SLOT_BITS);
  readonly #codes = new Uint16Array(1 << SLOT_BITS);
  /** No string has the code 0 as its child, so that ends a list. */
  readonly firstChild = new Uint16Array(MOST_CODES);
  readonly nextSibling = new Uint16Array(MOST_CODES);
  readonly lastIndex = new Uint8Array(MOST_CODES);

  clear(): void {
    this.#keys.fill(-1);
    this.firstChild.fill(0);
  }

  /** The code of a string with one more index, or 0. */
  child(prefix: number, index: number): number {
    const slot = this.#slotOf((prefix << 8) | index);
    return this.#keys[slot] < 0 ? 0 : this.#codes[slot];
  }

  add(prefix: number, index: number, code: number): void {
    const slot = this.#slotOf((prefix << 8) | index);
    // A search that was cut short can repeat a string. The first code is the one with children.
    if (this.#keys[slot] >= 0) return;
    this.#keys[slot] = (prefix << 8) | index;
    this.#codes[slot] = code;
    this.lastIndex[code] = index;
    this.nextSibling[code] = this.firstChild[prefix];
    this.firstChild[prefix] = code;
  }

  #slotOf(key: number): number {
    let slot = Math.imul(key, 0x9e3779b1) >>> (32 - SLOT_BITS);
    while (this.#keys[slot] !== key && this.#keys[slot] >= 0) slot = (slot + 1) & ((1 << SLOT_BITS) - 1);
    return slot;
  }
}

/** Finds the longest string that will do from a pixel on, in all the ways that the image allows. */
class Search {
  code = 0;
  end = 0;
  readonly #image: IndexedImage;
  readonly #dictionary: Dictionary;
  #forks = 0;

  constructor(image: IndexedImage, dictionary: Dictionary) {
    this.#image = image;
    this.#dictionary = dictionary;
  }

  /** Gives the string's first index. */
  from(at: number): number {
    const [own, other] = [this.#image.indices[at], this.#image.others[at]];
    this.end = at;
    this.startingWith(own, at);
    if (other === own) return own;
    const ownEnd = this.end;
    this.startingWith(other, at);
    return this.end > ownEnd ? other : own;
  }

  /** Takes a string that begins with this index, if it is longer than the one found so far. */
  startingWith(index: number, at: number): void {
    this.#forks = MOST_FORKS;
    this.#follow(index, at + 1);
  }

  #follow(first: number, start: number): void {
    const { indices, others, slack, colors } = this.#image;
    const dictionary = this.#dictionary;
    for (let code = first, at = start; ; at++) {
      if (at > this.end) {
        this.end = at;
        this.code = code;
      }
      if (at === indices.length) return;
      const index = indices[at];
      let next = dictionary.child(code, index);
      if (slack[at] > 0) {
        for (
          let child = dictionary.firstChild[code];
          child && (!next || this.#forks > 0);
          child = dictionary.nextSibling[child]
        ) {
          const last = dictionary.lastIndex[child];
          if (last !== index && last !== 0 && distanceOf(colors[last], colors[index]) <= slack[at])
            next = this.#fork(next, child, at);
        }
      } else if (others[at] !== index) next = this.#fork(next, dictionary.child(code, others[at]), at);
      if (!next) return;
      code = next;
    }
  }

  /** Of two ways on, follows the first to its end, and gives the one that is left. The first wins a tie. */
  #fork(first: number, second: number, at: number): number {
    if (!first || !second || this.#forks <= 0) return first || second;
    this.#forks--;
    this.#follow(first, at + 1);
    return second;
  }
}

/** A GIF's image data: the bits of an index, the LZW codes in blocks that begin with their length, and a zero. */
export function compressIndices(image: IndexedImage, indexBits: number): Uint8Array {
  const { length } = image.indices;
  const clearCode = 1 << indexBits;
  const output = new Uint8Array(Math.ceil(length * 1.52) + 16);
  const dictionary = new Dictionary();
  const search = new Search(image, dictionary);
  let [written, blockStart, bits, bitCount] = [2, 1, 0, 0];
  let [codeBits, nextCode] = [indexBits + 1, 0];
  output[0] = indexBits;

  const put = (code: number, count: number): void => {
    bits |= code << bitCount;
    for (bitCount += count; bitCount >= 8; bitCount -= 8, bits >>= 8) {
      if (output[blockStart] === LONGEST_BLOCK) blockStart = written++;
      output[written++] = bits;
      output[blockStart]++;
    }
  };
  const clear = (): void => {
    put(clearCode, codeBits);
    dictionary.clear();
    codeBits = indexBits + 1;
    nextCode = clearCode + 2;
  };

  clear();
  for (let first = search.from(0); search.end < length; ) {
    const { code, end } = search;
    put(code, codeBits);
    if (nextCode === MOST_CODES) {
      clear();
      first = search.from(end);
      continue;
    }
    const previous = first;
    first = search.from(end);
    if (nextCode === 1 << codeBits) codeBits++;
    dictionary.add(code, first, nextCode++);
    // The string that was just added may be the longest match.
    if (first === previous) search.startingWith(first, end);
  }
  put(search.code, codeBits);
  // A decoder adds a code after the last prefix too, which may widen the end code.
  put(clearCode + 1, nextCode === 1 << codeBits && nextCode < MOST_CODES ? codeBits + 1 : codeBits);
  put(0, 7);
  return output.subarray(0, written + 1);
}
