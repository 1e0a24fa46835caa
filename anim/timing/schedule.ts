import { FARTHEST, type Ticks, toTicks } from './clock-value.js';
import { InstanceList } from './instance-list.js';
import { type Time, TimeType } from './time.js';
import type { Timing } from './timing.js';

export interface Interval {
  readonly begin: Ticks;
  readonly end: Ticks;
  /** Where it would end if no restart cut it short. */
  readonly fullEnd: Ticks;
}

/** A pause, a resumption or a seek within the interval that starts at `begin`. */
export interface Shift {
  readonly begin: Ticks;
  readonly at: Ticks;
  readonly activeTime: Ticks;
  readonly paused: boolean;
}

/** One element's instance times, and the rules of SMIL that make intervals of them. */
export class Schedule {
  timing: Timing;
  readonly begins = new InstanceList();
  readonly ends = new InstanceList();
  /** The begins of intervals that input ended in the very instant in which they began. */
  readonly endedAtOnce = new Set<Ticks>();
  #shifts: Shift[] = [];
  /** Whether an end can still arrive, so that an interval may begin with none in sight. */
  #isOpenEnded = true;

  constructor(timing: Timing) {
    this.timing = timing;
  }

  /** Leaves only what is written and what input gave. `epoch` is the wallclock time at which the document began. */
  reset(epoch: number): void {
    const written = (time: Time): Ticks[] => {
      if (time.timeType === TimeType.OFFSET || time.isLoad) time.latest = toTicks(time.offset);
      else if (time.date !== undefined) time.latest = toTicks((time.date - epoch) / 1000);
      else if (time.timeType === TimeType.INDEFINITE) time.latest = Infinity;
      else {
        if (time.baseElement) time.latest = undefined;
        return [];
      }
      return [time.latest];
    };
    const { begin, end } = this.timing;
    this.begins.reset(begin.flatMap(written));
    this.ends.reset(end.flatMap(written));
    this.#isOpenEnded = end.some((time) => (time.event ?? time.key ?? time.iteration) !== undefined);
  }

  /** The interval that follows `previous` and is not over by `now`. */
  nextInterval(previous: Interval | undefined, now: Ticks): Interval | undefined {
    if (previous && this.timing.restart === 'never') return undefined;
    let least = previous ? Math.max(previous.end, previous.begin + 1) : -FARTHEST;
    for (;;) {
      const begin = this.begins.firstFrom(least);
      if (begin === undefined || begin === Infinity) return undefined;
      if (!this.#isOpenEnded && this.ends.hasScheduled && this.ends.firstFrom(begin + 1) === undefined)
        return undefined;
      const end = this.#endOf(begin);
      if (end > now || begin >= now) return { begin, end, fullEnd: end };
      least = Math.max(end, begin + 1);
    }
  }

  /** An interval that has begun, with the end that it has by what is known now. */
  runningInterval(begin: Ticks): Interval {
    const fullEnd = this.#endOf(begin);
    const restart = this.timing.restart === 'always' ? this.begins.firstFrom(begin + 1) : undefined;
    return { begin, end: Math.min(fullEnd, restart ?? Infinity), fullEnd };
  }

  /** Records a shift, which takes the place of any later ones. */
  shift(shift: Shift): void {
    this.#shifts = [...this.#shifts.filter(({ begin, at }) => begin !== shift.begin || at < shift.at), shift];
  }

  shiftAt(begin: Ticks, time: Ticks): Shift | undefined {
    return this.#shifts.length === 0
      ? undefined
      : this.#shifts.findLast((shift) => shift.begin === begin && shift.at <= time);
  }

  /** How far the interval that starts at `begin` has run at a time. */
  activeTime(begin: Ticks, time: Ticks): Ticks {
    const shift = this.shiftAt(begin, time);
    return shift ? shift.activeTime + (shift.paused ? 0 : time - shift.at) : time - begin;
  }

  /** When the element is next paused, resumed or moved. */
  nextShift(begin: Ticks, after: Ticks): Ticks {
    return this.#shifts.find((shift) => shift.begin === begin && shift.at > after)?.at ?? Infinity;
  }

  #endOf(begin: Ticks): Ticks {
    const { repeating, min, max } = this.timing;
    const shift = this.shiftAt(begin, Infinity);
    let played = begin + repeating;
    if (shift) played = shift.paused ? Infinity : shift.at + Math.max(0, repeating - shift.activeTime);
    const asked = this.endedAtOnce.has(begin) ? begin : (this.ends.firstFrom(begin + 1) ?? Infinity);
    return Math.min(begin + max, Math.max(begin + min, Math.min(played, asked)));
  }
}
