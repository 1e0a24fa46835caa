import { type Matrix, scaleFactors } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { travelOf } from '../../geometry/path-measure.js';
import type { Pen } from '../../geometry/pen.js';
import { transformRect } from '../../geometry/rect.js';
import type { PaintJob, Target } from './paint-job.js';

/** A path of fewer segments costs about what its area does. */
const SIMPLE_PATH = 64;
/** One edge across one row takes about as long as filling this many pixels. */
const PIXELS_A_CROSSING = 32;
/** For `limits.pathWork`, a pixel of a hairline counts as this much. Hairlines need no sorting. */
const HAIRLINE_WORK = 1000;
/** Edges that cross each row, and work in all, from which anti-aliasing takes seconds and shows next to nothing. */
const CROWDED_ROW = 4000;
const CROWDED_WORK = 2e10;

/**
 * Counts a path that is about to be filled, or stroked with `pen`. The rasteriser sorts the edges that cross each row,
 * in one call that nothing can interrupt, so a path that would take too long is refused beforehand. Tells whether it
 * can afford anti-aliasing.
 */
export function admitPath(
  job: PaintJob,
  { surface, area }: Target,
  path: Path,
  pen: Pen | null,
  matrix: Matrix,
): boolean {
  if ((path.size < SIMPLE_PATH && !pen?.dashes.length) || !path.bounds) return true;
  const travel = travelOf(path);
  const scale = Math.max(...Object.values(scaleFactors(matrix)));
  const width = (pen?.width ?? 0) * scale;
  const period = pen?.dashes.reduce((sum, length) => sum + length, 0);
  const dashes = pen && period ? ((travel.x + travel.y) / period) * (pen.dashes.length / 2) : 0;
  const rows = transformRect(matrix, path.bounds).height + width + 1;
  const shown = Math.min(1, area.height / rows);
  const { budget } = job.settings;
  if (pen && width <= 1) {
    const pixels = (travel.x + travel.y) * scale * shown;
    budget.check('pathWork', pixels * HAIRLINE_WORK);
    job.noteDrawn(surface, (pixels + path.size + dashes) * PIXELS_A_CROSSING);
    return true;
  }
  const climb = Math.abs(matrix[1]) * travel.x + Math.abs(matrix[3]) * travel.y;
  // A short segment of a smooth line adds no edge across the pen, as a dash or a real corner does.
  const corners = Math.min(path.size * width, (travel.x + travel.y) * scale * 4);
  const crossings = (pen ? 2 * (climb + corners + dashes * width) : climb) / rows;
  budget.check('pathWork', crossings ** 2 * rows * shown);
  job.noteDrawn(surface, (crossings * rows * shown + path.size) * PIXELS_A_CROSSING * (1 + crossings / CROWDED_ROW));
  return crossings < CROWDED_ROW || crossings ** 2 * rows < CROWDED_WORK;
}
