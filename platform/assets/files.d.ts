// scripts/build-assets.mjs writes the rest of this folder.

declare module '*.wasm' {
  const compiled: WebAssembly.Module;
  export default compiled;
}

declare module '*.bin' {
  const bytes: ArrayBuffer;
  export default bytes;
}

/** A file, deflated and then in base64, for bundlers that have no loader for it. */
declare module '*.packed.js' {
  const packed: string;
  export default packed;
}

/** Of each fallback font, the ranges of bytes that describe it, and the packed file with zeros everywhere else. */
declare module '*/font-heads.js' {
  const heads: Record<string, { ranges: [start: number, end: number][]; packed: string }>;
  export default heads;
}
