// Samples images. Places have 32 bits of fraction and are counted from the shader's origin in integers, so a pixel
// gets the same sample wherever a run starts.
import { Extend, ShaderKind, ShaderReal, ShaderWord } from '../protocol';
import { spend } from './host';
import { greater, lengthOf, lesser } from './numbers';
import { inBothLanes, loadChannels, pinned, storeChannels } from './pixels';
import { glyphSheet, shadedRow } from './scratch';
import { shaderReal, shaderWord } from './shader';

const ONE: f64 = 4294967296.0;
const HALF: i64 = i64(1) << 31;
const TRANSPARENT = memory.data(16);

let pixels: usize = 0;
let width = 0;
let height = 0;
let stride = 0;
let extend = Extend.pad;

function fixed(shader: usize, field: ShaderReal): i64 {
  return i64(nearest(shaderReal(shader, field) * ONE));
}

export function shadeImage(shader: usize, x: i32, y: i32, count: i32): void {
  pixels = shaderWord(shader, ShaderWord.source);
  width = shaderWord(shader, ShaderWord.width);
  height = shaderWord(shader, ShaderWord.height);
  stride = shaderWord(shader, ShaderWord.stride);
  extend = shaderWord(shader, ShaderWord.extend);
  const across = i64(x - shaderReal(shader, ShaderReal.originX));
  const down = i64(y - shaderReal(shader, ShaderReal.originY));
  const du = fixed(shader, ShaderReal.a);
  const dv = fixed(shader, ShaderReal.b);
  const left = i64(shaderWord(shader, ShaderWord.left)) << 32;
  const top = i64(shaderWord(shader, ShaderWord.top)) << 32;
  const u = du * across + fixed(shader, ShaderReal.c) * down + fixed(shader, ShaderReal.e) - left;
  const v = dv * across + fixed(shader, ShaderReal.d) * down + fixed(shader, ShaderReal.f) - top;
  const kind = shaderWord(shader, ShaderWord.kind);
  spend(count * 2);
  if (kind === ShaderKind.nearest) sampleNearest(u, v, du, dv, count);
  else if (kind === ShaderKind.bilinear && dv === 0 && du > 0 && du <= 2 * HALF)
    enlargeRow(u - HALF, v - HALF, du, count);
  else if (kind === ShaderKind.bilinear) sampleBilinear(u - HALF, v - HALF, du, dv, count);
  else if (kind === ShaderKind.cubic) sampleCubic(u - HALF, v - HALF, du, dv, count);
  else sampleArea(shader, u, v, du, dv, count);
}

/** The column or row that stands for any other, or -1 where there is none. */
function inside(index: i32, size: i32): i32 {
  if (u32(index) < u32(size)) return index;
  if (extend === Extend.pad) return index < 0 ? 0 : size - 1;
  if (extend === Extend.transparent) return -1;
  const rest = index % size;
  return rest < 0 ? rest + size : rest;
}

function texel(column: i32, row: i32): usize {
  return (column | row) < 0 ? TRANSPARENT : pixels + row * stride + column * 4;
}

function sampleNearest(startU: i64, startV: i64, du: i64, dv: i64, count: i32): void {
  let u = startU;
  let v = startV;
  for (let at = shadedRow, end = at + count * 4; at < end; at += 4) {
    store<i32>(at, load<i32>(texel(inside(i32(u >> 32), width), inside(i32(v >> 32), height))));
    u += du;
    v += dv;
  }
}

function between(from: v128, to: v128, place: i64): v128 {
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.sub(to, from), i16x8.splat(i16(u32(place) >> 17))));
}

function pairAt(first: usize, second: usize): v128 {
  return i16x8.extend_low_i8x16_u(v128.load32_lane(second, v128.load32_zero(first), 1));
}

