/** Reads big-endian numbers in turn, and throws at the end of the data. */
export class ByteReader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  take(length: number): Uint8Array {
    if (this.#at + length > this.#bytes.length) throw new RangeError('Past the end');
    this.#at += length;
    return this.#bytes.subarray(this.#at - length, this.#at);
  }

  uint8(): number {
    if (this.#at >= this.#bytes.length) throw new RangeError('Past the end');
    return this.#bytes[this.#at++];
  }

  uint16(): number {
    return (this.uint8() << 8) | this.uint8();
  }

  int16(): number {
    return (this.uint16() << 16) >> 16;
  }

  uint32(): number {
    return this.uint16() * 0x10000 + this.uint16();
  }

  tag(): string {
    return String.fromCharCode(...this.take(4));
  }

  /** WOFF2's `UIntBase128`. */
  base128(): number {
    for (let value = 0, count = 0; count < 5; count++) {
      const byte = this.uint8();
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    throw new RangeError('A number is too long');
  }

  /** WOFF2's `255UInt16`. */
  short255(): number {
    const code = this.uint8();
    return code < 253 ? code : code === 253 ? this.uint16() : this.uint8() + (code === 255 ? 253 : 506);
  }
}
