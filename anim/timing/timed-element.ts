import { type Ticks, toSeconds, toTicks } from './clock-value.js';
import { type Interval, Schedule } from './schedule.js';
import type { Time } from './time.js';
import type { TimedDocumentRoot } from './timed-document-root.js';
import type { Timing } from './timing.js';

/** Where an element stands in its simple duration. */
export interface Progress {
  /** From 0 to 1. */
  readonly fraction: number;
  readonly iteration: number;
  /** When its interval began. Later ones lie higher in the sandwich. */
  readonly begin: Ticks;
}

/**
 * An element of the timing graph. Times are in seconds on the document's timeline.
 *
 * @example context.getAnimationEngine().timedElementOf(animate)?.beginElementAt(0.5);
 */
export class TimedElement {
  /** The animation element, where there is a W3C document. */
  element: Element | null = null;
  /** @internal */
  readonly schedule: Schedule;
  /** @internal The interval that is running, or else the next. */
  interval: Interval | undefined;
  /** @internal The last one that has ended. */
  previous: Interval | undefined;
  /** @internal */
  hasBegun = false;
  /** @internal */
  root: TimedDocumentRoot | undefined;

  constructor(timing: Timing) {
    this.schedule = new Schedule(timing);
  }

  get timing(): Timing {
    return this.schedule.timing;
  }

  set timing(timing: Timing) {
    this.schedule.timing = timing;
    this.root?.invalidate(this, true);
  }

  get beginTimes(): readonly Time[] {
    this.root?.settle();
    return this.timing.begin;
  }

  get endTimes(): readonly Time[] {
    this.root?.settle();
    return this.timing.end;
  }

  /** The begin of the interval that is running, or else of the next, if there is one. */
  get startTime(): number | undefined {
    this.root?.settle();
    return this.interval && toSeconds(this.interval.begin);
  }

  /** The end of that interval, as far as it is known. */
  get endTime(): number | undefined {
    this.root?.settle();
    return this.interval && toSeconds(this.interval.end);
  }

  /** Infinite where it is indefinite. */
  get simpleDuration(): number {
    return toSeconds(this.timing.duration);
  }

  get isActive(): boolean {
    this.root?.settle();
    return this.hasBegun;
  }

  get isFrozen(): boolean {
    return !this.isActive && this.timing.freezes && this.previous !== undefined;
  }

  /** Gives false where `restart` forbids it. */
  beginElement(): boolean {
    return this.beginElementAt(0);
  }

  beginElementAt(offset: number): boolean {
    const { root, schedule } = this;
    if (!root || !Number.isFinite(offset)) return false;
    root.catchUp();
    const time = root.now + toTicks(offset);
    const { restart } = this.timing;
    if (restart === 'never' && (this.hasBegun || this.previous)) return false;
    if (restart === 'whenNotActive' && this.hasBegun && time < (this.interval as Interval).end) return false;
    schedule.endedAtOnce.delete(time);
    schedule.begins.addInput(time);
    root.noteInput(this);
    return true;
  }

  /** Gives false where the element is not active. */
  endElement(): boolean {
    return this.endElementAt(0);
  }

  endElementAt(offset: number): boolean {
    const running = Number.isFinite(offset) ? this.#running() : undefined;
    if (!running) return false;
    const time = running.root.now + toTicks(offset);
    if (time <= running.begin) this.schedule.endedAtOnce.add(running.begin);
    else this.schedule.ends.addInput(time);
    running.root.noteInput(this);
    return true;
  }

  /** Holds an active element where it is, which puts off its end. */
  pauseElement(): boolean {
    return this.#shift(true);
  }

  resumeElement(): boolean {
    return this.#shift(false);
  }

  /** Moves an active element to so many seconds after its begin. */
  seekElement(seconds: number): boolean {
    return seconds >= 0 && Number.isFinite(seconds) && this.#shift(undefined, toTicks(seconds));
  }

  /** @internal Nothing, where the element has no effect at present. */
  get progress(): Progress | undefined {
    const now = this.root?.now ?? 0;
    const { duration, repeating, freezes } = this.timing;
    const interval = this.hasBegun ? this.interval : freezes ? this.previous : undefined;
    if (!interval) return undefined;
    const { begin } = interval;
    const elapsed = Math.min(this.schedule.activeTime(begin, Math.min(now, interval.end)), repeating);
    const isOver = !this.hasBegun || elapsed === repeating;
    if (isOver && !freezes) return undefined;
    if (duration === Infinity) return { fraction: 0, iteration: 0, begin };
    // An element freezes on the last value that it showed, and not on the first of what would have come next.
    const iteration = Math.max(0, isOver ? Math.ceil(elapsed / duration) - 1 : Math.floor(elapsed / duration));
    const within = elapsed - iteration * duration;
    return {
      fraction: (isOver && within > 0 && within < duration ? within - 1e-3 : within) / duration,
      iteration,
      begin,
    };
  }

  /** @internal When the running interval next starts an iteration. */
  nextRepeat(now: Ticks): Ticks {
    const { duration, repeating } = this.timing;
    if (!this.hasBegun || duration >= repeating) return Infinity;
    const { begin, end } = this.interval as Interval;
    if (this.schedule.shiftAt(begin, now)?.paused) return Infinity;
    const elapsed = this.schedule.activeTime(begin, now);
    const left = duration - (elapsed % duration);
    return elapsed + left < repeating && now + left < end ? now + left : Infinity;
  }

  #running(): { root: TimedDocumentRoot; begin: Ticks } | undefined {
    const { root } = this;
    root?.catchUp();
    return root && this.hasBegun ? { root, begin: (this.interval as Interval).begin } : undefined;
  }

  #shift(paused: boolean | undefined, activeTime?: Ticks): boolean {
    const running = this.#running();
    if (!running) return false;
    const { root, begin } = running;
    const wasPaused = this.schedule.shiftAt(begin, root.now)?.paused ?? false;
    if (paused === wasPaused) return false;
    activeTime ??= this.schedule.activeTime(begin, root.now);
    this.schedule.shift({ begin, at: root.now, activeTime, paused: paused ?? wasPaused });
    root.noteInput(this);
    return true;
  }
}
