// Four premultiplied pixels at a time. Every other byte makes a 16-bit lane, so no channel is ever shuffled. A weight
// has 15 bits, and stands in both lanes of its pixel.

import { spareVector } from './scratch';

/** V8 builds a constant or a splat anew in each turn of a loop, but keeps in a register what it has loaded. */
export function pinned(value: v128): v128 {
  v128.store(spareVector, value);
  return v128.load(spareVector);
}

export function evenBytes(): v128 {
  return pinned(i32x4.splat(0x00ff00ff));
}

export function inBothLanes(values: v128): v128 {
  return v128.or(values, i32x4.shl(values, 16));
}

/** The weights for four levels of coverage. `opacity` is in each 32-bit lane. */
export function weightsOf(levels: v128, opacity: v128): v128 {
  return inBothLanes(i32x4.shr_u(i32x4.mul(levels, opacity), 8));
}

/** The weights that four levels from 0 to 255 stand for. */
export function levelsAsWeights(levels: v128): v128 {
  return inBothLanes(v128.or(i32x4.shl(levels, 7), i32x4.shr_u(levels, 1)));
}

export function loadLevels(address: usize): v128 {
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(address)));
}

/** Laying a plain colour over a pixel is a step from that pixel towards the opaque colour. */
export function mixToward(pixels: v128, colorEven: v128, colorOdd: v128, weights: v128, bytes: v128): v128 {
  const even = v128.and(pixels, bytes);
  const odd = i16x8.shr_u(pixels, 8);
  return v128.or(
    i16x8.add(even, i16x8.q15mulr_sat_s(i16x8.sub(colorEven, even), weights)),
    i16x8.shl(i16x8.add(odd, i16x8.q15mulr_sat_s(i16x8.sub(colorOdd, odd), weights)), 8),
  );
}

export function scalePixels(pixels: v128, weights: v128, bytes: v128): v128 {
  const even = i16x8.q15mulr_sat_s(v128.and(pixels, bytes), weights);
  return v128.or(even, i16x8.shl(i16x8.q15mulr_sat_s(i16x8.shr_u(pixels, 8), weights), 8));
}

export function alphasOf(pixels: v128): v128 {
  return i32x4.shr_u(pixels, 24);
}

export function sourceOver(source: v128, backdrop: v128, bytes: v128): v128 {
  return i8x16.add_sat_u(source, i8x16.sub(backdrop, scalePixels(backdrop, levelsAsWeights(alphasOf(source)), bytes)));
}

export function areOpaque(pixels: v128): bool {
  return !v128.any_true(alphasOf(v128.not(pixels)));
}

/** Stores no more than `count` pixels: those beyond may be another thread's. */
export function storePixels(address: usize, pixels: v128, count: i32): void {
  if (count >= 4) {
    v128.store(address, pixels);
    return;
  }
  v128.store32_lane(address, pixels, 0);
  if (count > 1) v128.store32_lane(address + 4, pixels, 1);
  if (count > 2) v128.store32_lane(address + 8, pixels, 2);
}

/** One channel of four pixels, as floats. */
export function channelOf(pixels: v128, shift: i32): v128 {
  return f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(pixels, 24 - shift), 24));
}

/** Rounds floats from 0 to 255. Adding 2^23 leaves the level in the lowest byte, and other bits in the highest. */
export function roundLevels(values: v128): v128 {
  return f32x4.add(values, f32x4.splat(8388608));
}

/** Four pixels from their channels, which must lie from 0 to 255. */
export function packChannels(red: v128, green: v128, blue: v128, alpha: v128): v128 {
  const low = v128.or(i32x4.shr_u(i32x4.shl(roundLevels(red), 8), 8), i32x4.shl(roundLevels(green), 8));
  return v128.or(low, v128.or(i32x4.shl(roundLevels(blue), 16), i32x4.shl(roundLevels(alpha), 24)));
}

/** The channels of one pixel, as floats. */
export function loadChannels(address: usize): v128 {
  return f32x4.convert_i32x4_s(loadLevels(address));
}

/** Keeps values from 0 to `most`, and makes NaN 0. */
export function clampTo(values: v128, most: v128): v128 {
  return f32x4.pmin(most, f32x4.pmax(f32x4.splat(0), values));
}

export function fourthLane(values: v128): v128 {
  return v128.shuffle<i32>(values, values, 3, 3, 3, 3);
}

/** Stores one pixel from its channels, and keeps each within its alpha. */
export function storeChannels(address: usize, channels: v128): void {
  const bounded = clampTo(channels, f32x4.splat(255));
  const levels = v128.and(roundLevels(f32x4.pmin(bounded, fourthLane(bounded))), i32x4.splat(255));
  const words = i16x8.narrow_i32x4_u(levels, levels);
  v128.store32_lane(address, i8x16.narrow_i16x8_u(words, words), 0);
}

export function premultiplyRow(target: usize, source: usize, count: i32): void {
  const bytes = evenBytes();
  const opaque = pinned(i32x4.splat(0xff000000));
  for (let at = 0; at < count; at += 4) {
    const pixels = v128.load(source + at * 4);
    const scaled = scalePixels(v128.or(pixels, opaque), levelsAsWeights(alphasOf(pixels)), bytes);
    storePixels(target + at * 4, scaled, count - at);
  }
}

export function unpremultiplied(pixels: v128): v128 {
  const most = f32x4.splat(255);
  const alpha = channelOf(pixels, 24);
  const gain = f32x4.div(most, f32x4.pmax(alpha, f32x4.splat(1)));
  return packChannels(
    f32x4.pmin(f32x4.mul(channelOf(pixels, 0), gain), most),
    f32x4.pmin(f32x4.mul(channelOf(pixels, 8), gain), most),
    f32x4.pmin(f32x4.mul(channelOf(pixels, 16), gain), most),
    alpha,
  );
}

export function unpremultiplyRow(row: usize, count: i32): void {
  for (let at = 0; at < count; at += 16) {
    const address = row + at * 4;
    const first = v128.load(address);
    const second = v128.load(address, 16);
    const third = v128.load(address, 32);
    const fourth = v128.load(address, 48);
    if (areOpaque(v128.and(v128.and(first, second), v128.and(third, fourth)))) continue;
    if (!v128.any_true(v128.or(v128.or(first, second), v128.or(third, fourth)))) continue;
    for (let part = at, end = min(at + 16, count); part < end; part += 4) {
      storePixels(row + part * 4, unpremultiplied(v128.load(row + part * 4)), count - part);
    }
  }
}
