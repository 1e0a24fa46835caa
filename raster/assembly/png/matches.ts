// Finds deflate's matches a pixel at a time. A drawing is runs with edges between them, so runs are passed over whole,
// and only edges are looked up. A run takes one cheap token for each 258 bytes and a costly one for the rest, which the
// match for the edge before or after it takes along where it can.
import { MATCH_TABLE_ENTRIES, WINDOW_BYTES } from '../../protocol';
import { get, put, SAVINGS } from '../tables';
import {
  addLiteral,
  addMatch,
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
const MOST_CANDIDATES = 8;
/** In quarters of a bit: the two symbols of a match, and the token for the rest of a run. */
const MATCH_COST = 36;
const RUN_COST = 36;

/** The latest place of each pixel and of each pair of pixels, and for each place the one before with the same pair. */
let singles: usize = 0;
let pairs: usize = 0;
let chains: usize = 0;
/** An address plus this is a place in the stream, which stays true when the window slides. */
let placeOffset = 0;
let nextPlace = 0;
let firstPlace = 0;

export function startCompressing(work: usize): void {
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

function remember(at: usize, rowEnd: usize): void {
  const place = i32(at) + placeOffset;
  put(singles, singleSlot(load<i32>(at)), place);
  if (at + 8 > rowEnd) return;
  const slot = pairSlot(at);
  put(chains, (place & (WINDOW_BYTES - 1)) >> 2, get(pairs, slot));
  put(pairs, slot, place);
}

/** The best match that `findMatch` found: bytes before the edge, bytes from it, and its distance. */
let bestBefore = 0;
let bestLength = 0;
let bestDistance = 0;

/** `rest` is how many bytes before `at` are the rest of a run. */
function findMatch(at: usize, rowEnd: usize, rest: i32): bool {
  const place = i32(at) + placeOffset;
  const pixel = load<i32>(at);
  const most = min(i32(rowEnd - at), LONGEST_MATCH);
  let bestGain = 0;
  let priced = 0;
  let candidate = most >= 8 ? get(pairs, pairSlot(at)) : 0;
  for (let tries = MOST_CANDIDATES; tries >= 0; tries--) {
    if (tries === 0 || place - candidate >= WINDOW_BYTES) {
      if (bestGain > 0) break;
      tries = 0;
      candidate = get(singles, singleSlot(pixel));
    }
    const distance = place - candidate;
    if (u32(distance - 1) >= u32(WINDOW_BYTES - 1)) break;
    if (load<i32>(at - distance) === pixel) {
      const reaches = rest > 0 && rest + 4 <= LONGEST_MATCH && candidate - rest >= firstPlace;
      const before = reaches && matchLength(at - rest, distance, rest) === rest ? rest : 0;
      const length = matchLength(at, distance, min(most, LONGEST_MATCH - before));
      // With no match, each pixel that differs from the last is literals, and each run after one is a token.
      for (const pixels = length >> 2; priced < pixels; priced++) {
        const own = at + priced * 4;
        const isRepeat = priced > 0 && load<i32>(own) === load<i32>(own - 4);
        const endsRun = priced > 1 && load<i32>(own - 4) === load<i32>(own - 8);
        const cost = isRepeat ? 0 : costOfPixel(load<u32>(own)) + (endsRun ? RUN_COST : 0);
        put(SAVINGS, priced + 1, get(SAVINGS, priced) + cost);
      }
      const cost = MATCH_COST + 4 * (extraDistanceBits(distance) + (extraLengthBits(before + length) >> 1));
      const endsWithRun = length >= 8 && load<i32>(at + (length & ~3) - 4) === load<i32>(at + (length & ~3) - 8);
      const tail = endsWithRun
        ? length < most && load<i32>(at + (length & ~3)) === load<i32>(at + (length & ~3) - 4)
          ? 4
          : RUN_COST
        : 0;
      const gain = get(SAVINGS, length >> 2) + tail + (before > 0 ? RUN_COST : 0) - cost;
      if (gain > bestGain) {
        bestGain = gain;
        bestBefore = before;
        bestLength = length;
        bestDistance = distance;
        if (length === most) break;
      }
    }
    const earlier = get(chains, (candidate & (WINDOW_BYTES - 1)) >> 2);
    candidate = earlier < candidate ? earlier : 0;
  }
  return bestGain > 0;
}

function compressRow(row: usize, rowBytes: i32): void {
  const first = row + 1;
  const rowEnd = first + rowBytes;
  addLiteral(load<u8>(row));
  /** Bytes before `at` that repeat the pixel before them, and have no token yet. */
  let run = 0;
  for (let at = first; at < rowEnd; ) {
    makeRoom();
    if (at > first && load<i32>(at) === load<i32>(at - 4)) {
      const length = matchLength(at, 4, i32(rowEnd - at)) & ~3;
      run += length;
      at += length;
      continue;
    }
    const isFound = findMatch(at, rowEnd, run % LONGEST_MATCH);
    const before = isFound ? bestBefore : 0;
    if (run > before) addRun(at - before, run - before);
    run = 0;
    remember(at, rowEnd);
    if (!isFound) {
      for (let byte = 0; byte < 4; byte++) addLiteral(load<u8>(at + byte));
      at += 4;
      continue;
    }
    const end = at + (bestLength & ~3);
    let lastEdge = at;
    for (let inner = at + 4; inner < end; inner += 4) {
      if (load<i32>(inner) === load<i32>(inner - 4)) continue;
      lastEdge = inner;
      remember(inner, rowEnd);
    }
    // Where the match ends in a run that goes on, it leaves a whole number of longest matches if it can.
    const runEnd = end + (matchLength(end, 4, i32(rowEnd - end)) & ~3);
    const spare = (LONGEST_MATCH - (i32(runEnd - end) % LONGEST_MATCH)) % LONGEST_MATCH;
    const stop = end - spare >= lastEdge + 4 ? end - spare : end;
    addMatch(before + i32(stop - at), bestDistance);
    run = i32(runEnd - stop);
    at = runEnd;
  }
  addRun(rowEnd, run);
  makeRoom();
}