function sampleBilinear(startU: i64, startV: i64, du: i64, dv: i64, count: i32): void {
  const first = pixels;
  const rowBytes = stride;
  const lastColumn = u32(width - 1);
  const lastRow = u32(height - 1);
  let u = startU;
  let v = startV;
  for (let at = shadedRow, end = at + count * 4; at < end; at += 4) {
    const column = i32(u >> 32);
    const row = i32(v >> 32);
    let upper: v128;
    let lower: v128;
    if (u32(column) < lastColumn && u32(row) < lastRow) {
      const address = first + row * rowBytes + column * 4;
      upper = v128.load8x8_u(address);
      lower = v128.load8x8_u(address + rowBytes);
    } else {
      const left = inside(column, width);
      const top = inside(row, height);
      if (extend === Extend.repeat) {
        // The next samples are then likely to lie inside.
        u += i64(left - column) << 32;
        v += i64(top - row) << 32;
      }
      const right = inside(i32(u >> 32) + 1, width);
      const bottom = inside(i32(v >> 32) + 1, height);
      upper = pairAt(texel(left, top), texel(right, top));
      lower = pairAt(texel(left, bottom), texel(right, bottom));
    }
    const pair = between(upper, lower, v);
    const mixed = between(pair, v128.shuffle<i32>(pair, pair, 2, 3, 2, 3), u);
    v128.store32_lane(at, i8x16.narrow_i16x8_u(mixed, mixed), 0);
    u += du;
    v += dv;
  }
}

/** Gives what `sampleBilinear` does, for an upright image that is not reduced: each column is mixed only once. */
function enlargeRow(u: i64, v: i64, du: i64, count: i32): void {
  const first = i32(u >> 32);
  const columns = i32((u + du * (count + 3)) >> 32) - first + 2;
  const top = inside(i32(v >> 32), height);
  const bottom = inside(i32(v >> 32) + 1, height);
  const mixed = glyphSheet;
  for (let at = 0; at < columns; at += 2) {
    const left = inside(first + at, width);
    const right = inside(first + at + 1, width);
    const upper = pairAt(texel(left, top), texel(right, top));
    v128.store(mixed + at * 8, between(upper, pairAt(texel(left, bottom), texel(right, bottom)), v));
  }
  let place = u & 0xffffffff;
  // The fractions of four places wrap as 32-bit lanes do.
  let fractions = i32x4.add(i32x4.splat(i32(u)), i32x4.mul(i32x4.splat(i32(du)), i32x4(0, 1, 2, 3)));
  const stride = pinned(i32x4.splat(i32(du * 4)));
  for (let at = shadedRow, end = at + count * 4; at < end; at += 16) {
    const a = v128.load(mixed + i32(place >> 32) * 8);
    const b = v128.load(mixed + i32((place + du) >> 32) * 8);
    const c = v128.load(mixed + i32((place + 2 * du) >> 32) * 8);
    const d = v128.load(mixed + i32((place + 3 * du) >> 32) * 8);
    const weights = inBothLanes(i32x4.shr_u(fractions, 17));
    const low = mixPairs(a, b, v128.shuffle<i32>(weights, weights, 0, 0, 1, 1));
    v128.store(at, i8x16.narrow_i16x8_u(low, mixPairs(c, d, v128.shuffle<i32>(weights, weights, 2, 2, 3, 3))));
    place += 4 * du;
    fractions = i32x4.add(fractions, stride);
  }
}

/** Two pixels, each from a pair of columns. */
function mixPairs(first: v128, second: v128, weights: v128): v128 {
  const from = v128.shuffle<i64>(first, second, 0, 2);
  return i16x8.add(from, i16x8.q15mulr_sat_s(i16x8.sub(v128.shuffle<i64>(first, second, 1, 3), from), weights));
}

/** The four weights of the Mitchell-Netravali filter with B = C = 1/3, which neither rings nor blurs much. */
function cubicWeights(place: i64): v128 {
  const t = f32x4.splat(f32(i32(u32(place) >> 8)) * (1.0 / 16777216));
  let sum = f32x4.add(f32x4(15, -36, 27, -6), f32x4.mul(t, f32x4(-7, 21, -21, 7)));
  sum = f32x4.add(f32x4(-9, 0, 9, 0), f32x4.mul(t, sum));
  return f32x4.mul(f32x4.add(f32x4(1, 16, 1, 0), f32x4.mul(t, sum)), f32x4.splat(1.0 / 18));
}

