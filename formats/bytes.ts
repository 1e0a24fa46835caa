export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Whole numbers of `size` bytes each, the lowest byte first. */
export function littleEndian(size: number, ...values: number[]): Uint8Array {
  const bytes = new Uint8Array(values.length * size);
  for (let at = 0; at < bytes.length; at++) bytes[at] = values[Math.floor(at / size)] >>> (8 * (at % size));
  return bytes;
}

/** Whole numbers of `size` bytes each, the highest byte first. */
export function bigEndian(size: number, ...values: number[]): Uint8Array {
  return littleEndian(size, ...values.reverse()).reverse();
}

export function ascii(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export const dataViewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
