import { type Matrix, multiply, translation } from '../../../geometry/matrix.js';
import { containsRect, type Rect, rect } from '../../../geometry/rect.js';
import type { GraphicsNode } from '../../../gvt/graphics-node.js';
import { ShapeNode } from '../../../gvt/shape-node.js';
import type { PaintJob, Target } from '../paint-job.js';
import { paintNode, pixelsOf } from '../paint-node.js';
import { paintShape, paintsOnce } from '../paint-shape.js';

/** A sheet holds this many cells across and down, each this many pixels a side. */
const CELLS = 8;
const CELL_SIZE = 32;
const SHEET = rect(0, 0, CELLS * CELL_SIZE, CELLS * CELL_SIZE);
const FEWEST_MARKS = 8;

interface Mark {
  readonly node: ShapeNode;
  readonly matrix: Matrix;
  readonly area: Rect;
}

/**
 * Paints siblings in order. Each translucent, outlined mark of a chart needs a layer, which costs several times
 * what drawing the mark does; so a run of them shares one sheet, with a cell for each.
 */
export function paintThroughSheets(
  job: PaintJob,
  target: Target,
  children: readonly GraphicsNode[],
  matrix: Matrix,
): void {
  const run: Mark[] = [];
  for (const child of children) {
    const mark = asMark(child, matrix, target);
    if (mark) run.push(mark);
    if (run.length > 0 && (!mark || run.length === CELLS ** 2)) paintRun(job, target, run.splice(0), matrix);
    if (!mark) paintNode(job, target, child, matrix);
  }
  paintRun(job, target, run, matrix);
}

function asMark(node: GraphicsNode, parentMatrix: Matrix, target: Target): Mark | undefined {
  const { opacity, filter, clip, masks, blendMode } = node.effects;
  if (opacity === 1 || filter || clip || masks.length > 0 || blendMode !== 'normal') return undefined;
  if (!(node instanceof ShapeNode) || !node.visible || !node.boundsInParent || paintsOnce(node)) return undefined;
  const area = pixelsOf(node.boundsInParent, parentMatrix) as Rect;
  const fits = area.width <= CELL_SIZE && area.height <= CELL_SIZE && containsRect(target.area, area);
  return fits ? { node, matrix: multiply(parentMatrix, node.transform), area } : undefined;
}

function paintRun(job: PaintJob, target: Target, marks: readonly Mark[], parentMatrix: Matrix): void {
  if (marks.length < FEWEST_MARKS) {
    for (const { node } of marks) paintNode(job, target, node, parentMatrix);
    return;
  }
  job.countNodes(marks.length);
  job.withSurface(SHEET, (sheet) => {
    const cells = marks.map(({ node, matrix, area }, index) => {
      const cell = rect((index % CELLS) * CELL_SIZE, Math.floor(index / CELLS) * CELL_SIZE, area.width, area.height);
      paintShape(
        job,
        { surface: sheet, area: cell },
        node,
        multiply(translation(cell.x - area.x, cell.y - area.y), matrix),
        1,
      );
      return cell;
    });
    marks.forEach(({ node, area }, index) => {
      target.surface.drawSurface(sheet, cells[index], node.effects.opacity, 'normal', area);
    });
    job.noteDrawn(target.surface, SHEET.width * SHEET.height);
  });
}
