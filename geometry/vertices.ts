import { degrees, type Point } from './matrix.js';
import type { Path } from './path.js';
import type { PathPosition } from './path-measure.js';
import { directionOn, type Segment, subpathsOf } from './segments.js';

/** The vertices of a path, each facing halfway between the directions in and out. */
export function verticesOf(path: Path): PathPosition[] {
  const hidden = new Set(path.hiddenJoints);
  const vertices: PathPosition[] = [];
  for (const { start, verbIndex, segments, closed } of subpathsOf(path)) {
    const { leaving, arriving } = directionsOf(segments);
    const last = segments.length - 1;
    if (!hidden.has(verbIndex)) vertices.push(facing(start, closed ? arriving[last] : undefined, leaving[0]));
    segments.forEach((segment, i) => {
      if (hidden.has(segment.verbIndex)) return;
      vertices.push(facing(segment.points[3], arriving[i], i === last && closed ? leaving[0] : leaving[i + 1]));
    });
  }
  return vertices;
}

/** A segment of no length takes the direction of the one before it, or else of the one after. */
function directionsOf(segments: Segment[]): { leaving: number[]; arriving: number[] } {
  const leaving = segments.map((segment) => directionOn(segment, 0));
  const arriving = segments.map((segment) => directionOn(segment, 1));
  let known = leaving.find((direction) => !Number.isNaN(direction)) ?? 0;
  for (let i = 0; i < segments.length; i++) {
    if (Number.isNaN(leaving[i])) leaving[i] = arriving[i] = known;
    known = arriving[i];
  }
  return { leaving, arriving };
}

function facing({ x, y }: Point, arriving: number | undefined, leaving: number | undefined): PathPosition {
  const from = arriving ?? leaving ?? 0;
  const to = leaving ?? from;
  return { x, y, angle: degrees((from + to) / 2 + (Math.abs(from - to) > Math.PI ? Math.PI : 0)) };
}
