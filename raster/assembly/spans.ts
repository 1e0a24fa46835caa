// Paints runs of one row with the command's paint, through its clip. A pixel gets the same bytes by every route.
import { Flag, FULL_OPACITY, ShaderKind, Word } from '../protocol';
import { clipCoverage, hasFlag, targetPixel, word } from './command';
import { shadeGradient } from './gradient';
import {
  areOpaque,
  evenBytes,
  loadLevels,
  mixToward,
  pinned,
  scalePixels,
  sourceOver,
  storePixels,
  weightsOf,
} from './pixels';
import { shadeImage } from './sampler';
import { coverageRow, shadedRow } from './scratch';

/** Whether the command lays a plain colour straight onto pixels. */
export function isPlainColor(): bool {
  return (word(Word.shader) | word(Word.clipStride)) === 0 && !hasFlag(Flag.coverageTarget);
}

export function colorEven(): v128 {
  return pinned(i32x4.splat(word(Word.color) & 0x00ff00ff));
}

export function colorOdd(): v128 {
  return pinned(i32x4.splat((word(Word.color) >>> 8) & 0x00ff00ff));
}

function shade(x: i32, y: i32, count: i32): void {
  const shader: usize = word(Word.shader);
  if (load<i32>(shader) < ShaderKind.nearest) shadeGradient(shader, x, y, count);
  else shadeImage(shader, x, y, count);
}

/** Paints pixels that are all covered alike. */
export function paintUniform(x: i32, y: i32, count: i32, level: i32): void {
  if (word(Word.clipStride) !== 0 || hasFlag(Flag.coverageTarget)) {
    memory.fill(coverageRow, u8(level), count);
    paintCovered(x, y, count, coverageRow);
    return;
  }
  const target = targetPixel(x, y);
  const opacity = word(Word.opacity);
  if (word(Word.shader) !== 0) {
    shade(x, y, count);
    layUniform(target, shadedRow, count, (level * opacity) >> 8);
  } else if (level === 255 && opacity === FULL_OPACITY) {
    const color = pinned(i32x4.splat(word(Word.color)));
    let at = 0;
    for (; at + 16 <= count; at += 16) {
      const address = target + at * 4;
      v128.store(address, color);
      v128.store(address, color, 16);
      v128.store(address, color, 32);
      v128.store(address, color, 48);
    }
    for (; at < count; at += 4) storePixels(target + at * 4, color, count - at);
  } else {
    const weights = pinned(i16x8.splat(i16((level * opacity) >> 8)));
    const even = colorEven();
    const odd = colorOdd();
    const bytes = evenBytes();
    for (let at = 0; at < count; at += 4) {
      storePixels(target + at * 4, mixToward(v128.load(target + at * 4), even, odd, weights, bytes), count - at);
    }
  }
}

/** Paints pixels that each have a byte of coverage. */
export function paintCovered(x: i32, y: i32, count: i32, coverage: usize): void {
  const levels = word(Word.clipStride) !== 0 ? multiplyLevels(coverage, clipCoverage(x, y), count) : coverage;
  if (hasFlag(Flag.coverageTarget)) {
    memory.copy(word(Word.targetBase) + y * word(Word.targetStride) + x, levels, count);
  } else if (word(Word.shader) !== 0) {
    shade(x, y, count);
    layCovered(targetPixel(x, y), shadedRow, count, levels);
  } else {
    mixCovered(targetPixel(x, y), count, levels, 1, 0);
  }
}

function overFullLevel(products: v128): v128 {
  const rounded = i16x8.add(products, i16x8.splat(128));
  return i16x8.shr_u(i16x8.add(rounded, i16x8.shr_u(rounded, 8)), 8);
}

function multiplyLevels(first: usize, second: usize, count: i32): usize {
  const product = coverageRow;
  for (let at = 0; at < count; at += 16) {
    const a = v128.load(first + at);
    const b = v128.load(second + at);
    const low = overFullLevel(i16x8.extmul_low_i8x16_u(a, b));
    v128.store(product + at, i8x16.narrow_i16x8_u(low, overFullLevel(i16x8.extmul_high_i8x16_u(a, b))));
  }
  return product;
}

/** Paints rows of coverage that lie `stride` apart. */
export function paintCoveredRows(x: i32, top: i32, count: i32, rows: i32, coverage: usize, stride: i32): void {
  if (isPlainColor()) mixCovered(targetPixel(x, top), count, coverage, rows, stride);
  else for (let row = 0; row < rows; row++) paintCovered(x, top + row, count, coverage + row * stride);
}

function mixCovered(firstPixel: usize, count: i32, firstLevel: usize, rows: i32, stride: i32): void {
  const opacity = pinned(i32x4.splat(word(Word.opacity)));
  const isOpaque = word(Word.opacity) === FULL_OPACITY;
  const color = pinned(i32x4.splat(word(Word.color)));
  const even = colorEven();
  const odd = colorOdd();
  const bytes = evenBytes();
  for (let row = 0; row < rows; row++) {
    const target = firstPixel + row * word(Word.targetStride);
    const levels = firstLevel + row * stride;
    for (let start = 0; start < count; start += 16) {
      const sixteen = v128.load(levels + start);
      if (!v128.any_true(sixteen)) continue;
      const isSolid = isOpaque && !v128.any_true(v128.not(sixteen));
      for (let at = start, end = min(start + 16, count); at < end; at += 4) {
        const address = target + at * 4;
        const mixed = isSolid
          ? color
          : mixToward(v128.load(address), even, odd, weightsOf(loadLevels(levels + at), opacity), bytes);
        storePixels(address, mixed, count - at);
      }
    }
  }
}

/** Lays pixels over others, all with one 15-bit weight. */
export function layUniform(target: usize, source: usize, count: i32, weight: i32): void {
  const weights = pinned(i16x8.splat(i16(weight)));
  const bytes = evenBytes();
  const isFaded = weight < 32767;
  for (let at = 0; at < count; at += 4) {
    let pixels = v128.load(source + at * 4);
    if (!v128.any_true(pixels)) continue;
    if (isFaded) pixels = scalePixels(pixels, weights, bytes);
    if (isFaded || !areOpaque(pixels)) pixels = sourceOver(pixels, v128.load(target + at * 4), bytes);
    storePixels(target + at * 4, pixels, count - at);
  }
}

/** Lays pixels over others, each by its coverage and the command's opacity. */
export function layCovered(target: usize, source: usize, count: i32, levels: usize): void {
  const opacity = pinned(i32x4.splat(word(Word.opacity)));
  const bytes = evenBytes();
  for (let at = 0; at < count; at += 4) {
    if (load<i32>(levels + at) === 0) continue;
    const pixels = scalePixels(v128.load(source + at * 4), weightsOf(loadLevels(levels + at), opacity), bytes);
    storePixels(target + at * 4, sourceOver(pixels, v128.load(target + at * 4), bytes), count - at);
  }
}
