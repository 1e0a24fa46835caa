import type { Matrix } from '../../geometry/matrix.js';
import { intersection, type Rect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { Mask } from '../../gvt/effects.js';
import { place } from '../../raster/placement.js';
import type { Layer } from '../display-list/operations.js';
import { applyStencil } from './paint-clip.js';
import { type PaintJob, pixelsOf, type Target } from './paint-job.js';
import { play, playNode } from './play.js';

export function paintLayer(job: PaintJob, target: Target, layer: Layer, matrix: Matrix): void {
  const { content, stencil, masks } = layer.picture;
  const withinMasks = (area: Rect | null): Rect | null =>
    masks.reduce((rest, mask) => intersection(rest, pixelsOf(mask.region, matrix)), area);
  const area = withinMasks(target.area);
  if (!area) return;
  const paint = (onto: Target): void => {
    play(job, onto, content, matrix, 1);
    if (stencil) applyStencil(job, onto, stencil, matrix);
    for (const mask of masks) applyMask(job, onto, mask, matrix);
  };
  const kept = job.settings.layers?.tilesOf(job, layer, matrix);
  const extent = kept && withinMasks(pixelsOf(layer.node.paintedBounds, matrix));
  if (kept && extent) {
    kept.draw(job, { canvas: target.canvas, area }, extent, layer, matrix, paint);
    return;
  }
  job.withLayer(area, (onto) => {
    paint(onto);
    target.canvas.drawCanvas(onto.canvas, area, layer.opacity, layer.blendMode);
  });
}

/** Multiplies what a layer holds by the mask. */
export function applyMask(job: PaintJob, layer: Target, mask: Mask, matrix: Matrix): void {
  job.withLayer(layer.area, (picture) => {
    picture.canvas.clip(rectPath(mask.region), 'nonzero', matrix, true);
    playNode(job, picture, mask.content, place(matrix, mask.contentTransform));
    layer.canvas.drawCanvas(picture.canvas, layer.area, 1, mask.channel === 'alpha' ? 'destination-in' : mask.channel);
  });
}
