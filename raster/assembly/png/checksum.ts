import { pinned } from '../pixels';

const MODULUS: u64 = 65_521;
/** So many bytes keep each lane of the sums within 32 bits. */
const LONGEST_PART = 8192;

function total(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return u64(i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1));
}

/** Continues an Adler-32: https://www.rfc-editor.org/rfc/rfc1950#section-8.2 */
export function adler32(checksum: u32, bytes: usize, length: i32): u32 {
  let result = checksum;
  for (let at = 0; at < length; at += LONGEST_PART)
    result = addPart(result, bytes + at, min(LONGEST_PART, length - at));
  return result;
}

function addPart(checksum: u32, bytes: usize, length: i32): u32 {
  const whole = length & ~15;
  const firstWeights = pinned(i16x8(16, 15, 14, 13, 12, 11, 10, 9));
  const secondWeights = pinned(i16x8(8, 7, 6, 5, 4, 3, 2, 1));
  const ones = pinned(i16x8.splat(1));
  let sums = i32x4.splat(0);
  let earlierSums = sums;
  let weighted = sums;
  for (let at = 0; at < whole; at += 16) {
    const first = v128.load8x8_u(bytes + at);
    const second = v128.load8x8_u(bytes + at, 8);
    earlierSums = i32x4.add(earlierSums, sums);
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(first, second), ones));
    weighted = i32x4.add(
      weighted,
      i32x4.add(i32x4.dot_i16x8_s(first, firstWeights), i32x4.dot_i16x8_s(second, secondWeights)),
    );
  }
  let low = u64(checksum & 0xffff);
  let high = u64(checksum >> 16) + low * whole + 16 * total(earlierSums) + total(weighted);
  low += total(sums);
  for (let at = whole; at < length; at++) {
    low += load<u8>(bytes + at);
    high += low;
  }
  return u32(((high % MODULUS) << 16) | (low % MODULUS));
}
