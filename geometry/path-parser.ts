import { NumberScanner } from './number-scanner.js';
import type { Path } from './path.js';
import { PathBuilder } from './path-builder.js';

const ARGUMENT_COUNTS = new Int8Array(128).fill(-1);
for (const [letter, count] of Object.entries({ M: 2, L: 2, H: 1, V: 1, C: 6, S: 4, Q: 4, T: 2, A: 7, Z: 0 })) {
  ARGUMENT_COUNTS[letter.charCodeAt(0)] = count;
}

/** Receives one command in upper case. `values` is reused between calls. */
export type PathCommandVisitor = (command: string, relative: boolean, values: Float64Array) => void;

/** Visits the commands of path data. Gives the offset of the first error, or -1 when there is none. */
export function scanPathData(text: string, visit: PathCommandVisitor): number {
  const scanner = new NumberScanner(text);
  const values = new Float64Array(7);
  let letter = 0;
  for (let next = scanner.peek(); next !== -1; next = scanner.peek()) {
    const start = scanner.position;
    if (next >= 65) {
      if (letter === 0 && (next | 32) !== 109) return start;
      letter = next;
      scanner.position++;
    } else if (letter === 0 || (letter | 32) === 122) {
      return start;
    } else if ((letter | 32) === 109) {
      // Further pairs after a move are lines: M becomes L, and m becomes l.
      letter--;
    }
    const upper = letter & ~32;
    const count = upper < 128 ? ARGUMENT_COUNTS[upper] : -1;
    if (count < 0) return start;
    for (let i = 0; i < count; i++) {
      values[i] = count === 7 && (i === 3 || i === 4) ? scanner.flag() : scanner.number();
      if (Number.isNaN(values[i])) return scanner.position;
    }
    visit(String.fromCharCode(upper), letter !== upper, values);
  }
  return -1;
}

export interface ParsedPath {
  /** Everything before the first error. */
  readonly path: Path;
  /** The offset of the first error, or -1. */
  readonly errorAt: number;
}

export function parsePath(text: string): ParsedPath {
  const builder = new PathBuilder();
  let previous = '';
  let hasArc = false;
  let controlX = 0;
  let controlY = 0;
  const errorAt = scanPathData(text, (command, relative, v) => {
    const { x, y } = builder;
    const dx = relative ? x : 0;
    const dy = relative ? y : 0;
    switch (command) {
      case 'M':
        builder.moveTo(v[0] + dx, v[1] + dy);
        break;
      case 'L':
        builder.lineTo(v[0] + dx, v[1] + dy);
        break;
      case 'H':
        builder.lineTo(v[0] + dx, y);
        break;
      case 'V':
        builder.lineTo(x, v[0] + dy);
        break;
      case 'C':
        controlX = v[2] + dx;
        controlY = v[3] + dy;
        builder.cubicTo(v[0] + dx, v[1] + dy, controlX, controlY, v[4] + dx, v[5] + dy);
        break;
      case 'S': {
        const smooth = previous === 'C' || previous === 'S';
        const x1 = smooth ? 2 * x - controlX : x;
        const y1 = smooth ? 2 * y - controlY : y;
        controlX = v[0] + dx;
        controlY = v[1] + dy;
        builder.cubicTo(x1, y1, controlX, controlY, v[2] + dx, v[3] + dy);
        break;
      }
      case 'Q':
        controlX = v[0] + dx;
        controlY = v[1] + dy;
        builder.quadTo(controlX, controlY, v[2] + dx, v[3] + dy);
        break;
      case 'T': {
        const smooth = previous === 'Q' || previous === 'T';
        controlX = smooth ? 2 * x - controlX : x;
        controlY = smooth ? 2 * y - controlY : y;
        builder.quadTo(controlX, controlY, v[0] + dx, v[1] + dy);
        break;
      }
      case 'A':
        hasArc = true;
        builder.arcTo(v[0], v[1], v[2], v[3] === 1, v[4] === 1, v[5] + dx, v[6] + dy);
        break;
      default:
        builder.close();
    }
    previous = command;
  });
  const path = builder.build();
  if (errorAt < 0 && !hasArc) path.data = text;
  return { path, errorAt };
}
