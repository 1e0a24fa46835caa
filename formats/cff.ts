// https://adobe-type-tools.github.io/font-tech-notes/pdfs/5176.CFF.pdf
import { clamp } from '../core/values.js';
import type { Point } from '../geometry/matrix.js';
import type { Path } from '../geometry/path.js';
import { subpathsOf } from '../geometry/segments.js';
import { ascii, bigEndian, concatBytes } from './bytes.js';

/** With 1,000 units to the em. */
export interface CffGlyph {
  readonly outline: Path;
  readonly advance: number;
}

const [LINE, CURVE, END, MOVE, SHORT, INTEGER, FIXED] = [5, 8, 14, 21, 28, 29, 255];
const [CHARSET, CHAR_STRINGS, PRIVATE, NOMINAL_WIDTH] = [15, 17, 18, 21];
const [ROS, CID_COUNT, FD_ARRAY, FD_SELECT] = [30, 34, 36, 37].map((code) => [12, code]);
/** The standard strings come before it. */
const FIRST_STRING = 391;
/** So that the step between any two points fits in 16 bits. */
const FARTHEST = 16_000;

function index(items: readonly Uint8Array[]): Uint8Array {
  if (items.length === 0) return bigEndian(2, 0);
  let end = 1;
  const parts = [bigEndian(2, items.length), Uint8Array.of(4), bigEndian(4, end)];
  for (const { length } of items) {
    end += length;
    parts.push(bigEndian(4, end));
  }
  return concatBytes(parts.concat(items));
}

/** The shortest form of a number in 16.16 fixed point. */
function operand(fixed: number): number[] {
  const whole = fixed >> 16;
  if (fixed & 0xffff) return [FIXED, fixed >>> 24, whole & 255, (fixed >> 8) & 255, fixed & 255];
  const beyond = Math.abs(whole) - 108;
  if (beyond < 0) return [whole + 139];
  if (beyond < 1024) return [(whole > 0 ? 247 : 251) + (beyond >> 8), beyond & 255];
  return [SHORT, fixed >>> 24, whole & 255];
}

function charString({ outline, advance }: CffGlyph, grain: number): Uint8Array {
  const toFixed = (value: number): number =>
    Math.round(clamp(value, -FARTHEST, FARTHEST) / grain) * grain * 0x10000 || 0;
  const bytes = operand(toFixed(advance));
  const pen = { x: 0, y: 0 };
  const draw = (operator: number, points: readonly Point[]): void => {
    for (const point of points) {
      for (const axis of ['x', 'y'] as const) {
        const fixed = toFixed(point[axis]);
        bytes.push(...operand(fixed - pen[axis]));
        pen[axis] = fixed;
      }
    }
    bytes.push(operator);
  };
  for (const { start, segments } of subpathsOf(outline)) {
    draw(MOVE, [start]);
    for (const { straight, points } of segments) draw(straight ? LINE : CURVE, points.slice(straight ? 3 : 1));
  }
  bytes.push(END);
  return Uint8Array.from(bytes);
}

/** A CID-keyed font in which a glyph's CID is its index. Points are rounded to `grain`, a power of two. */
export function writeCff(name: string, glyphs: readonly CffGlyph[], grain = 2 ** -16): Uint8Array {
  const { length: count } = glyphs;
  // All of one length, so that a dictionary can be measured before its offsets are known.
  const entry = (operator: number | number[], ...values: number[]): Uint8Array =>
    Uint8Array.from([...values.map((value) => [INTEGER, ...bigEndian(4, value)]), operator].flat());
  const charset = count > 1 ? Uint8Array.of(2, ...bigEndian(2, 1, count - 2)) : Uint8Array.of(0);
  const fdSelect = Uint8Array.of(3, ...bigEndian(2, 1, 0), 0, ...bigEndian(2, count));
  const privateDictionary = entry(NOMINAL_WIDTH, 0);
  const charStrings = index(glyphs.map((glyph) => charString(glyph, grain)));
  const partsAt = (starts: readonly number[]): Uint8Array[] => {
    const top = concatBytes([
      entry(ROS, FIRST_STRING, FIRST_STRING + 1, 0),
      entry(CID_COUNT, count),
      ...[CHARSET, FD_SELECT, FD_ARRAY, CHAR_STRINGS].map((operator, at) => entry(operator, starts[at + 1] ?? 0)),
    ]);
    const strings = ['Adobe', 'Identity'].map(ascii);
    const head = concatBytes([Uint8Array.of(1, 0, 4, 4), ...[[ascii(name)], [top], strings, []].map(index)]);
    const fdArray = index([entry(PRIVATE, privateDictionary.length, starts[5] ?? 0)]);
    return [head, charset, fdSelect, fdArray, charStrings, privateDictionary];
  };
  const starts = [0];
  for (const { length } of partsAt([])) starts.push(starts[starts.length - 1] + length);
  return concatBytes(partsAt(starts));
}
