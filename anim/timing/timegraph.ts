import { MinHeap, type Timed } from '../min-heap.js';
import { type Ticks, toTicks } from './clock-value.js';
import type { InstanceList } from './instance-list.js';
import type { Interval } from './schedule.js';
import { type Time, TimeType } from './time.js';
import type { TimedElement } from './timed-element.js';

/** A time of one element that follows the intervals of another. */
interface Arc {
  readonly time: Time;
  readonly owner: Vertex;
  readonly list: InstanceList;
  /** What the base's present interval has put in the list, and may yet take back. */
  provisional: Ticks[];
}

interface Vertex {
  readonly element: TimedElement;
  readonly order: number;
  readonly arcs: Arc[];
  wake: Wake | undefined;
  lastUpdate: Ticks;
  updatesThen: number;
  followsRepeats: boolean;
}

interface Wake extends Timed {
  readonly vertex: Vertex;
}

export type Transition = (element: TimedElement, type: 'beginEvent' | 'endEvent', time: Ticks) => void;

/** Elements that keep moving each other's intervals within one instant are in a cycle, which this breaks. */
const MOST_UPDATES_AN_INSTANT = 32;

/**
 * Elements that depend on each other's timing, and on no others. Their state is a function of the time alone: it is
 * only ever reached by stepping from 0 through each moment at which an interval begins or ends.
 */
export class Timegraph {
  readonly elements: readonly TimedElement[];
  readonly #vertices: Vertex[];
  readonly #spend: (intervals: number) => void;
  readonly #epoch: number;
  #wakes = new MinHeap<Wake>();

  constructor(elements: readonly TimedElement[], epoch: number, spend: (intervals: number) => void) {
    this.elements = elements;
    this.#epoch = epoch;
    this.#spend = spend;
    this.#vertices = elements.map((element, order) => ({
      element,
      order,
      arcs: [],
      wake: undefined,
      lastUpdate: -1,
      updatesThen: 0,
      followsRepeats: false,
    }));
    const vertexOf = new Map(this.#vertices.map((vertex) => [vertex.element, vertex]));
    for (const owner of this.#vertices) {
      const { timing, begins, ends } = owner.element.schedule;
      for (const [times, list] of [
        [timing.begin, begins],
        [timing.end, ends],
      ] as const) {
        for (const time of times) {
          const base = time.baseElement && vertexOf.get(time.baseElement);
          base?.arcs.push({ time, owner, list, provisional: [] });
          if (base && followsEachRepeat(time)) base.followsRepeats = true;
        }
      }
    }
    this.rewind();
  }

  /** The next moment at which anything begins or ends. */
  get nextTime(): Ticks {
    const wakes = this.#wakes;
    while (wakes.first && wakes.first.vertex.wake !== wakes.first) wakes.removeFirst();
    return wakes.first?.time ?? Infinity;
  }

  rewind(): void {
    this.#wakes = new MinHeap();
    for (const vertex of this.#vertices) {
      const { element } = vertex;
      element.schedule.reset(this.#epoch);
      element.interval = element.previous = vertex.wake = undefined;
      element.hasBegun = false;
      vertex.lastUpdate = -1;
      for (const arc of vertex.arcs) arc.provisional = [];
      this.#wake(vertex, 0);
    }
  }

  advance(to: Ticks, report?: Transition): void {
    for (let now = this.nextTime; now <= to; now = this.nextTime) {
      const { vertex } = this.#wakes.first as Wake;
      // No moment is free, or the deadline would not be looked at.
      this.#spend(0);
      vertex.wake = undefined;
      const isFirst = vertex.lastUpdate !== now;
      vertex.updatesThen = isFirst ? 1 : vertex.updatesThen + 1;
      vertex.lastUpdate = now;
      if (isFirst && vertex.followsRepeats && vertex.element.nextRepeat(now - 1) === now) this.#repeated(vertex, now);
      this.#update(vertex, now, report);
    }
  }

  #update(vertex: Vertex, now: Ticks, report?: Transition): void {
    const { element } = vertex;
    const { schedule } = element;
    for (;;) {
      if (!element.hasBegun) {
        const next = schedule.nextInterval(element.previous, now);
        if (!next || next.begin > now) {
          this.#publish(vertex, next, now);
          break;
        }
        element.hasBegun = true;
        element.interval = undefined;
        this.#publish(vertex, next, now);
        report?.(element, 'beginEvent', now);
      }
      const running = schedule.runningInterval((element.interval as Interval).begin);
      this.#publish(vertex, running, now);
      if (running.end > now) break;
      element.previous = running;
      element.interval = undefined;
      element.hasBegun = false;
      for (const arc of vertex.arcs) arc.provisional = [];
      schedule.begins.forgetBefore(running.begin);
      schedule.ends.forgetBefore(running.begin);
      this.#spend(1);
      report?.(element, 'endEvent', now);
    }
    const { interval, hasBegun } = element;
    const repeat = vertex.followsRepeats ? element.nextRepeat(now) : Infinity;
    if (interval) this.#wake(vertex, Math.min(hasBegun ? interval.end : interval.begin, repeat));
  }

  /** Sets an element's interval, and moves the instance times that follow from it. */
  #publish({ element, arcs }: Vertex, interval: Interval | undefined, now: Ticks): void {
    const old = element.interval;
    element.interval = interval;
    if (interval && old?.begin === interval.begin && old.end === interval.end && old.fullEnd === interval.fullEnd)
      return;
    if (!old && !interval) return;
    for (const arc of arcs) {
      const { time, list, provisional } = arc;
      const instants = interval ? instantsOf(time, interval, element) : [];
      if (instants.length === provisional.length && instants.every((instant, index) => instant === provisional[index]))
        continue;
      for (const instant of provisional) list.removeDerived(instant);
      for (const instant of instants) list.addDerived(instant);
      arc.provisional = instants;
      time.latest = instants.at(-1);
      this.#disturb(arc.owner, now);
    }
  }

  #repeated({ arcs }: Vertex, now: Ticks): void {
    for (const { time, list, owner } of arcs) {
      if (!followsEachRepeat(time)) continue;
      time.latest = now + toTicks(time.offset);
      list.addDerived(time.latest);
      this.#disturb(owner, now);
    }
  }

  #disturb(vertex: Vertex, now: Ticks): void {
    // Telling a dependent is part of an interval's cost: one element can have thousands.
    this.#spend(0.25);
    if (vertex.lastUpdate !== now || vertex.updatesThen < MOST_UPDATES_AN_INSTANT) this.#wake(vertex, now);
  }

  #wake(vertex: Vertex, time: Ticks): void {
    if (time >= (vertex.wake?.time ?? Infinity)) return;
    vertex.wake = { time, order: vertex.order, vertex };
    this.#wakes.push(vertex.wake);
  }
}

