// ISO 32000-1, 9.4
import { invert, type Matrix, multiply, transformPoint, translation } from '../../geometry/matrix.js';
import { EM, VERTICAL_ORIGIN } from './pdf-font.js';
import { hex, pdfNumbers } from './syntax.js';

export interface ShownCode {
  /** Its name in the resources. */
  readonly font: string;
  readonly code: number;
  readonly width: number;
  /** From ems at the glyph's origin to user space. */
  readonly matrix: Matrix;
  readonly isVertical: boolean;
  readonly isHidden: boolean;
}

/** A longer jump, in glyph space, starts a new line: some readers keep too few digits of one. */
const LONGEST_JUMP = 30_000;
const LONGEST_ARRAY = 1000;

/** Whether two matrices differ by a translation at most. */
function sameTurn(a: Matrix, b: Matrix): boolean {
  const tolerance = 1e-6 * (Math.abs(a[0]) + Math.abs(a[1]));
  for (let at = 0; at < 4; at++) if (Math.abs(a[at] - b[at]) > tolerance) return false;
  return true;
}

/** Shows codes, each at its own place. Those on one line share an array, so that readers see them as words. */
export function textObject(codes: readonly ShownCode[]): string {
  let text = 'BT';
  let array = '';
  let [font, isHidden] = ['', false];
  let line: { matrix: Matrix; inverse: Matrix; isVertical: boolean; pen: number } | undefined;
  const add = (operator: string): void => {
    text += `${array && ` [${array.replaceAll('><', '')}]TJ`}${operator}`;
    array = '';
  };
  for (const shown of codes) {
    const { width, isVertical } = shown;
    const matrix = isVertical
      ? multiply(shown.matrix, translation(width / 2 / EM, VERTICAL_ORIGIN / EM))
      : shown.matrix;
    if (shown.font !== font) add(` ${shown.font} 1 Tf`);
    if (shown.isHidden !== isHidden) {
      add(` ${shown.isHidden ? 3 : 0} Tr`);
      // Ghostscript does not move its pen past hidden text.
      line = undefined;
    }
    ({ font, isHidden } = shown);
    let jump = Number.NaN;
    if (line?.isVertical === isVertical && sameTurn(line.matrix, matrix)) {
      const { x, y } = transformPoint(line.inverse, matrix[4], matrix[5]);
      if (Math.abs(isVertical ? x : y) * EM < 0.5) jump = Math.round((isVertical ? y : x) * EM - line.pen);
    }
    if (!line || !(Math.abs(jump) < LONGEST_JUMP)) {
      const inverse = invert(matrix);
      if (!inverse) continue;
      add(` ${pdfNumbers(matrix)} Tm`);
      line = { matrix, inverse, isVertical, pen: 0 };
      jump = 0;
    }
    if (array.length > LONGEST_ARRAY) add('');
    array += `${jump ? -jump : ''}<${hex(shown.code, 4)}>`;
    line.pen += jump + (isVertical ? -EM : width);
  }
  add(' ET');
  return text;
}
