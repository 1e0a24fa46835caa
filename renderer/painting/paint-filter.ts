import { getOrCreate } from '../../core/collections.js';
import { invert, type Matrix, multiply } from '../../geometry/matrix.js';
import { containsRect, intersection, outset, type Rect, roundOut, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { Filter } from '../../gvt/filter/filter.js';
import { type FilterSpace, filterSpaceOf } from '../../gvt/filter/filter-space.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { partsOf } from '../filters/filter-reds.js';
import type { FilterResult } from '../filters/filter-results.js';
import { unpremultiplyAll } from '../filters/kernels/pixels.js';
import type { Operand } from '../filters/operand.js';
import type { CachableRed } from '../images/cachable-red.js';
import { TileCacheRed } from '../images/tile-cache.js';
import type { PaintJob, Target } from './paint-job.js';
import { paintContent } from './paint-node.js';

/** One pass computes its result in parts of this size, which stay in the processor's cache. */
const PART_SIZE = 512;
const SHEET_SIZE = 2 * PART_SIZE;
/** Units of `limits.filterWork` for each pixel that is handed to a surface. */
const WRITE_COST = 1;

interface Drawing {
  readonly job: PaintJob;
  readonly target: Target;
  readonly result: FilterResult;
  readonly space: FilterSpace;
}

/** Paints a node through its filter. `matrix` leads from the node's space to the device. */
export function paintFiltered(job: PaintJob, target: Target, node: GraphicsNode, filter: Filter, matrix: Matrix): void {
  const space = filterSpaceOf(matrix);
  const toGrid = space && invert(space.toDevice);
  if (!space || !toGrid) return;
  const result = job.settings.filters.resultFor(job, node, filter, space.fromUser);
  const { surface } = target;
  const visible = outset(transformRect(toGrid, surface.bounds), 2);
  for (const layer of result.layers) {
    const area = intersection(target.area, roundOut(outset(transformRect(space.toDevice, layer.image.bounds), 2)));
    const edge = intersection(layer.crop ?? visible, visible);
    if (!area || !edge) continue;
    // Pixels that land as they are have been cropped already.
    const isCut = (layer.isSource || layer.coarse || !space.aligned) && !containsRect(edge, visible);
    if (isCut) {
      surface.save();
      surface.clip(rectPath(edge), 'nonzero', space.toDevice, !space.aligned);
    }
    if (layer.isSource) paintSource(job, { surface, area }, node, matrix);
    else drawOperand({ job, target: { surface, area }, result, space }, layer);
    if (isCut) surface.restore();
  }
  if (!result.isKept) result.workshop.dispose();
}

/** What a filter passes on untouched is painted as vectors, and never read back. */
function paintSource(job: PaintJob, target: Target, node: GraphicsNode, matrix: Matrix): void {
  if (node instanceof ShapeNode && node.markers.length === 0) {
    paintContent(job, target, node, matrix, 1);
    return;
  }
  job.withLayer(target, target.area, (layer) => {
    paintContent(job, layer, node, matrix, 1);
    target.surface.drawSurface(layer.surface, layer.area, 1, 'normal');
    job.noteDrawn(target.surface, layer.surface.bounds.width * layer.surface.bounds.height);
  });
}

function drawOperand({ job, target, result, space }: Drawing, { image: fine, coarse }: Operand): void {
  const image = finished(result, coarse?.image ?? fine);
  const toDevice = coarse
    ? multiply(space.toDevice, [coarse.factor.x, 0, 0, coarse.factor.y, coarse.shift.x, coarse.shift.y])
    : space.toDevice;
  const toImage = invert(toDevice);
  if (!toImage) return;
  const margin = space.aligned && !coarse ? 0 : 2;
  const under = (area: Rect): Rect => outset(roundOut(transformRect(toImage, area)), margin);
  const needed = intersection(under(target.area), image.bounds);
  if (!needed) return;
  const { repeatable } = job.settings;
  for (const portion of margin > 0 || repeatable ? [needed] : partsOf(needed, SHEET_SIZE, SHEET_SIZE)) {
    // Sampling rounds by the origin of the sheet, so where pixels must repeat that must not follow the content.
    const sheet = repeatable ? under(target.surface.bounds) : outset(portion, margin);
    job.withSurface(repeatable ? sheet : job.layerBoundsFor(sheet), (surface) => {
      const parts = image instanceof TileCacheRed ? image.tilesIn(portion) : partsOf(portion, PART_SIZE, PART_SIZE);
      for (const part of parts) {
        const raster = Array.isArray(part) ? image.getTile(...part) : image.getData(part);
        job.settings.filters.measure(raster, WRITE_COST, () => surface.writePixels(raster, raster.data));
      }
      target.surface.drawResampled(surface, sheet, toDevice, margin > 0);
    });
    // Interpolating a pixel takes as long as copying four.
    const drawn = margin > 0 ? 4 * target.area.width * target.area.height : portion.width * portion.height;
    job.noteDrawn(target.surface, drawn);
  }
}

/** The image with straight alpha, as a surface takes it. */
function finished({ workshop, isKept, finished }: FilterResult, image: CachableRed): CachableRed {
  return getOrCreate(finished, image, () => {
    const straight = workshop.map({ image, space: 'srgb', crop: null }, 'srgb', unpremultiplyAll).image;
    return isKept ? workshop.cached(straight) : straight;
  });
}