function weighted(a: v128, b: v128, c: v128, d: v128, weights: v128): v128 {
  const first = f32x4.mul(a, v128.shuffle<i32>(weights, weights, 0, 0, 0, 0));
  const second = f32x4.mul(b, v128.shuffle<i32>(weights, weights, 1, 1, 1, 1));
  const third = f32x4.mul(c, v128.shuffle<i32>(weights, weights, 2, 2, 2, 2));
  const fourth = f32x4.mul(d, v128.shuffle<i32>(weights, weights, 3, 3, 3, 3));
  return f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth));
}

function cubicColumn(index: i32, row: i32, weights: v128): v128 {
  const column = inside(index, width);
  return weighted(
    loadChannels(texel(column, inside(row - 1, height))),
    loadChannels(texel(column, inside(row, height))),
    loadChannels(texel(column, inside(row + 1, height))),
    loadChannels(texel(column, inside(row + 2, height))),
    weights,
  );
}

function sampleCubic(startU: i64, startV: i64, du: i64, dv: i64, count: i32): void {
  let u = startU;
  let v = startV;
  let down = cubicWeights(v);
  let a = down;
  let b = down;
  let c = down;
  let d = down;
  let known = i32(u >> 32) - 2;
  for (let at = shadedRow, end = at + count * 4; at < end; at += 4) {
    const column = i32(u >> 32);
    const row = i32(v >> 32);
    // An upright image keeps its columns from one pixel to the next.
    if (dv !== 0 || u32(column - known) > 1) {
      down = cubicWeights(v);
      b = cubicColumn(column - 1, row, down);
      c = cubicColumn(column, row, down);
      d = cubicColumn(column + 1, row, down);
      known = column - 1;
    }
    if (column !== known) {
      a = b;
      b = c;
      c = d;
      d = cubicColumn(column + 2, row, down);
      known = column;
    }
    storeChannels(at, weighted(a, b, c, d, cubicWeights(u)));
    u += du;
    v += dv;
  }
}

/** Half the side of the box that a pixel covers in the image, with 16 bits of fraction. */
function reachOf(shader: usize, across: ShaderReal, down: ShaderReal, size: i32): i64 {
  return i64(lesser(greater(lengthOf(shaderReal(shader, across), shaderReal(shader, down)), 1), size) * 32768);
}

function overlap(index: i64, from: i64, to: i64): v128 {
  return f32x4.splat(f32(i32(min(to, (index + 1) << 16) - max(from, index << 16))));
}

function sampleArea(shader: usize, startU: i64, startV: i64, du: i64, dv: i64, count: i32): void {
  const reachU = reachOf(shader, ShaderReal.a, ShaderReal.c, width);
  const reachV = reachOf(shader, ShaderReal.b, ShaderReal.d, height);
  const share = f32x4.splat(f32(0.25 / (f64(reachU) * f64(reachV))));
  let u = startU;
  let v = startV;
  for (let at = shadedRow, end = at + count * 4; at < end; at += 4) {
    const left = (u >> 16) - reachU;
    const right = (u >> 16) + reachU;
    const top = (v >> 16) - reachV;
    const bottom = (v >> 16) + reachV;
    let sum = f32x4.splat(0);
    for (let row = top >> 16; row << 16 < bottom; row++) {
      const line = pixels + min(max(i32(row), 0), height - 1) * stride;
      let rowSum = f32x4.splat(0);
      for (let column = left >> 16; column << 16 < right; column++) {
        const channels = loadChannels(line + min(max(i32(column), 0), width - 1) * 4);
        rowSum = f32x4.add(rowSum, f32x4.mul(channels, overlap(column, left, right)));
      }
      sum = f32x4.add(sum, f32x4.mul(rowSum, overlap(row, top, bottom)));
    }
    if (reachU + reachV > 1 << 20) spend(i32(min((reachU >> 15) * (reachV >> 15), 1 << 30)));
    storeChannels(at, f32x4.mul(sum, share));
    u += du;
    v += dv;
  }
}
