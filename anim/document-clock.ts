import type { Clock } from './clock.js';
import { DocumentTimers } from './document-timers.js';

/** What a document's clock drives. Times are in seconds. */
export interface Driven {
  /** `plays` tells passing through the time between from jumping over it. */
  moveTo(time: number, plays: boolean): void;
  /** Work that was put off must be done before the time goes on. */
  prepareStep(): void;
  /** The next moment that someone is waiting to hear of. */
  nextEventTime(): number;
  deliverEvents(): void;
  /** The time has been set, or has started or stopped, or a timer was added. */
  onChange(): void;
}

/** After so many events in one step, the rest are delivered together at its end. */
const MOST_STOPS = 256;

/** The time of a document: paused, following a clock, or set. It stops for timers and events on its way. */
export class DocumentClock {
  readonly timers: DocumentTimers;
  readonly #clock: Clock;
  readonly #driven: Driven;
  #time = 0;
  /** The clock's reading at time 0, while it runs. */
  #origin: number | undefined;
  #lastTick: number | undefined;
  #isTravelling = false;

  constructor(clock: Clock, driven: Driven) {
    this.#clock = clock;
    this.#driven = driven;
    this.timers = new DocumentTimers(
      () => this.present,
      () => driven.onChange(),
    );
  }

  /** The time that has been reached. */
  get time(): number {
    return this.#time;
  }

  /** The time that it is, which runs ahead of `time` between ticks. */
  get present(): number {
    if (this.#origin === undefined || this.#isTravelling) return this.#time;
    return Math.max(this.#time, (this.#clock.now() - this.#origin) / 1000);
  }

  get paused(): boolean {
    return this.#origin === undefined;
  }

  pause(): void {
    this.#origin = undefined;
    this.#lastTick = this.#clock.now();
    this.#driven.onChange();
  }

  unpause(): void {
    this.#origin ??= this.#clock.now() - this.#time * 1000;
    this.#driven.onChange();
  }

  /** Reaches the present, but leaves timers and events for the next tick: it is called from inside scripts. */
  catchUp(present: number): void {
    // A jump would tell of none of the repeats on the way.
    for (let stops = 0; present > this.#time; stops++) {
      const event = stops < MOST_STOPS ? this.#driven.nextEventTime() : Infinity;
      this.#move(event > this.#time ? Math.min(event, present) : present, true);
    }
  }

  set(time: number, plays: boolean): void {
    if (this.#isTravelling) {
      // A script that seeks does not move its own timers.
      this.timers.shift(time - this.#time);
      this.#move(time, false);
    } else {
      this.#travel(time, plays && time >= this.#time);
    }
    if (!this.paused) this.#origin = this.#clock.now() - this.#time * 1000;
    this.#driven.onChange();
  }

  /** Plays up to the present. Timers go on even while a script has paused the animations. */
  tick(): void {
    const now = this.#clock.now();
    if (this.paused) this.timers.shift(((this.#lastTick ?? now) - now) / 1000);
    this.#lastTick = now;
    if (!this.#isTravelling) this.#travel(this.present, true);
  }

  #travel(target: number, plays: boolean): void {
    const { timers } = this;
    const wasPaused = this.paused;
    const shiftedBefore = timers.shifted;
    const goal = (): number => (this.paused && !wasPaused ? this.#time : target + (timers.shifted - shiftedBefore));
    this.#isTravelling = true;
    try {
      for (let stops = 0; ; stops++) {
        this.#driven.prepareStep();
        const event = plays && stops < MOST_STOPS ? this.#driven.nextEventTime() : Infinity;
        const next = Math.min(timers.nextTime, event);
        if (next > goal()) break;
        this.#move(Math.max(next, Math.min(this.#time, goal())), plays);
        if (plays) this.#driven.deliverEvents();
        timers.runDue(this.#time);
      }
      this.#move(goal(), plays);
      if (plays) this.#driven.deliverEvents();
    } finally {
      this.#isTravelling = false;
    }
  }

  #move(time: number, plays: boolean): void {
    this.#time = time;
    this.#driven.moveTo(time, plays);
  }
}
