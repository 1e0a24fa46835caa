import type { Matrix } from '../../../geometry/matrix.js';
import { intersection, type Rect, rect, rectFromEdges, roundOut } from '../../../geometry/rect.js';
import type { GraphicsNode } from '../../../gvt/graphics-node.js';
import type { PaintJob, Target } from '../paint-job.js';
import { paintNode } from '../paint-node.js';
import { paintThroughSheets } from './mark-sheet.js';
import { asPlainMark, drawPlainMark, type PlainMark } from './plain-mark.js';

const FEWEST_MARKS = 256;
/** Handing this many pixels to the rasteriser takes as long as asking it to draw one mark. */
const PIXELS_A_MARK = 800;
/** Rows that are drawn at a time, so few that they stay in the processor's cache. */
const BAND_ROWS = 64;

/**
 * Paints the children of a group. A call to the rasteriser takes several times as long as working out the pixels of a
 * small circle or rectangle, so a dense run of those is drawn here. How a mark comes out then depends on its
 * siblings, which a view that repaints in parts cannot allow.
 */
export function paintChildren(job: PaintJob, target: Target, children: readonly GraphicsNode[], matrix: Matrix): void {
  if (job.settings.repeatable) {
    for (const child of children) paintNode(job, target, child, matrix);
    return;
  }
  let painted = 0;
  for (let next = 0; next + FEWEST_MARKS <= children.length && job.settings.hints.antialias; next++) {
    const start = next;
    const run: PlainMark[] = [];
    for (; next < children.length; next++) {
      const mark = asPlainMark(children[next], matrix);
      if (mark) run.push(mark);
      else if (children[next].visible && children[next].boundsInParent) break;
    }
    const area = run.length < FEWEST_MARKS ? null : intersection(target.area, boundsOf(run));
    if (!area || area.width * area.height > run.length * PIXELS_A_MARK) continue;
    paintThroughSheets(job, target, children.slice(painted, start), matrix);
    paintInBands(job, { surface: target.surface, area }, run);
    painted = next;
  }
  paintThroughSheets(job, target, painted === 0 ? children : children.slice(painted), matrix);
}

function boundsOf(marks: readonly PlainMark[]): Rect {
  let [left, top, right, bottom] = [marks[0].x, marks[0].y, marks[0].x, marks[0].y];
  for (const { x, y, halfWidth, halfHeight, reach } of marks) {
    left = Math.min(left, x - halfWidth - reach);
    top = Math.min(top, y - halfHeight - reach);
    right = Math.max(right, x + halfWidth + reach);
    bottom = Math.max(bottom, y + halfHeight + reach);
  }
  return roundOut(rectFromEdges(left, top, right, bottom));
}

function paintInBands(job: PaintJob, { surface, area }: Target, marks: readonly PlainMark[]): void {
  const bands = Array.from({ length: Math.ceil(area.height / BAND_ROWS) }, (): PlainMark[] => []);
  for (const mark of marks) {
    const first = Math.max(0, Math.floor((mark.y - mark.halfHeight - mark.reach - area.y) / BAND_ROWS));
    const last = Math.min(bands.length - 1, (mark.y + mark.halfHeight + mark.reach - area.y) / BAND_ROWS);
    const isInside = Math.abs(mark.x - area.x - area.width / 2) < area.width / 2 + mark.halfWidth + mark.reach;
    for (let band = first; band <= last && isInside; band++) bands[band].push(mark);
  }
  const pixels = new Int32Array(area.width * BAND_ROWS);
  for (const [index, inBand] of bands.entries()) {
    if (inBand.length === 0) continue;
    const band = rect(area.x, area.y + index * BAND_ROWS, area.width, BAND_ROWS);
    pixels.fill(0);
    for (const mark of inBand) {
      job.countNodes(1);
      drawPlainMark(mark, pixels, band);
    }
    job.withSurface(job.layerBoundsFor(band), (layer) => {
      layer.writePixels(band, new Uint8ClampedArray(pixels.buffer));
      surface.drawSurface(layer, intersection(band, area) as Rect, 1, 'normal');
      job.noteDrawn(surface, band.width * band.height);
    });
  }
}
