import { toSeconds } from './clock-value.js';
import { coursesOfGraph } from './loop-search.js';
import type { TimedDocumentRoot } from './timed-document-root.js';
import type { TimedElement } from './timed-element.js';

/** How one part of a document behaves in the long run, in seconds. */
export interface Course {
  /** From when on it is still, or only repeats itself. */
  readonly settles: number;
  /** The length of its loop, if it has one. */
  readonly period?: number;
}

/** How long a document's animation is, in seconds. */
export interface Timeline {
  /** Whether anything changes without input. */
  readonly animated: boolean;
  /** Whether anything goes on for ever. */
  readonly loops: boolean;
  /** Whether the picture at `duration` is the one at `start` again. Loops of unrelated lengths may not meet in time. */
  readonly seamless: boolean;
  /** Where the loop starts, after all that happens only once. */
  readonly start: number;
  /** From 0 to the end, or to the end of the first loop. */
  readonly duration: number;
  /** When all that ends has ended: the time of the final state. */
  readonly end: number;
}

/** Loops are played until they meet only if that takes no longer than this, or than the longest of them. */
const LONGEST_COMMON_LOOP = 60;

export function combineCourses(courses: readonly Course[]): Timeline {
  const latest = (list: readonly Course[]): number => list.reduce((time, { settles }) => Math.max(time, settles), 0);
  const periods = [...new Set(courses.flatMap(({ period }) => period || []))];
  const end = latest(courses.filter(({ period }) => !period));
  if (periods.length === 0) return { animated: end > 0, loops: false, seamless: false, start: 0, duration: end, end };
  const longest = periods.reduce((a, b) => Math.max(a, b));
  // A millisecond off is no seam, and lets thirds of a second meet.
  const fits = (length: number): boolean =>
    periods.every((period) => Math.abs(length - Math.round(length / period) * period) < 0.0011);
  let common: number | undefined;
  for (let count = 1; !common && count <= 10_000 && (count === 1 || count * longest <= LONGEST_COMMON_LOOP); count++)
    if (fits(count * longest)) common = count * longest;
  const start = latest(courses);
  const duration = Number((start + (common ?? longest)).toFixed(6));
  return { animated: true, loops: true, seamless: common !== undefined, start, duration, end };
}

/** Plays a timeline until it rests or repeats itself, and then puts it back. `moves` tells a `set` from an `animate`. */
export function coursesOf(root: TimedDocumentRoot, moves: (element: TimedElement) => boolean): Course[] {
  const { graphs } = root;
  for (const element of root.children) root.invalidate(element);
  try {
    return graphs.flatMap((graph) => [
      ...coursesOfGraph(graph),
      ...graph.elements.filter(moves).flatMap(endlessCourseOf),
    ]);
  } finally {
    root.settle();
  }
}

function endlessCourseOf({ interval, hasBegun, timing }: TimedElement): Course[] {
  if (!hasBegun || interval?.end !== Infinity || timing.duration === Infinity) return [];
  return [{ settles: toSeconds(Math.max(0, interval.begin)), period: toSeconds(timing.duration) }];
}
