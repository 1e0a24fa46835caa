import { getOrCreate } from '../../core/collections.js';
import { TulisError } from '../../core/errors.js';
import { FARTHEST, type Ticks, toSeconds } from './clock-value.js';
import type { Course } from './extent.js';
import type { TimedElement } from './timed-element.js';
import { connectedGroups, followsEachRepeat, type Timegraph } from './timegraph.js';

/** Moments played in the search for one loop, besides a few for each element. */
const MOST_MOMENTS = 40_000;
const MOMENTS_AN_ELEMENT = 8;

/** Plays a graph until it rests or repeats itself. Throws where it does neither within reason. */
export function coursesOfGraph(graph: Timegraph): Course[] {
  const whole = new LoopSearch(graph, graph.elements).run();
  if (whole) return [whole];
  // Loops of unrelated lengths that one element has started never meet, but each repeats itself.
  const live = stillGoing(graph.elements);
  const ended = graph.elements.flatMap((element) => (live.has(element) ? [] : (element.previous?.end ?? [])));
  const groups = connectedGroups(live);
  const courses = groups.map((group) => {
    const course = groups.length > 1 ? new LoopSearch(graph, group).run() : undefined;
    if (course) return course;
    const message = 'The animation neither ends nor repeats itself soon enough to tell; give a time or a duration';
    throw new TulisError('limit-exceeded', message, { limit: 'animationIntervals' });
  });
  return [...courses, ...ended.map((end) => ({ settles: toSeconds(end) }))];
}

/** The elements that have an interval, and all that they can start. */
function stillGoing(elements: readonly TimedElement[]): Set<TimedElement> {
  const dependents = new Map<TimedElement | undefined, TimedElement[]>();
  for (const element of elements) {
    for (const { baseElement } of element.timing.begin) getOrCreate(dependents, baseElement, () => []).push(element);
  }
  const live = new Set(elements.filter(({ interval }) => interval));
  for (const element of live) for (const dependent of dependents.get(element) ?? []) live.add(dependent);
  return live;
}

/** Brent's search for a cycle, over the states of some elements that no other in the graph still acts on. */
class LoopSearch {
  readonly #graph: Timegraph;
  readonly #elements: readonly TimedElement[];
  /** Those whose repeats start others. */
  readonly #followed: ReadonlySet<TimedElement | undefined>;
  readonly #moments: Ticks[] = [];
  /** The element that last differed from a kept state. It mostly still does, which spares a look at the others. */
  #witness = 0;

  constructor(graph: Timegraph, elements: readonly TimedElement[]) {
    this.#graph = graph;
    this.#elements = elements;
    const times = elements.flatMap(({ timing }) => [...timing.begin, ...timing.end]);
    this.#followed = new Set(times.filter(followsEachRepeat).map(({ baseElement }) => baseElement));
  }

  run(): Course | undefined {
    const graph = this.#graph;
    const moments = this.#moments;
    const canLoop = this.#elements.some(({ timing }) => timing.begin.some((time) => time.baseElement));
    const own = this.#elements === graph.elements ? undefined : new Set(this.#elements);
    let kept: { state: string[]; index: number } | undefined;
    let now = 0;
    graph.rewind();
    for (let left = MOST_MOMENTS + MOMENTS_AN_ELEMENT * graph.elements.length; graph.nextTime < Infinity; left--) {
      if (left === 0 && canLoop) return undefined;
      now = graph.nextTime;
      // The timeline never gets there, and ticks beyond it are too coarse to move on.
      if (now >= FARTHEST) return { settles: toSeconds(FARTHEST) };
      let isOwn = !own;
      graph.advance(now, (element) => {
        isOwn ||= own?.has(element) ?? true;
      });
      if (!canLoop || !isOwn) continue;
      if (kept && this.#isInState(kept.state, now)) return this.#loopOf(now - moments[kept.index], kept.index);
      const index = moments.push(now) - 1;
      if (!kept || index > 2 * kept.index) kept = { state: this.#stateAt(now), index };
    }
    return { settles: toSeconds(now) };
  }

  /** Finds the first moment from which all repeats. That at `latest` is known to be one. */
  #loopOf(period: Ticks, latest: number): Course {
    let low = 0;
    for (let high = latest, probe = 0; low < high; probe = (low + high) >> 1) {
      const moment = this.#moments[probe];
      this.#graph.rewind();
      this.#graph.advance(moment);
      const state = this.#stateAt(moment);
      this.#graph.advance(moment + period);
      if (this.#isInState(state, moment + period)) high = probe;
      else low = probe + 1;
    }
    return { settles: toSeconds(this.#moments[low]), period: toSeconds(period) };
  }

  #stateAt(now: Ticks): string[] {
    return this.#elements.map((element) => this.#stateOf(element, now));
  }

  #isInState(state: readonly string[], now: Ticks): boolean {
    for (let looked = 0; looked < state.length; looked++) {
      if (this.#stateOf(this.#elements[this.#witness], now) !== state[this.#witness]) return false;
      this.#witness = (this.#witness + 1) % state.length;
    }
    return true;
  }

  /** All that decides an element's look and future, measured from now. */
  #stateOf(element: TimedElement, now: Ticks): string {
    const { interval, previous, hasBegun, schedule, timing } = element;
    const isEndless = hasBegun && interval?.end === Infinity;
    const span = !interval ? '' : isEndless ? 'endless' : `${interval.begin - now}:${interval.end - now}`;
    const ahead = [schedule.begins, schedule.ends].map((list) =>
      [...new Set(list.allFrom(now + 1))].map((time) => time - now),
    );
    const remembers = previous && !hasBegun && (timing.freezes || timing.restart === 'never');
    const repeat = this.#followed.has(element) ? element.nextRepeat(now) - now : '';
    return `${span}/${ahead.join('/')}/${remembers ? previous.end - previous.begin : ''}/${repeat}`;
  }
}
