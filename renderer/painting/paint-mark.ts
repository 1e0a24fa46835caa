import { WHITE } from '../../core/color.js';
import { invert, type Matrix, translation } from '../../geometry/matrix.js';
import { strokeBounds } from '../../geometry/pen.js';
import { intersection, rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { colorPaint, type PatternPaint } from '../../gvt/paint.js';
import { place } from '../../raster/placement.js';
import type { Mark } from '../display-list/operations.js';
import { type PaintJob, pixelsOf, type Target } from './paint-job.js';
import { checkPathWork } from './path-work.js';
import { playNode } from './play.js';

export const OPAQUE = colorPaint(WHITE);
/** A gradient's stops are written for each mark, and so many take as long as one node. */
const STOPS_A_NODE = 32;

export function paintMark(job: PaintJob, target: Target, mark: Mark, matrix: Matrix, fade: number): void {
  const { paint } = mark;
  const { hints, budget, patterns } = job.settings;
  const antialias = mark.antialias && hints.antialias;
  const opacity = mark.opacity * fade;
  checkPathWork(budget, target.area, mark, matrix);
  if (paint.kind !== 'pattern') {
    if (paint.kind !== 'color') job.countNodes(paint.stops.length / STOPS_A_NODE);
    target.canvas.draw(mark, matrix, paint, opacity, antialias);
    return;
  }
  const { path, outlining } = mark;
  const bounds = typeof outlining === 'string' ? path.bounds : strokeBounds(path, outlining);
  const area = intersection(target.area, pixelsOf(bounds, matrix));
  if (!area) return;
  const tile = patterns.tileFor(job, paint, matrix);
  if (tile) {
    target.canvas.draw(mark, matrix, tile, opacity, antialias);
    return;
  }
  job.withLayer(area, (layer) => {
    paintCells(job, layer, paint, matrix);
    job.withLayer(area, ({ canvas }) => {
      canvas.draw(mark, matrix, OPAQUE, 1, antialias);
      layer.canvas.drawCanvas(canvas, area, 1, 'destination-in');
    });
    target.canvas.drawCanvas(layer.canvas, area, opacity, 'normal');
  });
}

/** Paints each cell that can be seen of a pattern that is too large for a tile. Hard edges leave no seam between them. */
function paintCells(job: PaintJob, target: Target, pattern: PatternPaint, matrix: Matrix): void {
  const { width, height } = pattern.tile;
  const toDevice = place(matrix, pattern.transform);
  const toPattern = invert(toDevice);
  if (!toPattern) return;
  const seen = transformRect(toPattern, target.area);
  const cell = rectPath(rect(0, 0, width, height));
  for (let row = Math.floor(seen.y / height); row * height < seen.y + seen.height; row++) {
    for (let column = Math.floor(seen.x / width); column * width < seen.x + seen.width; column++) {
      const placed = place(toDevice, translation(column * width, row * height));
      job.countNodes(1);
      target.canvas.save();
      target.canvas.clip(cell, 'nonzero', placed, false);
      playNode(job, target, pattern.content, place(placed, pattern.contentTransform));
      target.canvas.restore();
    }
  }
}
