// The package's own entry lets the output grow without limit, and it exports no other.
import { BrotliDecompress } from '../../node_modules/brotli/dec/decode.js';
import { BrotliInput, BrotliOutput } from '../../node_modules/brotli/dec/streams.js';

export function decompressBrotli(bytes: Uint8Array, mostBytes: number): Uint8Array {
  const output = new BrotliOutput(new Uint8Array());
  let buffer = output.buffer;
  // The decoder makes room for each block, of 16 MiB at most, before it reads it.
  Object.defineProperty(output, 'buffer', {
    get: () => buffer,
    set(larger: Uint8Array) {
      if (larger.length > mostBytes) throw new RangeError('The data is longer than it may be');
      buffer = larger;
    },
  });
  BrotliDecompress(new BrotliInput(bytes), output);
  return buffer.subarray(0, output.pos);
}
