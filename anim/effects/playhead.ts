import { TulisError } from '../../core/errors.js';

export type PlayState = 'idle' | 'running' | 'paused' | 'finished';

export interface PlayheadHost {
  /** `null` with no timeline, or an inactive one. */
  timelineTime(): number | null;
  /** Where the effect ends. */
  end(): number;
  /** A task has been scheduled. `isNew` unless it takes the place of another. */
  taskScheduled(isNew: boolean): void;
  /** The task has run, or is needed no more. */
  becameReady(): void;
}

/** To the nanosecond, which takes away what binary fractions add. */
const tidy = (milliseconds: number): number => Math.round(milliseconds * 1e6) / 1e6 + 0;

function refuse(message: string): never {
  throw new TulisError('bad-option', message);
}

/**
 * The times of one animation, in milliseconds, and the procedures that change them. The host follows each with `limit`.
 * https://drafts.csswg.org/web-animations-1/#animations
 */
export class Playhead {
  startTime: number | null = null;
  rate = 1;
  task: 'play' | 'pause' | undefined;
  readonly #host: PlayheadHost;
  #holdTime: number | null = null;
  #pendingRate: number | undefined;
  #previousTime: number | null = null;

  constructor(host: PlayheadHost) {
    this.#host = host;
  }

  get currentTime(): number | null {
    return this.#holdTime ?? this.#unconstrainedTime();
  }

  get effectiveRate(): number {
    return this.#pendingRate ?? this.rate;
  }

