import type { Matrix } from '../../geometry/matrix.js';
import type { Clip } from '../../gvt/effects.js';
import { figureOf } from '../../raster/canvas.js';
import { place } from '../../raster/placement.js';
import type { PaintJob, Target } from './paint-job.js';
import { OPAQUE } from './paint-mark.js';
import { checkPathWork } from './path-work.js';

/** Sets a clip that holds no union. */
export function clipCanvas(job: PaintJob, target: Target, clip: Clip, matrix: Matrix): void {
  if (clip.kind === 'transform') {
    clipCanvas(job, target, clip.clip, place(matrix, clip.transform));
  } else if (clip.kind === 'path') {
    job.countNodes(1);
    checkPathWork(job.settings.budget, target.area, figureOf(clip.path, clip.rule), matrix);
    target.canvas.clip(clip.path, clip.rule, matrix, clip.antialias);
  } else {
    for (const part of clip.clips) clipCanvas(job, target, part, matrix);
  }
}

/** Erases what a layer holds outside any clip. */
export function applyStencil(job: PaintJob, layer: Target, clip: Clip, matrix: Matrix): void {
  job.withLayer(layer.area, (coverage) => {
    paintCoverage(job, coverage, clip, matrix);
    layer.canvas.drawCanvas(coverage.canvas, layer.area, 1, 'destination-in');
  });
}

function paintCoverage(job: PaintJob, target: Target, clip: Clip, matrix: Matrix): void {
  job.countNodes(1);
  if (clip.kind === 'path') {
    const figure = figureOf(clip.path, clip.rule);
    checkPathWork(job.settings.budget, target.area, figure, matrix);
    target.canvas.draw(figure, matrix, OPAQUE, 1, clip.antialias);
  } else if (clip.kind === 'transform') {
    paintCoverage(job, target, clip.clip, place(matrix, clip.transform));
  } else if (clip.kind === 'union') {
    for (const part of clip.clips) paintCoverage(job, target, part, matrix);
  } else {
    job.withLayer(target.area, (layer) => {
      const [first, ...others] = clip.clips;
      paintCoverage(job, layer, first, matrix);
      for (const other of others) applyStencil(job, layer, other, matrix);
      target.canvas.drawCanvas(layer.canvas, layer.area, 1, 'normal');
    });
  }
}
