// Sums the cells of each row into coverage, paints that, and leaves the cells zero. Chunks that no edge touched are
// painted as uniform runs.
import { Flag, Word } from '../protocol';
import { cellStride, chunkShift, columns, FULL_AREA, isSparse } from './cells';
import { hasFlag, targetPixel, word } from './command';
import { evenBytes, fourthLane, mixToward, pinned, storePixels, weightsOf } from './pixels';
import { cells, coverageRow, touchedChunks } from './scratch';
import { colorEven, colorOdd, isPlainColor, paintCovered, paintUniform } from './spans';

/** Takes four cells, and gives their running sums after `before`. */
function takeSums(address: usize, before: v128): v128 {
  const zero = i32x4.splat(0);
  const own = v128.load(address);
  v128.store(address, zero);
  const pairs = i32x4.add(own, v128.shuffle<i32>(zero, own, 3, 4, 5, 6));
  return i32x4.add(i32x4.add(pairs, v128.shuffle<i32>(zero, pairs, 2, 3, 4, 5)), before);
}

/** `wrap` keeps two windings for the even-odd rule, which folds the second back, and all for the nonzero rule. */
function levelsOf(sums: v128, wrap: v128, most: v128): v128 {
  const area = v128.and(i32x4.abs(sums), wrap);
  const folded = i32x4.min_u(area, i32x4.sub(wrap, area));
  return i32x4.min_u(i32x4.shr_u(i32x4.add(folded, most), 9), most);
}

export function sweep(left: i32, top: i32, rows: i32): void {
  const wrap = i32x4.splat(hasFlag(Flag.evenOdd) ? 2 * FULL_AREA - 1 : -1);
  const isPlain = isPlainColor();
  if (isSparse) for (let row = 0; row < rows; row++) sweepChunks(left, top + row, row, wrap, isPlain);
  else if (isPlain) mixCells(cells, targetPixel(left, top), columns, rows, i32x4.splat(0), wrap);
  else
    for (let row = 0; row < rows; row++)
      paintCells(cells + row * cellStride, left, top + row, columns, i32x4.splat(0), wrap);
  for (let row = 0, spilt = cells + columns * 4; row < rows; row++, spilt += cellStride) store<u64>(spilt, 0);
}

function sweepChunks(left: i32, y: i32, row: i32, wrap: v128, isPlain: bool): void {
  const rowCells = cells + row * cellStride;
  let chunks = load<u64>(touchedChunks + row * 8);
  store<u64>(touchedChunks + row * 8, 0);
  let sum = i32x4.splat(0);
  for (let done = 0; done < columns; ) {
    const first = i32(ctz(chunks));
    const start = min(first << chunkShift, columns);
    if (start > done && v128.any_true(sum)) {
      const level = i32x4.extract_lane(levelsOf(sum, wrap, i32x4.splat(255)), 0);
      if (level > 0) paintUniform(left + done, y, start - done, level);
    }
    if (start === columns) return;
    done = min((first + i32(ctz(~(chunks >> first)))) << chunkShift, columns);
    chunks &= chunks + (u64(1) << first);
    sum = isPlain
      ? mixCells(rowCells + start * 4, targetPixel(left + start, y), done - start, 1, sum, wrap)
      : paintCells(rowCells + start * 4, left + start, y, done - start, sum, wrap);
  }
}

/** Paints a plain colour straight from the cells. Gives the sum at the end of the last row. */
function mixCells(firstCell: usize, firstPixel: usize, count: i32, rows: i32, before: v128, wrap: v128): v128 {
  const opacity = pinned(i32x4.splat(word(Word.opacity)));
  const most = pinned(i32x4.splat(255));
  const even = colorEven();
  const odd = colorOdd();
  const bytes = evenBytes();
  const stride = word(Word.targetStride);
  let sum = before;
  for (let row = 0; row < rows; row++) {
    let cell = firstCell + row * cellStride;
    let pixel = firstPixel + row * stride;
    sum = before;
    for (let remaining = count; remaining > 0; remaining -= 4) {
      const sums = takeSums(cell, sum);
      sum = fourthLane(sums);
      const weights = weightsOf(levelsOf(sums, wrap, most), opacity);
      storePixels(pixel, mixToward(v128.load(pixel), even, odd, weights, bytes), remaining);
      cell += 16;
      pixel += 16;
    }
  }
  return sum;
}

function paintCells(firstCell: usize, x: i32, y: i32, count: i32, before: v128, wrap: v128): v128 {
  const most = pinned(i32x4.splat(255));
  const coverage = coverageRow;
  let sum = before;
  for (let at = 0; at < count; at += 4) {
    const sums = takeSums(firstCell + at * 4, sum);
    sum = fourthLane(sums);
    const levels = levelsOf(sums, wrap, most);
    const words = i16x8.narrow_i32x4_u(levels, levels);
    v128.store32_lane(coverage + at, i8x16.narrow_i16x8_u(words, words), 0);
  }
  paintCovered(x, y, count, coverage);
  return sum;
}

/** Four rows of four cells make a pixel, and the nonzero rule holds in each cell. */
export function sweepOversampled(left: i32, top: i32, rows: i32): void {
  const pixels = columns >> 2;
  const pixelShift = chunkShift - 2;
  for (let row = 0; row < rows; row++) {
    const rowCells = cells + row * 4 * cellStride;
    const touched = touchedChunks + row * 32;
    const chunks = load<u64>(touched) | load<u64>(touched, 8) | load<u64>(touched, 16) | load<u64>(touched, 24);
    memory.fill(touched, 0, 32);
    let first = i32x4.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let x = 0; x < pixels; ) {
      const ahead = isSparse ? chunks >> (x >> pixelShift) : u64(-1);
      const isTouched = (ahead & 1) !== 0;
      const end = min(x + (i32(ctz(isTouched ? ~ahead : ahead)) << pixelShift), pixels);
      if (isTouched) {
        for (let at = x; at < end; at++) {
          const cell = rowCells + at * 16;
          first = takeSums(cell, fourthLane(first));
          second = takeSums(cell + cellStride, fourthLane(second));
          third = takeSums(cell + cellStride * 2, fourthLane(third));
          fourth = takeSums(cell + cellStride * 3, fourthLane(fourth));
          store<u8>(coverageRow + at - x, meanLevel(first, second, third, fourth));
        }
        paintCovered(left + x, top + row, end - x, coverageRow);
      } else {
        const level = meanLevel(fourthLane(first), fourthLane(second), fourthLane(third), fourthLane(fourth));
        if (level > 0) paintUniform(left + x, top + row, end - x, level);
      }
      x = end;
    }
  }
  for (let row = 0, spilt = cells + columns * 4; row < rows * 4; row++, spilt += cellStride) store<u64>(spilt, 0);
}

function meanLevel(first: v128, second: v128, third: v128, fourth: v128): i32 {
  const all = i32x4.splat(-1);
  const most = i32x4.splat(255);
  const upper = i32x4.add(levelsOf(first, all, most), levelsOf(second, all, most));
  const sums = i32x4.add(upper, i32x4.add(levelsOf(third, all, most), levelsOf(fourth, all, most)));
  const pairs = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return (i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1) + 8) >> 4;
}
