import type { Budget } from '../../core/budget.js';
import { type Matrix, scaleFactors } from '../../geometry/matrix.js';
import { travelOf } from '../../geometry/path-measure.js';
import { type Rect, transformRect } from '../../geometry/rect.js';
import type { Figure } from '../../raster/canvas.js';

/** No segment, with its join, crosses a row more often. */
const MOST_CROSSINGS = 8;

/** Refuses a path whose edges lie too densely, before any time is spent on it. See `limits.pathWork`. */
export function checkPathWork(budget: Budget, area: Rect, { path, outlining }: Figure, matrix: Matrix): void {
  const pen = typeof outlining === 'string' ? null : outlining;
  const most = path.size * MOST_CROSSINGS;
  if (!pen?.dashes.length && most * most * area.height <= budget.limits.pathWork) return;
  if (!path.bounds) return;
  const travel = travelOf(path);
  const { x, y } = scaleFactors(matrix);
  const scale = Math.max(x, y);
  const width = (pen?.width ?? 0) * scale;
  const period = pen?.dashes.reduce((sum, length) => sum + length, 0);
  const dashes = pen && period ? ((travel.x + travel.y) / period) * (pen.dashes.length / 2) : 0;
  const rows = transformRect(matrix, path.bounds).height + width + 1;
  const climb = Math.abs(matrix[1]) * travel.x + Math.abs(matrix[3]) * travel.y;
  // A short segment of a smooth line adds no edge across the pen, as a dash or a real corner does.
  const corners = Math.min(path.size * width, (travel.x + travel.y) * scale * 4);
  const crossings = (pen ? 2 * (climb + corners + dashes * width) : climb) / rows;
  budget.check('pathWork', crossings ** 2 * Math.min(rows, area.height) || 0);
}
