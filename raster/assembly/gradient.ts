// Gradients are evaluated for each pixel, with no table and no dithering: hard stops stay sharp at any zoom, and a
// gradient of its own costs a shape nothing to set up.
import { Extend, INTERVAL_BYTES, ShaderKind, ShaderReal, ShaderWord } from '../protocol';
import { clampTo, packChannels, pinned } from './pixels';
import { shadedRow } from './scratch';
import { shaderReal, shaderWord } from './shader';

function splatReal(shader: usize, field: ShaderReal): v128 {
  return f32x4.splat(f32(shaderReal(shader, field)));
}

/** Fills the shaded row: first with each pixel's offset along the gradient, then with its colour. */
export function shadeGradient(shader: usize, x: i32, y: i32, count: i32): void {
  const row = shadedRow;
  const kind = shaderWord(shader, ShaderWord.kind);
  const down = y - shaderReal(shader, ShaderReal.originY);
  const startU = pinned(f32x4.splat(f32(shaderReal(shader, ShaderReal.c) * down + shaderReal(shader, ShaderReal.e))));
  const startV = pinned(f32x4.splat(f32(shaderReal(shader, ShaderReal.d) * down + shaderReal(shader, ShaderReal.f))));
  const stepU = pinned(splatReal(shader, ShaderReal.a));
  const stepV = pinned(splatReal(shader, ShaderReal.b));
  const centerX = splatReal(shader, ShaderReal.centerX);
  const focalRadius = pinned(splatReal(shader, ShaderReal.focalRadius));
  const growth = splatReal(shader, ShaderReal.radiusGrowth);
  const perGrowth = pinned(f32x4.div(f32x4.splat(1), growth));
  const four = pinned(i32x4.splat(4));
  let across = i32x4.add(i32x4.splat(i32(x - shaderReal(shader, ShaderReal.originX))), i32x4(0, 1, 2, 3));
  for (let at = 0; at < count; at += 4) {
    const columns = f32x4.convert_i32x4_s(across);
    let offsets = f32x4.add(startU, f32x4.mul(stepU, columns));
    if (kind !== ShaderKind.linear) {
      const u = offsets;
      const v = f32x4.add(startV, f32x4.mul(stepV, columns));
      const squared = f32x4.add(f32x4.mul(u, u), f32x4.mul(v, v));
      if (kind === ShaderKind.concentric) offsets = f32x4.mul(f32x4.sub(f32x4.sqrt(squared), focalRadius), perGrowth);
      else
        offsets = kind === ShaderKind.conic ? turnsOf(u, v) : twoPointOffsets(u, squared, centerX, focalRadius, growth);
    }
    v128.store(row + at * 4, offsets);
    across = i32x4.add(across, four);
  }
  colorOffsets(shader, count);
}

/** The largest offset whose circle passes through a point, or NaN: https://html.spec.whatwg.org/#dom-context-2d-createradialgradient */
function twoPointOffsets(u: v128, squared: v128, centerX: v128, focalRadius: v128, growth: v128): v128 {
  const a = f32x4.sub(f32x4.mul(centerX, centerX), f32x4.mul(growth, growth));
  const b = f32x4.add(f32x4.mul(u, centerX), f32x4.mul(focalRadius, growth));
  const c = f32x4.sub(squared, f32x4.mul(focalRadius, focalRadius));
  const root = f32x4.sqrt(f32x4.sub(f32x4.mul(b, b), f32x4.mul(a, c)));
  // This form of the roots stays accurate where the focus is on the circle, and `a` vanishes.
  const q = f32x4.add(b, v128.or(root, v128.and(b, i32x4.splat(0x80000000))));
  const first = f32x4.div(q, a);
  const second = f32x4.div(c, q);
  const hasFirst = hasCircle(first, focalRadius, growth);
  const hasSecond = hasCircle(second, focalRadius, growth);
  const takesFirst = v128.andnot(hasFirst, v128.and(hasSecond, f32x4.gt(second, first)));
  return v128.bitselect(first, v128.or(second, v128.not(hasSecond)), takesFirst);
}

function hasCircle(offsets: v128, focalRadius: v128, growth: v128): v128 {
  const hasRadius = f32x4.ge(f32x4.add(focalRadius, f32x4.mul(offsets, growth)), f32x4.splat(0));
  return v128.and(hasRadius, f32x4.lt(f32x4.abs(offsets), f32x4.splat(Infinity)));
}

