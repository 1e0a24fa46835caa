declare module '*/brotli/dec/streams.js' {
  export class BrotliInput {
    constructor(bytes: Uint8Array);
  }
  export class BrotliOutput {
    buffer: Uint8Array;
    pos: number;
    constructor(buffer: Uint8Array);
  }
}

declare module '*/brotli/dec/decode.js' {
  import type { BrotliInput, BrotliOutput } from '*/brotli/dec/streams.js';
  export function BrotliDecompress(input: BrotliInput, output: BrotliOutput): void;
}
