import { type Matrix, multiply } from '../../geometry/matrix.js';
import { intersection } from '../../geometry/rect.js';
import type { Paint } from '../../gvt/paint.js';
import type { ShapeNode } from '../../gvt/shape-node.js';
import type { Brush } from '../surface.js';
import type { PaintJob, Target } from './paint-job.js';
import { paintNode, pixelsOf } from './paint-node.js';
import { admitPath } from './path-cost.js';
import { inPenSpace } from './strokes.js';

/** Whether the shape is a single drawing operation. */
export function paintsOnce({ style, markers }: ShapeNode): boolean {
  return markers.length === 0 && !(style.fill && style.stroke);
}

export function paintShape(job: PaintJob, target: Target, node: ShapeNode, matrix: Matrix, opacity: number): void {
  const { path, style } = node;
  const smooth = style.antialias && job.settings.hints.antialias;
  for (const step of style.paintOrder) {
    if (step === 'fill' && style.fill && style.fillOpacity > 0) {
      const antialias = admitPath(job, target, path, null, matrix) && smooth;
      const brush = brushOf(job, style.fill, matrix);
      target.surface.fill(path, style.fillRule, matrix, { brush, opacity: opacity * style.fillOpacity, antialias });
    } else if (step === 'stroke' && style.stroke && style.strokeOpacity > 0 && style.pen.width > 0) {
      const stroke = inPenSpace(node, style.stroke, matrix);
      const ink = {
        brush: brushOf(job, stroke.paint, stroke.matrix),
        opacity: opacity * style.strokeOpacity,
        antialias: admitPath(job, target, stroke.path, style.pen, stroke.matrix) && smooth,
      };
      target.surface.stroke(stroke.path, style.pen, stroke.matrix, ink);
    } else if (step === 'markers') {
      for (const { content, transform } of node.markers) {
        const placed = multiply(matrix, transform);
        if (intersection(target.area, pixelsOf(content.boundsInParent, placed)))
          paintNode(job, target, content, placed);
      }
    }
  }
}

function brushOf(job: PaintJob, paint: Paint, matrix: Matrix): Brush {
  if (paint.kind !== 'color') job.settings.budget.checkpoint();
  return paint.kind === 'pattern' ? job.settings.patterns.brushFor(job, paint, matrix) : paint;
}
