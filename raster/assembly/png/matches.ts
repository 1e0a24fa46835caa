// Finds deflate's matches a pixel at a time. A drawing is runs with edges between them, so runs are passed over whole,
// and only edges are looked up. A run takes one cheap token for each 258 bytes and a costly one for the rest, which the
// match for the edge before or after it takes along where it can.
import { COMPRESSOR_BYTES, MATCH_TABLE_ENTRIES, WINDOW_BYTES } from '../../protocol';
import { get, put } from '../tables';
import {
  addLiteral,
  addMatch,
  addPixel,
  costOfPixel,
  extraDistanceBits,
  extraLengthBits,
  finishBlocks,
  LONGEST_MATCH,
  makeRoom,
  output,
  setOutput,
  startBlocks,
} from './blocks';

const HASH_SHIFT = 32 - ctz(MATCH_TABLE_ENTRIES);
const MOST_CANDIDATES = 6;
const GOOD_MATCH = 240;
/** In quarters of a bit: the two symbols of a match, and the token for the rest of a run. */
const MATCH_COST = 36;
const RUN_COST = 36;

/** The latest place of each pixel and of each pair of pixels, and for each place the one before with the same pair. */
let singles: usize = 0;
let pairs: usize = 0;
let chains: usize = 0;
/** A bit for each pixel of the present row that differs from the one before, and for the end of the row. */
let edges: usize = 0;
let rowStart: usize = 0;
let rowEnd: usize = 0;
/** An address plus this is a place in the stream, which stays true when the window slides. */
let placeOffset = 0;
let nextPlace = 0;
let firstPlace = 0;

/** `work` is `COMPRESSOR_BYTES` long, and then a bit for each pixel of a row and 32 bytes more. */
export function startCompressing(work: usize): void {
  edges = work + COMPRESSOR_BYTES;
  singles = work;
  pairs = singles + MATCH_TABLE_ENTRIES * 4;
  chains = pairs + MATCH_TABLE_ENTRIES * 4;
  memory.fill(singles, 0, MATCH_TABLE_ENTRIES * 8);
  firstPlace = nextPlace = 2 * WINDOW_BYTES;
  startBlocks(chains + WINDOW_BYTES);
}

/** The filtered rows must lie just after the last 32 KB of those before. Gives how many bytes were written. */
export function compressRows(target: usize, filtered: usize, rowBytes: i32, rows: i32): i32 {
  setOutput(target);
  placeOffset = nextPlace - i32(filtered);
  for (let y = 0; y < rows; y++) compressRow(filtered + y * (rowBytes + 1), rowBytes);
  nextPlace += rows * (rowBytes + 1);
  return i32(output - target);
}

export function finishCompressing(target: usize, isLast: bool): i32 {
  setOutput(target);
  finishBlocks(isLast);
  return i32(output - target);
}

/** How many bytes from here on are the same as those `distance` before them. */
function matchLength(at: usize, distance: i32, most: i32): i32 {
  for (let length = 0; length < most; length += 16) {
    const same = i8x16.bitmask(i8x16.eq(v128.load(at + length), v128.load(at + length - distance)));
    if (same !== 0xffff) return min(length + ctz(~same), most);
  }
  return most;
}

function addRun(end: usize, bytes: i32): void {
  let rest = bytes;
  for (; rest >= LONGEST_MATCH; rest -= LONGEST_MATCH) {
    addMatch(LONGEST_MATCH, 4);
    makeRoom();
  }
  if (rest >= 3) addMatch(rest, 4);
  else for (; rest > 0; rest--) addLiteral(load<u8>(end - rest));
}

function singleSlot(pixel: i32): i32 {
  return (pixel * 0x9e3779b1) >>> HASH_SHIFT;
}

function pairSlot(at: usize): i32 {
  return singleSlot((load<i32>(at) * 0x85ebca6b) ^ rotl(load<i32>(at, 4), 13));
}

function remember(at: usize): void {
  const place = i32(at) + placeOffset;
  put(singles, singleSlot(load<i32>(at)), place);
  if (at + 8 > rowEnd) return;
  const slot = pairSlot(at);
  put(chains, (place & (WINDOW_BYTES - 1)) >> 2, get(pairs, slot));
  put(pairs, slot, place);
}

function samePixels(at: usize): v128 {
  return i32x4.eq(v128.load(at), v128.load(at - 4));
}

function findEdges(): void {
  const pixels = i32(rowEnd - rowStart) >> 2;
  for (let pixel = 0; pixel <= pixels; pixel += 16) {
    const at = rowStart + pixel * 4;
    const first = i16x8.narrow_i32x4_s(samePixels(at), samePixels(at + 16));
    const second = i16x8.narrow_i32x4_s(samePixels(at + 32), samePixels(at + 48));
    store<u16>(edges + (pixel >> 3), ~i8x16.bitmask(i8x16.narrow_i16x8_s(first, second)));
  }
  store<u8>(edges, load<u8>(edges) | 1);
  store<u8>(edges + (pixels >> 3), i32(load<u8>(edges + (pixels >> 3))) | (1 << (pixels & 7)));
}

