// The package's types cover only its index, which would bundle every other matrix and vector size.
declare module 'gl-matrix/esm/mat2d.js' {
  export function multiply(out: number[], a: readonly number[], b: readonly number[]): number[];
  export function invert(out: number[], a: readonly number[]): number[] | null;
}