/** The angle of a point, from 0 to 1. The arctangent is formula 4.4.47 of Abramowitz and Stegun. */
function turnsOf(u: v128, v: v128): v128 {
  const zero = f32x4.splat(0);
  const across = f32x4.abs(u);
  const down = f32x4.abs(v);
  const ratio = f32x4.div(f32x4.pmin(across, down), f32x4.pmax(f32x4.pmax(across, down), f32x4.splat(1e-30)));
  const squared = f32x4.mul(ratio, ratio);
  let sum = f32x4.add(f32x4.splat(-0.085133), f32x4.mul(squared, f32x4.splat(0.0208351)));
  sum = f32x4.add(f32x4.splat(0.180141), f32x4.mul(squared, sum));
  sum = f32x4.add(f32x4.splat(-0.3302995), f32x4.mul(squared, sum));
  sum = f32x4.add(f32x4.splat(0.999866), f32x4.mul(squared, sum));
  let turns = f32x4.mul(f32x4.mul(ratio, sum), f32x4.splat(f32(0.5 / Math.PI)));
  turns = v128.bitselect(f32x4.sub(f32x4.splat(0.25), turns), turns, f32x4.gt(down, across));
  turns = v128.bitselect(f32x4.sub(f32x4.splat(0.5), turns), turns, f32x4.lt(u, zero));
  return v128.bitselect(f32x4.sub(f32x4.splat(1), turns), turns, f32x4.lt(v, zero));
}

function extended(offsets: v128, extend: Extend): v128 {
  const one = f32x4.splat(1);
  if (extend === Extend.repeat) return f32x4.sub(offsets, f32x4.floor(offsets));
  // The first and last intervals are flat, and reach this far.
  if (extend === Extend.pad) return f32x4.sub(clampTo(f32x4.add(offsets, one), f32x4.splat(3)), one);
  const halves = f32x4.mul(offsets, f32x4.splat(0.5));
  const phase = f32x4.abs(f32x4.sub(halves, f32x4.nearest(halves)));
  return f32x4.add(phase, phase);
}

function isWithin(offsets: v128, interval: usize): v128 {
  return v128.and(f32x4.ge(offsets, v128.load32_splat(interval)), f32x4.lt(offsets, v128.load32_splat(interval, 4)));
}

function channelAt(past: v128, start: usize): v128 {
  return f32x4.add(v128.load32_splat(start), f32x4.mul(past, v128.load32_splat(start, 16)));
}

/** Colours mix with straight alpha: https://svgwg.org/svg2-draft/pservers.html#StopNotes */
function colorsIn(interval: usize, offsets: v128): v128 {
  const past = f32x4.sub(offsets, v128.load32_splat(interval));
  const alpha = channelAt(past, interval + 20);
  return packChannels(
    f32x4.mul(channelAt(past, interval + 8), alpha),
    f32x4.mul(channelAt(past, interval + 12), alpha),
    f32x4.mul(channelAt(past, interval + 16), alpha),
    alpha,
  );
}

function intervalAt(shader: usize, offset: f32): usize {
  const intervals: usize = shaderWord(shader, ShaderWord.source);
  let low = 0;
  for (let high = shaderWord(shader, ShaderWord.width) - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (offset < load<f32>(intervals + middle * INTERVAL_BYTES, 4)) high = middle;
    else low = middle + 1;
  }
  return intervals + low * INTERVAL_BYTES;
}

function colorOffsets(shader: usize, count: i32): void {
  const extend = shaderWord(shader, ShaderWord.extend);
  let interval: usize = shaderWord(shader, ShaderWord.source);
  for (let at = shadedRow, end = at + count * 4; at < end; at += 16) {
    const given = v128.load(at);
    const offsets = extended(given, extend);
    const isDefined = v128.and(f32x4.eq(given, given), f32x4.eq(offsets, offsets));
    let within = v128.and(isWithin(offsets, interval), isDefined);
    let colors = v128.and(colorsIn(interval, offsets), within);
    for (let missing = i32x4.bitmask(v128.andnot(isDefined, within)); missing !== 0; ) {
      v128.store(at, offsets);
      interval = intervalAt(shader, load<f32>(at + ctz(missing) * 4));
      within = v128.and(isWithin(offsets, interval), isDefined);
      colors = v128.bitselect(colorsIn(interval, offsets), colors, within);
      missing &= (missing - 1) & ~i32x4.bitmask(within);
    }
    v128.store(at, colors);
  }
}
