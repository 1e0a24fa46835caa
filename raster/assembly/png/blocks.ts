// Packs literals and matches into dynamic blocks: https://www.rfc-editor.org/rfc/rfc1951#section-3.2.7
// The tables of counts and codes hold the symbols, and then the distances.
import { TOKENS_A_BLOCK } from '../../protocol';
import { CODES, COUNTS, get, LENGTH_CODES, LENGTH_COUNTS, LITERAL_COSTS, put } from '../tables';
import { buildCode } from './huffman';

export const LONGEST_MATCH = 258;
const SYMBOLS = 286;
const DISTANCES = 30;
const END_OF_BLOCK = 256;
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

/** A token is a byte, or `distance << 9 | length`. */
let tokens: usize = 0;
let tokenCount = 0;
/** When the costs are next brought up to date. */
let reviewAt = 0;
export let output: usize = 0;
let bits: u64 = 0;
let bitCount = 0;

export function startBlocks(tokenMemory: usize): void {
  tokens = tokenMemory;
  tokenCount = bitCount = 0;
  bits = 0;
  reviewAt = 256;
  memory.fill(COUNTS, 0, (SYMBOLS + DISTANCES) * 4);
  memory.fill(LITERAL_COSTS, 34, 256);
  store<u8>(LITERAL_COSTS, 12);
  store<u8>(LITERAL_COSTS + 255, 12);
}

export function setOutput(address: usize): void {
  output = address;
}

/** What a pixel's literals are expected to take, in quarters of a bit. */
export function costOfPixel(pixel: u32): i32 {
  const low = i32(load<u8>(LITERAL_COSTS + (pixel & 255))) + load<u8>(LITERAL_COSTS + ((pixel >> 8) & 255));
  return low + load<u8>(LITERAL_COSTS + ((pixel >> 16) & 255)) + load<u8>(LITERAL_COSTS + (pixel >> 24));
}

// Symbols stand for ranges that double in size: every four symbols for lengths, and every two for distances.
export function extraLengthBits(length: i32): i32 {
  return length === LONGEST_MATCH ? 0 : max(29 - clz(length - 3), 0);
}

export function extraDistanceBits(distance: i32): i32 {
  return max(30 - clz(distance - 1), 0);
}

function lengthSymbol(length: i32): i32 {
  const extra = extraLengthBits(length);
  return length === LONGEST_MATCH ? 285 : 257 + 4 * extra + ((length - 3) >> extra);
}

function distanceSymbol(distance: i32): i32 {
  const extra = extraDistanceBits(distance);
  return SYMBOLS + 2 * extra + ((distance - 1) >> extra);
}

function count(table: usize, symbol: i32): void {
  put(table, symbol, get(table, symbol) + 1);
}

export function addLiteral(byte: i32): void {
  put(tokens, tokenCount++, byte);
  count(COUNTS, byte);
}

export function addPixel(pixel: u32): void {
  v128.store(tokens + tokenCount * 4, i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(i32x4.splat(pixel))));
  tokenCount += 4;
  count(COUNTS, pixel & 255);
  count(COUNTS, (pixel >> 8) & 255);
  count(COUNTS, (pixel >> 16) & 255);
  count(COUNTS, pixel >> 24);
}

export function addMatch(length: i32, distance: i32): void {
  put(tokens, tokenCount++, (distance << 9) | length);
  count(COUNTS, lengthSymbol(length));
  count(COUNTS, distanceSymbol(distance));
}

/** To be called at least once for every few tokens. */
export function makeRoom(): void {
  if (tokenCount >= reviewAt) review();
}

/** Four times the binary logarithm, read from the bits of a float. */
function quarterBits(value: i32): i32 {
  return reinterpret<i32>(f32(value)) >> 21;
}

function review(): void {
  const all = quarterBits(2 * tokenCount + 128);
  for (let byte = 0; byte < 256; byte++)
    store<u8>(LITERAL_COSTS + byte, max(all - quarterBits(2 * get(COUNTS, byte) + 1), 4));
  const mostTokens = TOKENS_A_BLOCK - 16;
  if (tokenCount >= mostTokens) writeBlock(false);
  reviewAt = min(max(tokenCount * 4, 2048), mostTokens);
}

