import { degrees, type Point } from './matrix.js';
import type { Path } from './path.js';
import type { PathPosition } from './path-measure.js';
import { directionOn, subpathsOf } from './segments.js';

/**
 * The vertices of a path, each facing halfway between the directions in and out:
 * https://svgwg.org/svg2-draft/painting.html#OrientAttribute. As in Chromium, a segment of no length runs along the
 * x axis, and a move that nothing follows faces the way that it went.
 */
export function verticesOf(path: Path): PathPosition[] {
  const hidden = new Set(path.hiddenJoints);
  const vertices: PathPosition[] = [];
  let from: Point = { x: 0, y: 0 };
  for (const { start, verbIndex, segments, closed } of subpathsOf(path)) {
    const [leaving, arriving] = [0, 1].map((t) => segments.map((segment) => directionOn(segment, t) || 0));
    const last = segments.length - 1;
    const move = last < 0 ? Math.atan2(start.y - from.y, start.x - from.x) : undefined;
    if (!hidden.has(verbIndex)) vertices.push(facing(start, closed ? arriving[last] : move, leaving[0]));
    segments.forEach((segment, i) => {
      if (hidden.has(segment.verbIndex)) return;
      vertices.push(facing(segment.points[3], arriving[i], i === last && closed ? leaving[0] : leaving[i + 1]));
    });
    from = segments[last]?.points[3] ?? start;
  }
  return vertices;
}

function facing({ x, y }: Point, arriving: number | undefined, leaving: number | undefined): PathPosition {
  const from = arriving ?? leaving ?? 0;
  const to = leaving ?? from;
  // A half turn counts as one to the left.
  const isLongWay = to - from >= Math.PI || to - from < -Math.PI;
  return { x, y, angle: degrees((from + to) / 2 + (isLongWay ? Math.PI : 0)) };
}
