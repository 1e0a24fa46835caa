import { getOrCreate } from '../../core/collections.js';
import { IDENTITY, invert, isInvertible, type Matrix, multiply, scaleFactors, scaling } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { strokeBounds } from '../../geometry/pen.js';
import { intersection, outset, type Rect, rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { GradientPaint, Paint, PatternPaint } from '../../gvt/paint.js';
import type { ShapeNode } from '../../gvt/shape-node.js';
import { unrollSpread } from '../gradient-spread.js';
import { inPenSpace } from '../painting/strokes.js';
import { pdfBox, pdfNumber, pdfNumbers } from './pdf-file.js';
import { AS_ALPHA, AS_COLOR, addGradient } from './pdf-gradients.js';
import type { PdfJob, Sheet } from './pdf-job.js';
import { writeNode } from './pdf-nodes.js';
import { lengthenDots, pathOperators, penOperators } from './pdf-paths.js';

/** One fill or stroke. */
interface Mark {
  readonly path: Path;
  readonly paint: Paint;
  readonly matrix: Matrix;
  readonly opacity: number;
  readonly extent: Rect | null;
  readonly operator: 'f' | 'f*' | 'S';
  readonly pen?: string;
}

export function writeShape(job: PdfJob, sheet: Sheet, node: ShapeNode, matrix: Matrix, opacity: number): string {
  const { path, style } = node;
  const steps = style.paintOrder.map((step) => {
    if (step === 'markers') {
      return node.markers
        .map(({ content, transform }) => writeNode(job, sheet, content, multiply(matrix, transform)))
        .join('');
    }
    if (step === 'fill') {
      if (!style.fill || !path.bounds || path.bounds.width * path.bounds.height === 0) return '';
      const operator = style.fillRule === 'evenodd' ? 'f*' : 'f';
      return writeMark(job, sheet, {
        path,
        paint: style.fill,
        matrix,
        opacity: opacity * style.fillOpacity,
        extent: path.bounds,
        operator,
      });
    }
    if (!style.stroke || style.pen.width <= 0) return '';
    const stroke = inPenSpace(node, style.stroke, matrix);
    const { pen } = style;
    return writeMark(job, sheet, {
      ...stroke,
      path: pen.cap === 'square' ? lengthenDots(stroke.path, pen.width / 100) : stroke.path,
      opacity: opacity * style.strokeOpacity,
      extent: strokeBounds(stroke.path, pen),
      operator: 'S',
      pen: penOperators(pen),
    });
  });
  return steps.join('');
}

function writeMark(job: PdfJob, sheet: Sheet, mark: Mark): string {
  const { paint, matrix, extent, opacity, operator } = mark;
  const area = extent && intersection(outset(transformRect(matrix, extent), 1), sheet.area);
  if (!area || opacity === 0 || !isInvertible(matrix)) return '';
  const isStroke = operator === 'S';
  const outline = `${pdfNumbers(matrix)} cm ${mark.pen ?? ''} ${pathOperators(mark.path)} ${operator}`;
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
