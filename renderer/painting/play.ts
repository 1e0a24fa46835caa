import { invert, type Matrix } from '../../geometry/matrix.js';
import { intersection, outset, transformRect } from '../../geometry/rect.js';
import { NO_EFFECTS } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { place } from '../../raster/placement.js';
import { isShown } from '../display-list/display-list.js';
import type { Operation } from '../display-list/operations.js';
import { clipCanvas } from './paint-clip.js';
import { paintFiltered } from './paint-filter.js';
import { type PaintJob, PIXEL_MARGIN, pixelsOf, type Target } from './paint-job.js';
import { paintLayer } from './paint-layer.js';
import { paintMark } from './paint-mark.js';

/** Paints a node with its effects. `parentMatrix` leads from its parent's space to the device. */
export function playNode(job: PaintJob, target: Target, node: GraphicsNode, parentMatrix: Matrix): void {
  if (!isShown(node)) return;
  job.countNodes(1);
  const matrix = place(parentMatrix, node.transform);
  const operation = job.settings.list.operationOf(node);
  if (node.effects === NO_EFFECTS || operation.kind === 'fade') {
    play(job, target, operation, matrix, 1);
    return;
  }
  const area = intersection(target.area, pixelsOf(node.paintedBounds, matrix));
  if (area) play(job, { canvas: target.canvas, area }, operation, matrix, 1);
}

/** Paints a node without its effects. `matrix` leads from its own space to the device. */
export function playContent(job: PaintJob, target: Target, node: GraphicsNode, matrix: Matrix): void {
  play(job, target, job.settings.list.contentOf(node), matrix, 1);
}

/** Plays an operation of the display list on a canvas. */
export function play(job: PaintJob, target: Target, operation: Operation, matrix: Matrix, opacity: number): void {
  const { canvas } = target;
  switch (operation.kind) {
    case 'mark':
      paintMark(job, target, operation, matrix, opacity);
      break;
    case 'sequence':
      for (const step of operation.steps) play(job, target, step, matrix, opacity);
      break;
    case 'children': {
      const { group } = operation;
      const inverse = group.children.length > 1 ? invert(matrix) : null;
      const seen = inverse ? transformRect(inverse, outset(target.area, PIXEL_MARGIN)) : undefined;
      for (const child of job.settings.list.childrenOf(group, seen)) playNode(job, target, child, matrix);
      break;
    }
    case 'shared': {
      const placed = place(matrix, operation.transform);
      if (intersection(target.area, pixelsOf(operation.node.boundsInParent, placed))) {
        playNode(job, target, operation.node, placed);
      }
      break;
    }
    case 'transform':
      play(job, target, operation.content, place(matrix, operation.transform), opacity);
      break;
    case 'fade':
      play(job, target, operation.content, matrix, opacity * operation.opacity);
      break;
    case 'clip':
      canvas.save();
      canvas.confine(target.area);
      clipCanvas(job, target, operation.clip, matrix);
      play(job, target, operation.content, matrix, opacity);
      canvas.restore();
      break;
    case 'image':
      canvas.drawImage(operation.image, matrix, opacity, operation.smooth && job.settings.hints.smoothImages);
      job.settings.budget.checkpoint();
      break;
    case 'filter':
      paintFiltered(job, target, operation.node, operation.filter, matrix);
      break;
    default:
      paintLayer(job, target, operation, matrix);
  }
}
