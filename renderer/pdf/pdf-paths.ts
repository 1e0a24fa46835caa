import { getOrCreate } from '../../core/collections.js';
import { pdfNumber, pdfNumbers } from '../../formats/pdf/syntax.js';
import type { Matrix } from '../../geometry/matrix.js';
import { COORDINATE_COUNT, type FillRule, Path, Verb } from '../../geometry/path.js';
import type { Pen } from '../../geometry/pen.js';

const OPERATORS = { [Verb.move]: 'm', [Verb.line]: 'l', [Verb.quad]: 'c', [Verb.cubic]: 'c', [Verb.close]: 'h' };
const written = new WeakMap<Path, string>();

export function pathOperators(path: Path): string {
  return getOrCreate(written, path, () => {
    const { verbs, coordinates } = path;
    const steps: string[] = [];
    for (let i = 0, at = 0; i < verbs.length; at += COORDINATE_COUNT[verbs[i++]]) {
      let points = coordinates.slice(at, at + COORDINATE_COUNT[verbs[i]]);
      if (verbs[i] === Verb.quad) {
        const [x0, y0, x1, y1, x2, y2] = coordinates.slice(at - 2, at + 4);
        points = [(x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x2 + 2 * x1) / 3, (y2 + 2 * y1) / 3, x2, y2];
      }
      steps.push(`${pdfNumbers(points)} ${OPERATORS[verbs[i]]}`);
    }
    return steps.join(' ');
  });
}

/** PDF gives no square caps to a subpath of no length, so each such one gets a slight one. */
export function lengthenDots(path: Path, by: number): Path {
  const { verbs, coordinates } = path;
  const result: { verbs: Verb[]; coordinates: number[] } = { verbs: [], coordinates: [] };
  for (let start = 0, end = 0, at = 0; start < verbs.length; start = end) {
    const from = at;
    do at += COORDINATE_COUNT[verbs[end++]];
    while (end < verbs.length && verbs[end] !== Verb.move);
    const points = coordinates.slice(from, at);
    const isDot = end - start > 1 && points.every((value, index) => value === points[index % 2]);
    for (const verb of isDot ? [Verb.move, Verb.line] : verbs.slice(start, end)) result.verbs.push(verb);
    for (const value of isDot ? [points[0], points[1], points[0] + by, points[1]] : points)
      result.coordinates.push(value);
  }
  return new Path(result.verbs, result.coordinates);
}

export function clipOperators(path: Path, rule: FillRule, matrix: Matrix): string {
  const outline = path.isEmpty ? '0 0 0 0 re' : pathOperators(path.transformed(matrix));
  return `${outline} ${rule === 'evenodd' ? 'W*' : 'W'} n\n`;
}

export function penOperators({ width, cap, join, miterLimit, dashes, dashOffset }: Pen): string {
  const period = dashes.reduce((sum, length) => sum + length, 0);
  const dash = period > 0 ? ` [${pdfNumbers(dashes)}] ${pdfNumber(((dashOffset % period) + period) % period)} d` : '';
  const [capCode, joinCode] = [['butt', 'round', 'square'].indexOf(cap), ['miter', 'round', 'bevel'].indexOf(join)];
  return `${pdfNumber(width)} w ${capCode} J ${joinCode} j ${pdfNumber(Math.max(1, miterLimit))} M${dash}`;
}
