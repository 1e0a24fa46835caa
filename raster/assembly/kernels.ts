// Filter kernels on runs of pixels. Those that combine two leave the result in the first.
import { alphasOf, evenBytes, levelsAsWeights, pinned, scalePixels, sourceOver, storePixels } from './pixels';

export function layOver(top: usize, bottom: usize, count: i32): void {
  const bytes = evenBytes();
  for (let at = 0; at < count; at += 4) {
    storePixels(top + at * 4, sourceOver(v128.load(top + at * 4), v128.load(bottom + at * 4), bytes), count - at);
  }
}

/** The operators `in` and, with `isOut`, `out`: https://drafts.fxtf.org/compositing-1/#porterduffcompositingoperators */
export function keepWithin(top: usize, bottom: usize, count: i32, isOut: bool): void {
  const bytes = evenBytes();
  const flip = pinned(i32x4.splat(isOut ? -1 : 0));
  for (let at = 0; at < count; at += 4) {
    const weights = levelsAsWeights(alphasOf(v128.xor(v128.load(bottom + at * 4), flip)));
    storePixels(top + at * 4, scalePixels(v128.load(top + at * 4), weights, bytes), count - at);
  }
}

export function keepAlpha(pixels: usize, count: i32): void {
  for (let at = 0; at < count; at += 4) {
    storePixels(pixels + at * 4, i32x4.shl(alphasOf(v128.load(pixels + at * 4)), 24), count - at);
  }
}

export function copyRows(to: usize, toStride: i32, from: usize, fromStride: i32, rowBytes: i32, rows: i32): void {
  for (let row = 0; row < rows; row++) memory.copy(to + row * toStride, from + row * fromStride, rowBytes);
}

export function clearBytes(address: usize, length: usize): void {
  memory.fill(address, 0, length);
}