  /** https://drafts.csswg.org/web-animations-1/#play-states */
  get playState(): PlayState {
    const { currentTime: time, startTime, task, effectiveRate: rate } = this;
    if (time === null && startTime === null && !task) return 'idle';
    if (task === 'pause' || (startTime === null && task !== 'play')) return 'paused';
    const isAtLimit = time !== null && (rate > 0 ? time >= this.#end() : rate < 0 && time <= 0);
    return isAtLimit ? 'finished' : 'running';
  }

  /** Whether the time stands still, whatever the timeline does. */
  get isHeld(): boolean {
    return this.#holdTime !== null;
  }

  /** Whether the current time moves with the timeline, or will once the task has run. */
  get followsTimeline(): boolean {
    return this.rate !== 0 && this.playState === 'running' && this.#host.timelineTime() !== null;
  }

  /** https://drafts.csswg.org/web-animations-1/#setting-the-timeline */
  timelineChanged(): void {
    if (this.startTime !== null) this.#holdTime = null;
    if (this.task) this.#host.taskScheduled(false);
  }

  /** https://drafts.csswg.org/web-animations-1/#setting-the-current-time-of-an-animation */
  seek(time: number): void {
    this.#seekSilently(time);
    if (this.task !== 'pause') return;
    this.#holdTime = time;
    this.#applyPendingRate();
    this.startTime = null;
    this.#dropTask();
  }

  /** https://drafts.csswg.org/web-animations-1/#setting-the-start-time-of-an-animation */
  setStartTime(startTime: number | null): void {
    if (this.#host.timelineTime() === null && startTime !== null) this.#holdTime = null;
    const previous = this.currentTime;
    this.#applyPendingRate();
    this.startTime = startTime;
    if (startTime === null) this.#holdTime = previous;
    else if (this.rate !== 0) this.#holdTime = null;
    this.#dropTask();
  }

  /** https://drafts.csswg.org/web-animations-1/#playing-an-animation-section */
  play(rewinds: boolean): void {
    const { currentTime: time, effectiveRate: rate, task } = this;
    const end = this.#end();
    if (rewinds && rate > 0 && (time === null || time < 0 || time >= end)) this.#holdTime = 0;
    else if (rewinds && rate < 0 && (time === null || time <= 0 || time > end)) this.#holdTime = this.#finiteEnd();
    else if (time === null && (rate === 0 || this.startTime === null)) this.#holdTime = 0;
    if (this.#holdTime !== null) this.startTime = null;
    else if (!task && this.#pendingRate === undefined) return;
    this.#schedule('play');
  }

  /** https://drafts.csswg.org/web-animations-1/#pausing-an-animation-section */
  pause(): void {
    if (this.playState === 'paused') return;
    if (this.currentTime === null) this.#holdTime = this.rate >= 0 ? 0 : this.#finiteEnd();
    this.#schedule('pause');
  }

  /** Runs the pending play or pause task, as of a time on the timeline. */
  runTask(readyTime: number): void {
    const reached = this.startTime === null ? null : tidy((readyTime - this.startTime) * this.rate);
    const time = this.#holdTime ?? reached;
    const startsAnew = this.#holdTime !== null || this.#pendingRate !== undefined;
    this.#applyPendingRate();
    if (this.task === 'pause') {
      this.#holdTime = time;
      this.startTime = null;
    } else if (startsAnew && time !== null) {
      this.startTime = this.#startFor(time, readyTime);
      this.#holdTime = this.rate === 0 ? time : null;
    }
    this.#dropTask();
  }

  /** https://drafts.csswg.org/web-animations-1/#finishing-an-animation-section */
  finish(): void {
    const rate = this.effectiveRate;
    if (rate === 0) refuse('An animation that stands still cannot finish');
    const limit = rate > 0 ? this.#finiteEnd() : 0;
    this.#applyPendingRate();
    this.#seekSilently(limit);
    const now = this.#host.timelineTime();
    if (this.startTime === null && now !== null) this.startTime = this.#startFor(limit, now);
    if (this.startTime === null) return;
    if (this.task === 'pause') this.#holdTime = null;
    this.#dropTask();
  }

  /** Makes it idle. A task is dropped without a word to the host. */
  cancel(): void {
    if (this.task) this.#applyPendingRate();
    this.task = undefined;
    this.#holdTime = this.startTime = this.#previousTime = null;
  }

  /** Tells whether that was a seek. https://drafts.csswg.org/web-animations-1/#setting-the-playback-rate-of-an-animation */
  setRate(rate: number): boolean {
    const time = this.currentTime;
    this.#pendingRate = undefined;
    this.rate = rate;
    if (time !== null) this.seek(time);
    return time !== null;
  }

  /** https://drafts.csswg.org/web-animations-1/#seamlessly-updating-the-playback-rate-of-an-animation */
  updateRate(rate: number): void {
    const { playState } = this;
    this.#pendingRate = rate;
    if (this.task) return;
    if (playState === 'running' && this.currentTime !== null) {
      this.play(false);
      return;
    }
    const time = playState === 'finished' ? this.#unconstrainedTime() : null;
    this.#applyPendingRate();
    if (time !== null) this.startTime = this.#startFor(time, this.#host.timelineTime() as number);
  }

  /** https://drafts.csswg.org/web-animations-1/#reversing-an-animation-section */
  reverse(): void {
    if (this.#host.timelineTime() === null) refuse('An animation with no active timeline cannot be reversed');
    const original = this.#pendingRate;
    this.#pendingRate = 0 - this.effectiveRate;
    try {
      this.play(true);
    } catch (error) {
      this.#pendingRate = original;
      throw error;
    }
  }

  /** Holds the time at the limit that it has reached. https://drafts.csswg.org/web-animations-1/#updating-the-finished-state */
  limit(didSeek: boolean): void {
    const time = didSeek ? this.currentTime : this.#unconstrainedTime();
    if (time !== null && this.startTime !== null && !this.task) {
      const end = this.#end();
      const now = this.#host.timelineTime();
      if (this.rate > 0 && time >= end) {
        this.#holdTime = didSeek ? time : Math.max(this.#previousTime ?? end, end);
      } else if (this.rate < 0 && time <= 0) {
        this.#holdTime = didSeek ? time : Math.min(this.#previousTime ?? 0, 0);
      } else if (this.rate !== 0 && now !== null) {
        if (didSeek && this.#holdTime !== null) this.startTime = this.#startFor(this.#holdTime, now);
        this.#holdTime = null;
      }
    }
    this.#previousTime = this.currentTime;
  }

  #unconstrainedTime(): number | null {
    const now = this.startTime === null ? null : this.#host.timelineTime();
    return now === null ? null : tidy((now - (this.startTime as number)) * this.rate);
  }

  #seekSilently(time: number): void {
    const now = this.#host.timelineTime();
    if (this.#holdTime !== null || this.startTime === null || now === null || this.rate === 0) this.#holdTime = time;
    else this.startTime = this.#startFor(time, now);
    if (now === null) this.startTime = null;
    this.#previousTime = null;
  }

  /** The start time with which the animation is at `time` when the timeline is at `now`. */
  #startFor(time: number, now: number): number {
    return this.rate === 0 ? now : now - time / this.rate;
  }

  #end(): number {
    return tidy(this.#host.end());
  }

  #finiteEnd(): number {
    const end = this.#end();
    return end < Infinity ? end : refuse('An endless animation has no end to go to');
  }

  #applyPendingRate(): void {
    this.rate = this.effectiveRate;
    this.#pendingRate = undefined;
  }

  #schedule(task: 'play' | 'pause'): void {
    const isNew = !this.task;
    this.task = task;
    this.#host.taskScheduled(isNew);
  }

  #dropTask(): void {
    if (!this.task) return;
    this.task = undefined;
    this.#host.becameReady();
  }
}