/** The bits of the 64 pixels from here. Those past the end of the row mean nothing. */
function edgesAt(at: usize): u64 {
  const pixel = i32(at - rowStart) >> 2;
  const byte = edges + (pixel >> 3);
  return (load<u64>(byte) >> (pixel & 7)) | ((load<u64>(byte, 1) >> (pixel & 7)) << 8);
}

function nextEdge(from: usize): usize {
  let at = from;
  while (edgesAt(at) === 0) at += 256;
  return at + 4 * i32(ctz(edgesAt(at)));
}

/** What so many pixels cost with no match: each edge is literals, and each run that ends among them a token. */
function costUnmatched(at: usize, pixels: i32): i32 {
  const ahead = edgesAt(at);
  const own = ahead & (u64.MAX_VALUE >> (64 - pixels));
  const runEnds = (ahead >> 1) & ~ahead & (u64.MAX_VALUE >> (64 - pixels));
  let cost = RUN_COST * i32(popcnt(runEnds));
  for (let rest = own; rest !== 0; rest &= rest - 1) cost += costOfPixel(load<u32>(at + 4 * i32(ctz(rest))));
  return cost;
}

/** The best match so far: what it gains, its bytes before the edge and from it, and its distance. */
let bestGain = 0;
let bestBefore = 0;
let bestLength = 0;
let bestDistance = 0;

/** `rest` is how many bytes before `at` are the rest of a run. */
function consider(at: usize, distance: i32, rest: i32): void {
  const reaches = rest > 0 && i32(at) + placeOffset - distance - rest >= firstPlace && rest + 4 <= LONGEST_MATCH;
  const before = reaches && matchLength(at - rest, distance, rest) === rest ? rest : 0;
  const length = matchLength(at, distance, min(i32(rowEnd - at), LONGEST_MATCH - before)) & ~3;
  if (length <= bestLength && before <= bestBefore) return;
  const cost = MATCH_COST + 4 * (extraDistanceBits(distance) + (extraLengthBits(before + length) >> 1));
  const gain = costUnmatched(at, length >> 2) + (before > 0 ? RUN_COST : 0) - cost;
  if (gain <= bestGain) return;
  bestGain = gain;
  bestBefore = before;
  bestLength = length;
  bestDistance = distance;
}

function findMatch(at: usize, rest: i32): void {
  const place = i32(at) + placeOffset;
  bestGain = bestBefore = bestLength = 0;
  let candidate = at + 8 <= rowEnd ? get(pairs, pairSlot(at)) : 0;
  for (let tries = MOST_CANDIDATES; tries > 0 && place - candidate < WINDOW_BYTES; tries--) {
    const from = at - (place - candidate);
    // A farther match is no better unless it is longer, or takes the run along.
    const couldGain = rest > bestBefore || load<i32>(from + bestLength) === load<i32>(at + bestLength);
    if (couldGain && load<u64>(from) === load<u64>(at)) consider(at, place - candidate, rest);
    if (bestBefore + bestLength >= GOOD_MATCH || at + bestLength === rowEnd) return;
    const earlier = get(chains, (candidate & (WINDOW_BYTES - 1)) >> 2);
    candidate = earlier < candidate ? earlier : 0;
  }
  if (bestGain > 0) return;
  const distance = place - get(singles, singleSlot(load<i32>(at)));
  if (distance < WINDOW_BYTES && load<i32>(at - distance) === load<i32>(at)) consider(at, distance, rest);
}

function compressRow(row: usize, rowBytes: i32): void {
  rowStart = row + 1;
  rowEnd = rowStart + rowBytes;
  findEdges();
  addLiteral(load<u8>(row));
  /** Bytes before `at` that repeat the pixel before them, and have no token yet. */
  let run = 0;
  for (let at = rowStart; at < rowEnd; ) {
    makeRoom();
    findMatch(at, run % LONGEST_MATCH);
    if (run > bestBefore) addRun(at - bestBefore, run - bestBefore);
    remember(at);
    let stop = at + max(bestLength, 4);
    const runEnd = nextEdge(stop);
    if (bestGain > 0) {
      let lastEdge = at;
      for (
        let inner = edgesAt(at) & (u64.MAX_VALUE >> (64 - (bestLength >> 2))) & ~1;
        inner !== 0;
        inner &= inner - 1
      ) {
        lastEdge = at + 4 * i32(ctz(inner));
        remember(lastEdge);
      }
      // Where the match ends in a run that goes on, it leaves a whole number of longest matches if it can.
      const spare = (LONGEST_MATCH - (i32(runEnd - stop) % LONGEST_MATCH)) % LONGEST_MATCH;
      if (stop - spare >= lastEdge + 4) stop -= spare;
      addMatch(bestBefore + i32(stop - at), bestDistance);
    } else addPixel(load<u32>(at));
    run = i32(runEnd - stop);
    at = runEnd;
  }
  addRun(rowEnd, run);
  makeRoom();
}
