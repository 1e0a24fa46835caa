import { getOrCreate } from '../../core/collections.js';
import { pdfBox, pdfNumber, pdfNumbers } from '../../formats/pdf/syntax.js';
import { IDENTITY, invert, isInvertible, type Matrix, multiply, scaleFactors, scaling } from '../../geometry/matrix.js';
import { strokeBounds } from '../../geometry/pen.js';
import { hasArea, intersection, outset, type Rect, rect, transformRect, union } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { PatternPaint } from '../../gvt/paint.js';
import type { Mark } from '../display-list/operations.js';
import { paintMark } from '../painting/paint-mark.js';
import { addConic } from './conic-mesh.js';
import { unrollSpread } from './gradient-spread.js';
import { AS_ALPHA, AS_COLOR, addGradient, type Tone } from './pdf-gradients.js';
import type { PdfJob, Sheet } from './pdf-job.js';
import { writeNode } from './pdf-operations.js';
import { lengthenDots, pathOperators, penOperators } from './pdf-paths.js';
import { fillText } from './pdf-text.js';
import { writeWords } from './pdf-words.js';

export function writeMark(job: PdfJob, sheet: Sheet, mark: Mark, matrix: Matrix, fade: number): string {
  const { path, outlining, paint } = mark;
  const opacity = mark.opacity * fade;
  const isStroke = typeof outlining !== 'string';
  const glyphs = mark.isText && sheet.hasWords ? mark.glyphs : null;
  const ink = isStroke ? strokeBounds(path, outlining) : hasArea(path.bounds) ? path.bounds : null;
  const extent = union(ink, glyphs?.cellBounds ?? null);
  const area = extent && intersection(outset(transformRect(matrix, extent), 1), sheet.area);
  if (!area || opacity === 0 || !isInvertible(matrix)) return '';
  // Such text is seen through something else, as with `background-clip: text`.
  if (paint.kind === 'color' && paint.color.a === 0) return writeWords(job, sheet, glyphs, matrix);
  // PDF has no such join.
  if (isStroke && outlining.join === 'miter-clip') {
    return job.rasterise(sheet, area, (target, toPixels) =>
      paintMark(job.raster, target, mark, multiply(toPixels, matrix), fade),
    );
  }
  // Fonts are named in the resources of whichever content this is written into.
  const figure = (): string => (glyphs ? fillText(job, sheet, glyphs, matrix) : figureOperators(mark));
  const outline = (): string => `${pdfNumbers(matrix)} cm ${figure()}`;
  const using = (pattern: string): string =>
    `/Pattern ${isStroke ? 'CS' : 'cs'} ${job.file.name('Pattern', pattern)} ${isStroke ? 'SCN' : 'scn'} `;
  if (paint.kind === 'color') {
    const color = `${pdfNumbers(sheet.tone(paint.color))} ${isStroke ? 'RG' : 'rg'}`;
    return job.counted(`q ${job.blending(opacity * paint.color.a)}${color} ${outline()} Q\n`);
  }
  if (paint.kind === 'pattern') {
    const tiled = (): string => job.counted(`q ${using(addTiling(job, sheet, paint, matrix))}${outline()} Q\n`);
    // Readers differ in how they fade the shapes of a tile, but not in how they fade a group.
    return opacity < 1 ? `q ${job.blending(opacity)}${job.draw(job.addGroup(area, tiled))}Q\n` : tiled();
  }
  const seen = intersection(outset(extent, 1e-9), transformRect(invert(matrix) ?? IDENTITY, area)) ?? extent;
  const gradient = paint.kind === 'conic' ? paint : unrollSpread(paint, seen);
  const shading = (tone: Tone): string =>
    gradient.kind === 'conic'
      ? addConic(job, gradient, seen, matrix, tone)
      : addGradient(job.file, gradient, matrix, tone);
  job.raster.countNodes(gradient.stops.length * 4);
  const alphas = new Set(gradient.stops.map(({ color }) => color.a));
  const shaded = (): string => job.counted(`${using(shading(sheet.tone))}${outline()} `);
  if (alphas.size === 1) return `q ${job.blending(opacity * [...alphas][0])}${shaded()}Q\n`;
  // Ghostscript applies a mask twice to a shading that is not in a group of its own.
  return `q ${job.blending(opacity)}${fadeBy(job, shading(AS_ALPHA), area)}${job.draw(job.addGroup(area, shaded))}Q\n`;
}

function figureOperators({ path, outlining }: Mark): string {
  if (typeof outlining === 'string') return `${pathOperators(path)} ${outlining === 'evenodd' ? 'f*' : 'f'}`;
  const stroked = outlining.cap === 'square' ? lengthenDots(path, outlining.width / 100) : path;
  return `${penOperators(outlining)} ${pathOperators(stroked)} S`;
}

/** A shading has no alpha, so that goes into a mask. */
function fadeBy(job: PdfJob, pattern: string, area: Rect): string {
  return job.mask('Luminosity', area, () => {
    return `/Pattern cs ${job.file.name('Pattern', pattern)} scn ${pathOperators(rectPath(area))} f`;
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
    () => job.addGroup(area, () => writeNode(job, { ...sheet, area, hasWords: false }, pattern.content, contentMatrix)),
  );
  const grid = `/BBox${pdfBox(area)}/XStep ${pdfNumber(area.width)}/YStep ${pdfNumber(area.height)}`;
  const placement = `/Matrix[${pdfNumbers(multiply(toSheet, scaling(1 / x, 1 / y)))}]`;
  return job.addContent(`/PatternType 1/PaintType 1/TilingType 1${grid}${placement}`, () => job.draw(tile));
}