export const followsEachRepeat = ({ event }: Time): boolean => event === 'repeatEvent' || event === 'repeat';

function instantsOf(time: Time, { begin, end, fullEnd }: Interval, { timing }: TimedElement): Ticks[] {
  let instants: Ticks[] = [];
  if (time.baseBegin || time.event === 'beginEvent') instants = [begin];
  else if (time.event === 'endEvent') instants = [end];
  // As in Chromium, a restart adds an end and leaves the one that was announced. Taking it back could undo the restart.
  else if (time.timeType === TimeType.SYNC_BASED) instants = end === fullEnd ? [end] : [fullEnd, end];
  else if (time.iteration) {
    const elapsed = time.iteration * timing.duration;
    if (elapsed < timing.repeating && begin + elapsed < end) instants = [begin + elapsed];
  }
  const offset = toTicks(time.offset);
  return instants.filter(Number.isFinite).map((instant) => instant + offset);
}

/** Whether a time follows the timing of another animation, rather than an event from outside. */
export function followsTiming(time: Time): boolean {
  if (time.timeType === TimeType.SYNC_BASED || time.timeType === TimeType.REPEAT) return true;
  return time.event === 'beginEvent' || time.event === 'endEvent' || followsEachRepeat(time);
}

/** Splits elements into the groups that depend on each other, each in the order given. */
export function connectedGroups(elements: Iterable<TimedElement>): TimedElement[][] {
  const leaders = new Map<TimedElement, TimedElement>();
  for (const element of elements) leaders.set(element, element);
  const leaderOf = (element: TimedElement): TimedElement => {
    let at = element;
    for (let up = leaders.get(at) as TimedElement; up !== at; at = up, up = leaders.get(at) as TimedElement)
      leaders.set(at, leaders.get(up) as TimedElement);
    return at;
  };
  for (const element of leaders.keys()) {
    for (const { baseElement } of [...element.timing.begin, ...element.timing.end])
      if (baseElement && leaders.has(baseElement)) leaders.set(leaderOf(element), leaderOf(baseElement));
  }
  const groups = new Map<TimedElement, TimedElement[]>();
  for (const element of leaders.keys()) {
    const leader = leaderOf(element);
    if (!groups.get(leader)?.push(element)) groups.set(leader, [element]);
  }
  return [...groups.values()];
}
