import { invert, type Matrix, multiply } from '../../geometry/matrix.js';
import { type Path, Verb } from '../../geometry/path.js';
import type { Pen } from '../../geometry/pen.js';
import { outset } from '../../geometry/rect.js';
import { ellipsePath, rectPath } from '../../geometry/shapes.js';
import type { Paint } from '../../gvt/paint.js';
import type { ShapeNode } from '../../gvt/shape-node.js';

/** A shape's stroke in the space that its pen is measured in. */
export function inPenSpace(
  { path, style: { penSpace } }: ShapeNode,
  paint: Paint,
  matrix: Matrix,
): { path: Path; paint: Paint; matrix: Matrix } {
  const fromPenSpace = penSpace && invert(penSpace);
  if (!penSpace || !fromPenSpace) return { path, paint, matrix };
  return {
    path: path.transformed(penSpace),
    paint: paint.kind === 'color' ? paint : { ...paint, transform: multiply(penSpace, paint.transform) },
    matrix: multiply(matrix, fromPenSpace),
  };
}

/** The caps of a path that stays on one point, as a shape to fill: rasterisers drop such a stroke. */
export function dotOf(path: Path, { cap, width }: Pen): Path | null {
  const { bounds } = path;
  if (bounds?.width !== 0 || bounds.height !== 0 || cap === 'butt') return null;
  if (path.verbs.every((verb) => verb === Verb.move)) return null;
  return cap === 'round' ? ellipsePath(bounds.x, bounds.y, width / 2, width / 2) : rectPath(outset(bounds, width / 2));
}
