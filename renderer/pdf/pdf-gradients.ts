import type { Color } from '../../core/color.js';
import type { PdfFile } from '../../formats/pdf/pdf-file.js';
import { pdfNumber, pdfNumbers } from '../../formats/pdf/syntax.js';
import { type Matrix, multiply } from '../../geometry/matrix.js';
import type { GradientPaint } from '../../gvt/paint.js';

/** The red, green and blue, from 0 to 1, that stand for a colour. */
export type Tone = (color: Color) => number[];

export const AS_COLOR: Tone = ({ r, g, b }) => [r / 255, g / 255, b / 255];
export const AS_ALPHA: Tone = ({ a }) => [a, a, a];
/** A reader weighs the channels of a mask otherwise than SVG does, so it is given greys. */
export const AS_LUMINANCE: Tone = ({ r, g, b }) => Array<number>(3).fill((0.2125 * r + 0.7154 * g + 0.0721 * b) / 255);

/** Adds a padded gradient as a pattern. `matrix` leads from the painted node's space to that of the content. */
export function addGradient(file: PdfFile, gradient: GradientPaint, matrix: Matrix, tone: Tone): string {
  const { stops } = gradient;
  const all = [{ ...stops[0], offset: 0 }, ...stops, { ...stops[stops.length - 1], offset: 1 }];
  // A reader would lose the colour before a sharp change at either end, so that gets a sliver of its own.
  const sliver = 1e-4;
  const ramps = all.slice(1).flatMap((to, at) => {
    const from = all[at];
    const [start, end] = [from, to].map((stop) =>
      stop === all[0] || stop === all.at(-1) ? stop.offset : sliver + stop.offset * (1 - 2 * sliver),
    );
    return pdfNumber(start) === pdfNumber(end) ? [] : [{ start, from: tone(from.color), to: tone(to.color) }];
  });
  const parts = ramps.map(({ from, to }) =>
    file.add(`<</FunctionType 2/Domain[0 1]/N 1/C0[${pdfNumbers(from)}]/C1[${pdfNumbers(to)}]>>`),
  );
  const bounds = pdfNumbers(ramps.slice(1).map(({ start }) => start));
  const colors = file.add(
    `<</FunctionType 3/Domain[0 1]/Functions[${parts.join(' ')}]/Bounds[${bounds}]/Encode[${'0 1 '.repeat(parts.length)}]>>`,
  );
  const geometry =
    gradient.kind === 'linear'
      ? `2/Coords[${pdfNumbers([gradient.from.x, gradient.from.y, gradient.to.x, gradient.to.y])}]`
      : `3/Coords[${pdfNumbers([gradient.focus.x, gradient.focus.y, gradient.focalRadius, gradient.center.x, gradient.center.y, gradient.radius])}]`;
  const shading = `<</ShadingType ${geometry}/ColorSpace/DeviceRGB/Extend[true true]/Function ${colors}>>`;
  return file.add(`<</PatternType 2/Shading${shading}/Matrix[${pdfNumbers(multiply(matrix, gradient.transform))}]>>`);
}
