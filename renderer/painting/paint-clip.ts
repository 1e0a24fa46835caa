import { WHITE } from '../../core/color.js';
import { type Matrix, multiply } from '../../geometry/matrix.js';
import type { Clip } from '../../gvt/effects.js';
import { colorPaint } from '../../gvt/paint.js';
import type { PaintJob, Target } from './paint-job.js';
import { admitPath } from './path-cost.js';

const OPAQUE = colorPaint(WHITE);

/** Whether a surface can clip to it by itself. A union has to be painted as coverage. */
export function isPathClip(clip: Clip): boolean {
  if (clip.kind === 'path') return true;
  if (clip.kind === 'transform') return isPathClip(clip.clip);
  return clip.kind === 'intersection' && clip.clips.every(isPathClip);
}

export function clipSurface(job: PaintJob, target: Target, clip: Clip, matrix: Matrix): void {
  if (clip.kind === 'transform') {
    clipSurface(job, target, clip.clip, multiply(matrix, clip.transform));
  } else if (clip.kind === 'path') {
    job.countNodes(1);
    target.surface.clip(
      clip.path,
      clip.rule,
      matrix,
      admitPath(job, target, clip.path, null, matrix) && clip.antialias,
    );
  } else {
    for (const part of clip.clips) clipSurface(job, target, part, matrix);
  }
}

/** Erases what a layer holds outside the clip. */
export function applyClipCoverage(job: PaintJob, layer: Target, clip: Clip, matrix: Matrix): void {
  job.withLayer(layer, layer.area, (coverage) => {
    paintCoverage(job, coverage, clip, matrix);
    layer.surface.drawSurface(coverage.surface, layer.area, 1, 'destination-in');
  });
}

function paintCoverage(job: PaintJob, target: Target, clip: Clip, matrix: Matrix): void {
  job.countNodes(1);
  if (clip.kind === 'path') {
    const antialias = admitPath(job, target, clip.path, null, matrix) && clip.antialias;
    target.surface.fill(clip.path, clip.rule, matrix, { brush: OPAQUE, opacity: 1, antialias });
  } else if (clip.kind === 'transform') {
    paintCoverage(job, target, clip.clip, multiply(matrix, clip.transform));
  } else if (clip.kind === 'union') {
    for (const part of clip.clips) paintCoverage(job, target, part, matrix);
  } else {
    job.withLayer(target, target.area, (layer) => {
      const [first, ...others] = clip.clips;
      paintCoverage(job, layer, first, matrix);
      for (const other of others) applyClipCoverage(job, layer, other, matrix);
      target.surface.drawSurface(layer.surface, layer.area, 1, 'normal');
    });
  }
}
