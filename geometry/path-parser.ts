import { Path, Verb } from './path.js';
import { PathBuilder } from './path-builder.js';
import { ARGUMENT_COUNTS, type PathCommands, readPathCommands } from './path-commands.js';

/** Receives one command in upper case. `values` is reused between calls. It must read no other path data. */
export type PathCommandVisitor = (command: string, relative: boolean, values: Float64Array) => void;

/** Visits the commands of path data. Gives the offset of the first error, or -1 when there is none. */
export function scanPathData(text: string, visit: PathCommandVisitor): number {
  const { count, letters, values, errorAt } = readPathCommands(text);
  const own = new Float64Array(7);
  for (let command = 0, at = 0; command < count; command++) {
    const upper = letters[command] & ~32;
    for (let i = 0; i < ARGUMENT_COUNTS[upper]; i++) own[i] = values[at++];
    visit(String.fromCharCode(upper), letters[command] !== upper, own);
  }
  return errorAt;
}

export interface ParsedPath {
  /** Everything before the first error. */
  readonly path: Path;
  /** The offset of the first error, or -1. */
  readonly errorAt: number;
}

export function parsePath(text: string): ParsedPath {
  const commands = readPathCommands(text);
  return { path: polygonsOf(commands) ?? pathOf(commands), errorAt: commands.errorAt };
}

const [A, C, H, L, M, Q, S, T, V, Z] = Array.from('ACHLMQSTVZ', (letter) => letter.charCodeAt(0));

/** The short way for what maps and plots are made of: absolute moves and lines, whose values are the coordinates. */
function polygonsOf({ count, letters, values }: PathCommands): Path | undefined {
  let points = 0;
  for (let at = 0; at < count; at++) {
    const letter = letters[at];
    if (letter === L || letter === M) points++;
    else if ((letter & ~32) !== Z || (at + 1 < count && letters[at + 1] !== M)) return undefined;
  }
  if (points < FEW_POINTS) return undefined;
  const verbs = new Array<Verb>(count);
  for (let at = 0; at < count; at++)
    verbs[at] = letters[at] === L ? Verb.line : letters[at] === M ? Verb.move : Verb.close;
  const coordinates = new Array<number>(points * 2);
  for (let at = 0; at < points * 2; at++) coordinates[at] = values[at];
  return new Path(verbs, coordinates);
}

const FEW_POINTS = 16;

export function pathOf({ count, letters, values: v }: PathCommands): Path {
  const builder = new PathBuilder();
  let previous = 0;
  let controlX = 0;
  let controlY = 0;
  for (let index = 0, at = 0; index < count; index++) {
    const command = letters[index] & ~32;
    const { x, y } = builder;
    const dx = command === letters[index] ? 0 : x;
    const dy = command === letters[index] ? 0 : y;
    if (command === L) builder.lineTo(v[at] + dx, v[at + 1] + dy);
    else if (command === C) {
      controlX = v[at + 2] + dx;
      controlY = v[at + 3] + dy;
      builder.cubicTo(v[at] + dx, v[at + 1] + dy, controlX, controlY, v[at + 4] + dx, v[at + 5] + dy);
    } else if (command === M) builder.moveTo(v[at] + dx, v[at + 1] + dy);
    else if (command === H) builder.lineTo(v[at] + dx, y);
    else if (command === V) builder.lineTo(x, v[at] + dy);
    else if (command === S) {
      const smooth = previous === C || previous === S;
      const x1 = smooth ? 2 * x - controlX : x;
      const y1 = smooth ? 2 * y - controlY : y;
      controlX = v[at] + dx;
      controlY = v[at + 1] + dy;
      builder.cubicTo(x1, y1, controlX, controlY, v[at + 2] + dx, v[at + 3] + dy);
    } else if (command === Q) {
      controlX = v[at] + dx;
      controlY = v[at + 1] + dy;
      builder.quadTo(controlX, controlY, v[at + 2] + dx, v[at + 3] + dy);
    } else if (command === T) {
      const smooth = previous === Q || previous === T;
      controlX = smooth ? 2 * x - controlX : x;
      controlY = smooth ? 2 * y - controlY : y;
      builder.quadTo(controlX, controlY, v[at] + dx, v[at + 1] + dy);
    } else if (command === A) {
      builder.arcTo(v[at], v[at + 1], v[at + 2], v[at + 3] === 1, v[at + 4] === 1, v[at + 5] + dx, v[at + 6] + dy);
    } else builder.close();
    previous = command;
    at += ARGUMENT_COUNTS[command];
  }
  return builder.build();
}