function writeBits(value: i32, length: i32): void {
  bits |= u64(value) << bitCount;
  bitCount += length;
  store<u64>(output, bits);
  output += bitCount >> 3;
  bits >>= bitCount & 56;
  bitCount &= 7;
}

function writeWord(codes: usize, symbol: i32): void {
  writeBits(get(codes, symbol) >> 4, get(codes, symbol) & 15);
}

/** Ends on a whole byte. Unless the stream ends too, that takes an empty stored block. */
export function finishBlocks(isLast: bool): void {
  writeBlock(isLast);
  if (!isLast) writeBits(0, 3);
  writeBits(0, (8 - bitCount) & 7);
  if (isLast) return;
  writeBits(0, 16);
  writeBits(0xffff, 16);
}

function writeBlock(isLast: bool): void {
  put(COUNTS, END_OF_BLOCK, 1);
  buildCode(CODES, COUNTS, SYMBOLS, 15);
  buildCode(CODES + SYMBOLS * 4, COUNTS + SYMBOLS * 4, DISTANCES, 15);
  writeBits(isLast ? 0b101 : 0b100, 3);
  writeBits(SYMBOLS - 257, 5);
  writeBits(DISTANCES - 1, 5);
  writeBits(19 - 4, 4);
  memory.fill(LENGTH_COUNTS, 0, 19 * 4);
  passLengths(false);
  buildCode(LENGTH_CODES, LENGTH_COUNTS, 19, 7);
  for (let index = 0; index < 19; index++) writeBits(get(LENGTH_CODES, load<u8>(LENGTH_ORDER + index)) & 15, 3);
  passLengths(true);
  for (let from = 0; from < tokenCount; from += 1024) writeTokens(from, min(from + 1024, tokenCount));
  writeWord(CODES, END_OF_BLOCK);
  tokenCount = 0;
  memory.fill(COUNTS, 0, (SYMBOLS + DISTANCES) * 4);
}

/** Counts or writes the lengths of both codes. Symbol 16 repeats the last 3 to 6 times; 17 and 18 are runs of zeros. */
function passLengths(writes: bool): void {
  for (let at = 0; at < SYMBOLS + DISTANCES; ) {
    const length = get(CODES, at) & 15;
    const most = min(length === 0 ? 138 : 6, SYMBOLS + DISTANCES - at);
    let run = 1;
    while (run < most && (get(CODES, at + run) & 15) === length) run++;
    const isRun = run >= 3 && (length === 0 || (at > 0 && (get(CODES, at - 1) & 15) === length));
    const symbol = !isRun ? length : length > 0 ? 16 : run < 11 ? 17 : 18;
    at += isRun ? run : 1;
    if (!writes) count(LENGTH_COUNTS, symbol);
    else writeWord(LENGTH_CODES, symbol);
    if (writes && isRun) writeBits(run - (symbol === 18 ? 11 : 3), symbol === 18 ? 7 : symbol - 14);
  }
}

function writeTokens(from: i32, to: i32): void {
  let at = output;
  let pending = bits;
  let filled = bitCount;
  for (let index = from; index < to; index++) {
    const token = get(tokens, index);
    const length = token & 511;
    const first = get(CODES, token < 256 ? token : lengthSymbol(length));
    pending |= u64(first >> 4) << filled;
    filled += first & 15;
    if (token >= 256) {
      const distance = token >> 9;
      const second = get(CODES, distanceSymbol(distance));
      pending |= u64((length - 3) & ((1 << extraLengthBits(length)) - 1)) << filled;
      filled += extraLengthBits(length);
      pending |= u64(second >> 4) << filled;
      filled += second & 15;
      pending |= u64((distance - 1) & ((1 << extraDistanceBits(distance)) - 1)) << filled;
      filled += extraDistanceBits(distance);
    }
    store<u64>(at, pending);
    at += filled >> 3;
    pending >>= filled & 56;
    filled &= 7;
  }
  output = at;
  bits = pending;
  bitCount = filled;
}
