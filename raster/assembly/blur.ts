import { pinned } from './pixels';

/**
 * One pass of a symmetric blur, sixteen channels at a time. It writes `length` bytes, rounded up to 16; each is the
 * weighted mean of the bytes around its place, `step` apart. The weights run from the centre outwards and each fills
 * eight 16-bit lanes. With their mirror images they add up to 256, so a sum fits its lane.
 */
function blurRow(to: usize, from: usize, length: i32, step: i32, weights: usize, radius: i32): void {
  const half = pinned(i16x8.splat(128));
  const lastWeight = weights + radius * 16;
  for (let at = 0; at < length; at += 16) {
    let before = from + at;
    let after = before;
    let low = i16x8.add(half, i16x8.mul(v128.load8x8_u(before), v128.load(weights)));
    let high = i16x8.add(half, i16x8.mul(v128.load8x8_u(before, 8), v128.load(weights)));
    for (let tap = weights; tap < lastWeight; ) {
      tap += 16;
      before -= step;
      after += step;
      const weight = v128.load(tap);
      low = i16x8.add(low, i16x8.mul(weight, i16x8.add(v128.load8x8_u(before), v128.load8x8_u(after))));
      high = i16x8.add(high, i16x8.mul(weight, i16x8.add(v128.load8x8_u(before, 8), v128.load8x8_u(after, 8))));
    }
    v128.store(to + at, i8x16.narrow_i16x8_u(i16x8.shr_u(low, 8), i16x8.shr_u(high, 8)));
  }
}

/** Blurs rows of `rowBytes`, from rows that are `stride` apart, into rows that lie one after another. */
export function blurRows(
  to: usize,
  from: usize,
  rowBytes: i32,
  rows: i32,
  stride: i32,
  step: i32,
  weights: usize,
  radius: i32,
): void {
  for (let row = 0; row < rows; row++)
    blurRow(to + row * rowBytes, from + row * stride, rowBytes, step, weights, radius);
}
