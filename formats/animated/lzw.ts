const MOST_CODES = 4096;
const SLOT_BITS = 14;
const LONGEST_BLOCK = 255;

/** A GIF's image data: the bits of an index, the LZW codes in blocks that begin with their length, and a zero. */
export function compressIndices(indices: Uint8Array, indexBits: number): Uint8Array {
  const clearCode = 1 << indexBits;
  const output = new Uint8Array(Math.ceil(indices.length * 1.52) + 16);
  // An open hash table from `prefix << 8 | index` to a code.
  const keys = new Int32Array(1 << SLOT_BITS);
  const codes = new Uint16Array(keys.length);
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
    keys.fill(-1);
    codeBits = indexBits + 1;
    nextCode = clearCode + 2;
  };

  clear();
  let prefix = indices[0];
  for (let at = 1; at < indices.length; at++) {
    const key = (prefix << 8) | indices[at];
    let slot = Math.imul(key, 0x9e3779b1) >>> (32 - SLOT_BITS);
    while (keys[slot] !== key && keys[slot] >= 0) slot = (slot + 1) & (keys.length - 1);
    if (keys[slot] === key) {
      prefix = codes[slot];
      continue;
    }
    put(prefix, codeBits);
    prefix = indices[at];
    if (nextCode === MOST_CODES) clear();
    else {
      if (nextCode === 1 << codeBits) codeBits++;
      keys[slot] = key;
      codes[slot] = nextCode++;
    }
  }
  put(prefix, codeBits);
  // A decoder adds a code after the last prefix too, which may widen the end code.
  put(clearCode + 1, nextCode === 1 << codeBits && nextCode < MOST_CODES ? codeBits + 1 : codeBits);
  put(0, 7);
  return output.subarray(0, written + 1);
}
