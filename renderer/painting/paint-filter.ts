import { invert, type Matrix } from '../../geometry/matrix.js';
import { intersection, outset, type Rect, roundOut, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { Filter } from '../../gvt/filter/filter.js';
import { type FilterSpace, filterSpaceOf } from '../../gvt/filter/filter-space.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { place } from '../../raster/placement.js';
import { partsOf } from '../filters/filter-reds.js';
import type { FilterResult } from '../filters/filter-results.js';
import type { Operand } from '../filters/operand.js';
import { queued } from '../images/resident-raster.js';
import type { PaintJob, Target } from './paint-job.js';
import { playContent } from './play.js';

/** A result is computed in parts of this size, which stay in the processor's cache. */
const PART_SIZE = 512;
/** Units of `limits.filterWork` for each pixel that is handed to a canvas. */
const WRITE_COST = 0.5;

/** Paints a node through its filter. `matrix` leads from the node's space to the device. */
export function paintFiltered(job: PaintJob, target: Target, node: GraphicsNode, filter: Filter, matrix: Matrix): void {
  const space = filterSpaceOf(matrix);
  if (!space) return;
  const result = job.settings.filters.resultFor(job, node, filter, space.fromUser);
  const { canvas } = target;
  for (const layer of result.layers) {
    const area = intersection(target.area, roundOut(outset(transformRect(space.toDevice, layer.image.bounds), 2)));
    if (!area) continue;
    canvas.save();
    canvas.confine(area);
    if (layer.crop) canvas.clip(rectPath(layer.crop), 'nonzero', space.toDevice, !space.aligned);
    if (layer.isSource) paintSource(job, { canvas, area }, node, matrix);
    else drawOperand(job, { canvas, area }, result, space, layer);
    canvas.restore();
  }
  if (!result.isKept) result.factory.dispose();
}

/** What a filter passes on untouched is painted as vectors, and never read back. */
function paintSource(job: PaintJob, target: Target, node: GraphicsNode, matrix: Matrix): void {
  if (node instanceof ShapeNode && node.markers.length === 0) {
    playContent(job, target, node, matrix);
    return;
  }
  job.withLayer(target.area, (layer) => {
    playContent(job, layer, node, matrix);
    target.canvas.drawCanvas(layer.canvas, layer.area, 1, 'normal');
  });
}

function drawOperand(
  job: PaintJob,
  { canvas, area }: Target,
  result: FilterResult,
  space: FilterSpace,
  operand: Operand,
): void {
  const { coarse } = operand;
  const computed = coarse?.image ?? operand.image;
  const image = result.isKept ? result.factory.cached(computed) : computed;
  const toDevice = coarse
    ? place(space.toDevice, [coarse.factor.x, 0, 0, coarse.factor.y, coarse.shift.x, coarse.shift.y])
    : space.toDevice;
  const toImage = invert(toDevice);
  if (!toImage) return;
  const margin = space.aligned && !coarse ? 0 : 2;
  const under = (part: Rect): Rect | null =>
    intersection(outset(roundOut(transformRect(toImage, part)), margin), image.bounds);
  const size = PART_SIZE * Math.ceil(coarse ? Math.min(coarse.factor.x, coarse.factor.y) : 1);
  for (const part of partsOf(area, size, size)) {
    const needed = under(part);
    if (!needed) continue;
    canvas.save();
    canvas.confine(part);
    job.settings.filters.measure(needed, WRITE_COST, () => canvas.drawPixels(queued(image.getData(needed)), toDevice));
    canvas.restore();
  }
}
