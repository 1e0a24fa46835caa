import { COORDINATE_COUNT, type Path, Verb } from '../geometry/path.js';

/** Oversampling costs several times as much, and in a path this long single pixels no longer show. */
const MOST_VERBS = 50_000;

/** Left, top, right and bottom. */
type Box = [number, number, number, number];

/**
 * Whether a stroke is likely to run along itself, as a sketched line that is drawn twice does: two subpaths in a row
 * lie in much the same box. Summed areas would make such a line's edges too dark.
 */
export function seemsRetraced({ verbs, coordinates }: Path, penWidth: number): boolean {
  if (verbs.length > MOST_VERBS || verbs.lastIndexOf(Verb.move) <= 0) return false;
  const reach = penWidth / 2;
  let previous: Box | undefined;
  for (let index = 0, at = 0; index < verbs.length; ) {
    const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
    do {
      for (const end = at + COORDINATE_COUNT[verbs[index++]]; at < end; at += 2) {
        box[0] = Math.min(box[0], coordinates[at] - reach);
        box[1] = Math.min(box[1], coordinates[at + 1] - reach);
        box[2] = Math.max(box[2], coordinates[at] + reach);
        box[3] = Math.max(box[3], coordinates[at + 1] + reach);
      }
    } while (index < verbs.length && verbs[index] !== Verb.move);
    if (previous && sharedArea(box, previous) * 2 > Math.max(sharedArea(box, box), sharedArea(previous, previous)))
      return true;
    previous = box;
  }
  return false;
}

function sharedArea(a: Box, b: Box): number {
  const along = (axis: 0 | 1): number => Math.max(0, Math.min(a[axis + 2], b[axis + 2]) - Math.max(a[axis], b[axis]));
  return along(0) * along(1);
}
