// https://adobe-type-tools.github.io/font-tech-notes/pdfs/5176.CFF.pdf
import { clamp } from '../../../core/values.js';
import type { Point } from '../../../geometry/matrix.js';
import type { Path } from '../../../geometry/path.js';
import { subpathsOf } from '../../../geometry/segments.js';
import { u16, u32 } from '../sfnt.js';

const [LINE, CURVE, END, CHAR_STRINGS, PRIVATE, MOVE, INTEGER, FIXED] = [5, 8, 14, 17, 18, 21, 29, 255];
/** So that the step between any two points fits in 16 bits. */
const FARTHEST = 16_000;

function index(items: readonly number[][]): number[] {
  if (items.length === 0) return [0, 0];
  const offsets = [1];
  for (const item of items) offsets.push(offsets[offsets.length - 1] + item.length);
  return [u16([items.length]), [4], u32(offsets), ...items].flat();
}

function charString(outline: Path): number[] {
  const bytes: number[] = [];
  const pen = { x: 0, y: 0 };
  const draw = (operator: number, points: readonly Point[]): void => {
    for (const point of points) {
      for (const axis of ['x', 'y'] as const) {
        const fixed = Math.round(clamp(point[axis], -FARTHEST, FARTHEST) * 0x10000) || 0;
        const step = fixed - pen[axis];
        bytes.push(FIXED, step >>> 24, (step >> 16) & 255, (step >> 8) & 255, step & 255);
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
  return bytes;
}

/** A `CFF` table of outlines with 1,000 units to the em. */
export function writeCff(outlines: readonly Path[]): Uint8Array {
  const integer = (value: number): number[] => [INTEGER, ...u32([value])];
  const head = (length: number): number[] => {
    const dictionary = [...integer(length), CHAR_STRINGS, ...integer(0), ...integer(length), PRIVATE];
    return [1, 0, 4, 4, ...index([[0x46]]), ...index([dictionary]), ...index([]), ...index([])];
  };
  return Uint8Array.from(head(head(0).length).concat(index(outlines.map(charString))));
}
