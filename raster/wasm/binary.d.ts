// scripts/build-wasm.mjs writes binary.js beside this file.

export const BASE64: string;
/** The place of the byte in which the module says whether its memory is shared. */
export const SHARED_FLAG_AT: number;
