import { FARTHEST, type Ticks, toSeconds, toTicks } from './clock-value.js';
import { TimeContainer } from './time-container.js';
import type { TimedElement } from './timed-element.js';
import { connectedGroups, Timegraph } from './timegraph.js';

export interface TimegraphEvent {
  readonly element: TimedElement;
  readonly type: 'beginEvent' | 'repeatEvent' | 'endEvent';
  /** In seconds. */
  readonly time: number;
  /** The iteration that a repeat starts. */
  readonly detail: number;
}

export type TimegraphListener = (event: TimegraphEvent) => void;

export interface TimelineHost {
  /** Counts intervals, and throws when there are too many. */
  spend?(intervals: number): void;
  /** Runs before input is placed on the timeline, and may move that to the present. */
  beforeInput?(): void;
  afterInput?(): void;
}

/** The timeline stops just short of where all times that are too large are put, so that those never come. */
const reachable = (seconds: number): Ticks => Math.min(toTicks(seconds), FARTHEST - 1);

/** The timeline of a document. */
export class TimedDocumentRoot extends TimeContainer {
  /** The wallclock time of 0, in milliseconds since 1970. */
  readonly documentBeginTime: number = Date.now();
  readonly #host: TimelineHost;
  readonly #listeners = new Set<TimegraphListener>();
  readonly #invalid = new Set<TimedElement>();
  /** For each active element, the interval and iteration that listeners know of. */
  readonly #reported = new Map<TimedElement, { begin: Ticks; iteration: number }>();
  #graphs: Timegraph[] = [];
  #needsGrouping = false;
  #now: Ticks = 0;

  constructor(host: TimelineHost = {}) {
    super();
    this.#host = host;
  }

  /** In seconds. */
  get currentTime(): number {
    return toSeconds(this.#now);
  }

  /** @internal */
  get now(): Ticks {
    return this.#now;
  }

  /** @internal */
  get graphs(): readonly Timegraph[] {
    this.settle();
    return this.#graphs;
  }

  override addChild(element: TimedElement): void {
    super.addChild(element);
    element.root = this;
    this.invalidate(element, true);
  }

  override removeChild(element: TimedElement): void {
    super.removeChild(element);
    element.root = element.interval = element.previous = undefined;
    element.hasBegun = false;
    this.#reported.delete(element);
    this.invalidate(element, true);
  }

  /** Gives a function that removes the listener. */
  addTimegraphListener(listener: TimegraphListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Jumps. Listeners hear only how the new state differs from the old. */
  seekTo(seconds: number): void {
    const to = reachable(seconds);
    const goesBack = to < this.#now;
    if (goesBack) for (const element of this.children) this.#invalid.add(element);
    this.#now = to;
    this.#replayInvalid();
    this.#advance();
    this.#reportChanges(false);
  }

  /** Plays forwards. Listeners hear of every begin and end on the way, and of the latest repeat. */
  advanceTo(seconds: number): void {
    this.settle();
    this.#now = Math.max(this.#now, reachable(seconds));
    const events: TimegraphEvent[] = [];
    this.#advance((element, type, time) => {
      if (type === 'endEvent') this.#reported.delete(element);
      else this.#reported.set(element, { begin: element.interval?.begin ?? time, iteration: 0 });
      events.push({ element, type, time: toSeconds(time), detail: 0 });
    });
    for (const event of events.sort((a, b) => a.time - b.time)) this.#emit(event);
    this.#reportChanges(true);
  }

  /** When, in seconds, anything next begins or ends, or also repeats. */
  nextEventTime(withRepeats: boolean): number {
    let next = Infinity;
    for (const graph of this.graphs) next = Math.min(next, graph.nextTime);
    for (const [element, { begin }] of this.#reported) {
      next = Math.min(next, element.schedule.nextShift(begin, this.#now));
      if (withRepeats) next = Math.min(next, element.nextRepeat(this.#now));
    }
    return next < FARTHEST ? toSeconds(next) : Infinity;
  }

  /** @internal Has an element's history worked out again, with that of all that it is tied to. */
  invalidate(element: TimedElement, arcsChanged = false): void {
    this.#invalid.add(element);
    this.#needsGrouping ||= arcsChanged;
  }

  /** @internal */
  catchUp(): void {
    this.#host.beforeInput?.();
    this.settle();
  }

  /** @internal */
  noteInput(element: TimedElement): void {
    this.invalidate(element);
    this.settle();
    this.#host.afterInput?.();
  }

  /** @internal */
  settle(): void {
    if (this.#invalid.size > 0) this.seekTo(this.currentTime);
  }

  #advance(report?: Parameters<Timegraph['advance']>[1]): void {
    for (const graph of this.#graphs) {
      try {
        graph.advance(this.#now, report);
      } catch (error) {
        // It stopped halfway through a step.
        graph.rewind();
        throw error;
      }
    }
  }

  #replayInvalid(): void {
    if (this.#invalid.size === 0) return;
    const isIntact = ({ elements }: Timegraph): boolean => !elements.some((element) => this.#invalid.has(element));
    if (this.#needsGrouping) {
      const intact = new Map(this.#graphs.filter(isIntact).map((graph) => [graph.elements[0], graph]));
      this.#graphs = connectedGroups(this.children).map((group) => {
        const old = intact.get(group[0]);
        if (old?.elements.length === group.length) return old;
        return new Timegraph(group, this.documentBeginTime, (count) => this.#host.spend?.(count));
      });
    } else {
      for (const graph of this.#graphs) if (!isIntact(graph)) graph.rewind();
    }
    this.#invalid.clear();
    this.#needsGrouping = false;
  }

  #reportChanges(withRepeats: boolean): void {
    const time = this.currentTime;
    for (const element of this.children) {
      const known = this.#reported.get(element);
      const begin = element.hasBegun ? element.interval?.begin : undefined;
      if (known && known.begin !== begin) {
        this.#reported.delete(element);
        this.#emit({ element, type: 'endEvent', time, detail: 0 });
      }
      if (begin === undefined) continue;
      const iteration = element.progress?.iteration ?? 0;
      if (known?.begin !== begin) {
        this.#reported.set(element, { begin, iteration });
        this.#emit({ element, type: 'beginEvent', time, detail: 0 });
        continue;
      }
      if (withRepeats && iteration > known.iteration)
        this.#emit({ element, type: 'repeatEvent', time, detail: iteration });
      known.iteration = iteration;
    }
  }

  #emit(event: TimegraphEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
