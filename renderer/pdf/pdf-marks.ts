import { getOrCreate } from '../../core/collections.js';
import { pdfBox, pdfNumber, pdfNumbers } from '../../formats/pdf/syntax.js';
import { IDENTITY, invert, isInvertible, type Matrix, multiply, scaleFactors, scaling } from '../../geometry/matrix.js';
import { strokeBounds } from '../../geometry/pen.js';
import { hasArea, intersection, outset, type Rect, rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { GradientPaint, PatternPaint } from '../../gvt/paint.js';
import type { Mark } from '../display-list/operations.js';
import { paintMark } from '../painting/paint-mark.js';
import { unrollSpread } from './gradient-spread.js';
import { AS_ALPHA, AS_COLOR, addGradient } from './pdf-gradients.js';
import type { PdfJob, Sheet } from './pdf-job.js';
import { writeNode } from './pdf-operations.js';
import { lengthenDots, pathOperators, penOperators } from './pdf-paths.js';

export function writeMark(job: PdfJob, sheet: Sheet, mark: Mark, matrix: Matrix, fade: number): string {
  const { path, outlining, paint } = mark;
  const opacity = mark.opacity * fade;
  const isStroke = typeof outlining !== 'string';
  const extent = isStroke ? strokeBounds(path, outlining) : hasArea(path.bounds) ? path.bounds : null;
  const area = extent && intersection(outset(transformRect(matrix, extent), 1), sheet.area);
  if (!area || opacity === 0 || !isInvertible(matrix)) return '';
  // PDF has neither of these.
  if (paint.kind === 'conic' || (isStroke && outlining.join === 'miter-clip')) {
    return job.rasterise(sheet, area, (target, toPixels) =>
      paintMark(job.raster, target, mark, multiply(toPixels, matrix), fade),
    );
  }
  const figure = isStroke
    ? `${penOperators(outlining)} ${pathOperators(outlining.cap === 'square' ? lengthenDots(path, outlining.width / 100) : path)} S`
    : `${pathOperators(path)} ${outlining === 'evenodd' ? 'f*' : 'f'}`;
  const outline = `${pdfNumbers(matrix)} cm ${figure}`;
  const using = (pattern: string): string =>
    `/Pattern ${isStroke ? 'CS' : 'cs'} ${job.file.name('Pattern', pattern)} ${isStroke ? 'SCN' : 'scn'} `;
  if (paint.kind === 'color') {
    const color = `${pdfNumbers(sheet.tone(paint.color))} ${isStroke ? 'RG' : 'rg'}`;
    return paint.color.a > 0 ? job.counted(`q ${job.blending(opacity * paint.color.a)}${color} ${outline} Q\n`) : '';
  }
  if (paint.kind === 'pattern') {
    const tiled = (): string => job.counted(`q ${using(addTiling(job, sheet, paint, matrix))}${outline} Q\n`);
    // Readers differ in how they fade the shapes of a tile, but not in how they fade a group.
    return opacity < 1 ? `q ${job.blending(opacity)}${job.draw(job.addGroup(area, tiled))}Q\n` : tiled();
  }
  const seen = intersection(outset(extent, 1e-9), transformRect(invert(matrix) ?? IDENTITY, area)) ?? extent;
  const gradient = unrollSpread(paint, seen);
  job.raster.countNodes(gradient.stops.length * 4);
  const alphas = new Set(gradient.stops.map(({ color }) => color.a));
  const fading =
    alphas.size > 1
      ? job.blending(opacity) + fadeBy(job, gradient, matrix, area)
      : job.blending(opacity * [...alphas][0]);
  return job.counted(`q ${fading}${using(addGradient(job.file, gradient, matrix, sheet.tone))}${outline} Q\n`);
}

/** A shading has no alpha, so that goes into a mask. */
function fadeBy(job: PdfJob, gradient: GradientPaint, matrix: Matrix, area: Rect): string {
  return job.mask('Luminosity', area, () => {
    const pattern = job.file.name('Pattern', addGradient(job.file, gradient, matrix, AS_ALPHA));
    return `/Pattern cs ${pattern} scn ${pathOperators(rectPath(area))} f`;
  });
}

function addTiling(job: PdfJob, sheet: Sheet, pattern: PatternPaint, matrix: Matrix): string {
  // The tile is measured in the units of the sheet, since readers treat very small or large steps badly.
  const toSheet = multiply(matrix, pattern.transform);
  const { x, y } = scaleFactors(toSheet);
  const area = rect(0, 0, pattern.tile.width * x, pattern.tile.height * y);
  const contentMatrix = multiply(scaling(x, y), pattern.contentTransform);
  const key = `${sheet.tone === AS_COLOR} ${pdfBox(area)} ${pdfNumbers(contentMatrix)}`;
  const tile = getOrCreate(
    getOrCreate(job.tiles, pattern.content, () => new Map()),
    key,
    () => job.addGroup(area, () => writeNode(job, { ...sheet, area }, pattern.content, contentMatrix)),
  );
  const grid = `/BBox${pdfBox(area)}/XStep ${pdfNumber(area.width)}/YStep ${pdfNumber(area.height)}`;
  const placement = `/Matrix[${pdfNumbers(multiply(toSheet, scaling(1 / x, 1 / y)))}]`;
  return job.addContent(`/PatternType 1/PaintType 1/TilingType 1${grid}${placement}`, () => job.draw(tile));
}
