import { type EffectState, effectStateAt, endTimeOf, nextBoundary } from '../../../anim/effects/effect-timing.js';
import { Playhead, type PlayState } from '../../../anim/effects/playhead.js';
import { TulisError } from '../../../core/errors.js';
import type { SVGAnimationEngine } from '../svg-animation-engine.js';
import type { KeyframeEffect } from './keyframe-effect.js';
import { Outcome } from './outcome.js';

export type { PlayState };
export type ReplaceState = 'active' | 'removed' | 'persisted';

export interface PlaybackEvent {
  readonly type: 'finish' | 'cancel' | 'remove';
  readonly target: Animation;
  readonly currentTime: number | null;
  readonly timelineTime: number | null;
}

/** The document's time, counted from another moment. */
export interface AnimationTimeline {
  /** The milliseconds of the document at which this timeline is at 0. */
  readonly originTime: number;
  /** One that is not has no time. */
  readonly isActive: boolean;
}

export const DOCUMENT_TIMELINE: AnimationTimeline = { originTime: 0, isActive: true };

let created = 0;

function requireNumber(name: string, value: number | null): number {
  if (!Number.isFinite(value)) throw new TulisError('bad-option', `${name} must be a number, not ${value}`);
  return value as number;
}

/**
 * Plays a `KeyframeEffect` on the document's timeline, with the names, the milliseconds and the procedures of
 * [Web Animations](https://drafts.csswg.org/web-animations-1/#the-animation-interface).
 *
 * @example await context.getAnimationEngine().animate(circle, { r: ['10px', '40px'] }, 500).finished;
 */
export class Animation {
  id = '';
  /** The name of its `@keyframes`, if it is a CSS animation. */
  animationName: string | undefined;
  /** The property, if it is a transition. */
  transitionProperty: string | undefined;
  onfinish: ((event: PlaybackEvent) => void) | null = null;
  oncancel: ((event: PlaybackEvent) => void) | null = null;
  onremove: ((event: PlaybackEvent) => void) | null = null;
  /** @internal Later ones lie higher. */
  readonly sequence: number = created++;
  /** @internal Whether a style keeps it, as a CSS animation or a transition. */
  isOwned = false;
  /** @internal */
  readiness: Outcome = new Outcome(true);
  /** @internal */
  ending: Outcome = new Outcome();
  readonly #playhead: Playhead;
  #engine: SVGAnimationEngine;
  #effect: KeyframeEffect | null = null;
  #timeline: AnimationTimeline | null;
  #replaceState: ReplaceState = 'active';
  /** A task takes effect as of the moment that it was asked for, however late it runs. So exports are repeatable. */
  #askedAt = 0;

  constructor(
    effect: KeyframeEffect | null,
    engine: SVGAnimationEngine,
    timeline: AnimationTimeline | null = DOCUMENT_TIMELINE,
  ) {
    this.#engine = engine;
    this.#timeline = timeline;
    this.#playhead = new Playhead({
      timelineTime: () => this.#timelineTime(),
      end: () => (this.#effect ? endTimeOf(this.#effect.timing) : 0),
      taskScheduled: (isNew) => {
        if (isNew) this.readiness = new Outcome();
        this.#askedAt = this.#engine.sampleTime * 1000;
        this.#engine.effects.defer(this);
      },
      becameReady: () => this.readiness.settle(true),
    });
    this.#attach(effect);
  }

  get effect(): KeyframeEffect | null {
    return this.#effect;
  }

  /** An effect that another animation has is taken from it. */
  set effect(effect: KeyframeEffect | null) {
    if (effect === this.#effect) return;
    this.catchUp();
    this.#attach(effect);
    this.changed();
  }

  get timeline(): AnimationTimeline | null {
    return this.#timeline;
  }

  set timeline(timeline: AnimationTimeline | null) {
    if (timeline === this.#timeline) return;
    const playhead = this.#present();
    this.#timeline = timeline;
    playhead.timelineChanged();
    this.changed();
  }

  get currentTime(): number | null {
    return this.#present().currentTime;
  }

  set currentTime(time: number | null) {
    if (time === null && this.currentTime === null) return;
    this.#present().seek(requireNumber('currentTime', time));
    this.changed(true);
  }

  get startTime(): number | null {
    return this.#playhead.startTime;
  }

  set startTime(time: number | null) {
    this.#present().setStartTime(time === null ? null : requireNumber('startTime', time));
    this.changed(true);
  }

  get playbackRate(): number {
    return this.#playhead.rate;
  }

  set playbackRate(rate: number) {
    this.changed(this.#present().setRate(requireNumber('playbackRate', rate)));
  }

  get playState(): PlayState {
    return this.#present().playState;
  }

  /** Whether a call of `play` or `pause` is yet to take effect. It does so in a microtask, or when the time is set. */
  get pending(): boolean {
    return this.#playhead.task !== undefined;
  }

  /** `removed` once it has finished, and other finished animations cover all its properties. */
  get replaceState(): ReplaceState {
    return this.#replaceState;
  }

  get ready(): Promise<Animation> {
    return this.readiness.promise<Animation>(this);
  }

  /** Rejects if it is cancelled first. */
  get finished(): Promise<Animation> {
    return this.ending.promise<Animation>(this);
  }

  /** Goes on, or starts again if it has finished. */
  play(): void {
    this.#present().play(true);
    this.changed();
  }

  pause(): void {
    this.#present().pause();
    this.changed();
  }

  reverse(): void {
    this.#present().reverse();
    this.changed();
  }

  /** Changes the rate once the animation is ready, with no jump. */
  updatePlaybackRate(rate: number): void {
    this.#present().updateRate(requireNumber('playbackRate', rate));
    this.changed();
  }

  finish(): void {
    this.#present().finish();
    this.changed(true);
    this.#notifyFinish();
  }

  /** https://drafts.csswg.org/web-animations-1/#canceling-an-animation-section */
  cancel(): void {
    const playhead = this.#playhead;
    if (playhead.playState === 'idle') return;
    if (playhead.task) {
      this.readiness.settle(false);
      this.readiness = new Outcome(true);
    }
    playhead.cancel();
    this.ending.settle(false);
    this.ending = new Outcome();
    this.#tell('cancel');
    this.changed();
  }

  /** Keeps it from being removed when others replace it, or brings it back. */
  persist(): void {
    this.#replaceState = 'persisted';
    this.valuesChanged();
  }

  /** @internal At the time that the engine has reached. */
  get state(): EffectState | undefined {
    return this.stateWith(false);
  }

  /** @internal */
  stateWith(includesEnds: boolean): EffectState | undefined {
    const { currentTime: time, rate } = this.#playhead;
    return time === null || !this.#effect
      ? undefined
      : effectStateAt(this.#effect.timing, time, rate < 0, includesEnds);
  }

  /** @internal Like `playState`, at the time that the engine has reached. */
  get reachedState(): PlayState {
    return this.#playhead.playState;
  }

  /** @internal Whether it moves with the document. */
  get isTicking(): boolean {
    return this.#playhead.followsTimeline;
  }

  /** @internal The time of the document, in seconds, at which it next enters a phase, or also an iteration. */
  nextEventTime(withIterations: boolean, leeway = 0): number {
    const { currentTime: time, rate } = this.#playhead;
    if (time === null || !this.isTicking) return Infinity;
    const timing = this.#effect?.timing;
    const edges = timing ? [0, timing.delay, endTimeOf(timing) - timing.endDelay] : [0];
    const earlier = Math.max(...edges.filter((edge) => edge < time - 1e-4));
    const next =
      rate < 0 ? earlier : timing ? nextBoundary(timing, time - leeway, withIterations) : Math.max(0, time + 1);
    return this.#engine.sampleTime + (next - time) / rate / 1000;
  }

  /** @internal Has it run from `time` on, as of the document's millisecond `at`. */
  anchor(at: number, time: number): void {
    const { playbackRate: rate } = this;
    this.#playhead.setStartTime(rate === 0 ? at : at - time / rate);
    this.changed(true);
  }

  /** @internal What a style asks for: now, or else as if it had been so from the document's millisecond `at` on. */
  setPaused(paused: boolean, at?: number): void {
    const playhead = this.#playhead;
    if (at === undefined) {
      if (paused) playhead.pause();
      else playhead.play(false);
      this.changed();
    } else if (paused) {
      playhead.setStartTime(null);
      playhead.seek(0);
      this.changed(true);
    } else {
      this.anchor(at, 0);
    }
  }

  /** @internal Cancels it, as the style that kept it lets go. */
  disown(): void {
    this.cancel();
    this.isOwned = false;
  }

  /** @internal Follows a target, or a new effect, into another document or shadow tree. */
  moveTo(engine: SVGAnimationEngine, effect: KeyframeEffect | null = this.#effect): void {
    if (engine === this.#engine) return;
    this.catchUp();
    this.#engine.effects.update(this, false);
    const playhead = this.#playhead;
    if (playhead.startTime !== null) playhead.startTime += (engine.catchUp() - this.#engine.sampleTime) * 1000;
    this.#engine = engine;
    if (effect !== this.#effect) this.#attach(effect);
    if (playhead.task) playhead.timelineChanged();
    this.changed();
  }

  /** @internal */
  setReplaceState(state: ReplaceState): void {
    this.#replaceState = state;
    if (state === 'removed') this.#tell('remove');
  }

  /** @internal Reaches the present, before a change to the effect. */
  catchUp(): void {
    this.#present();
  }

  /** @internal Updates the finished state, and tells the engine. */
  changed(didSeek = false): void {
    if (this.#updateFinishedState(didSeek)) this.#engine.effects.defer(this);
    this.valuesChanged();
  }

  /** @internal Tells the engine of a change that leaves the timing as it is. */
  valuesChanged(): void {
    this.#engine.effects.update(this, this.#playhead.playState !== 'idle');
  }

  /** @internal Follows the timeline. */
  noticeFinish(): void {
    if (this.#updateFinishedState(false)) this.#notifyFinish();
  }

  /** @internal Runs the pending task, and the notice of a finish. */
  runDeferred(): void {
    if (this.#playhead.task && this.#timeline?.isActive) {
      this.#playhead.runTask(this.#askedAt - this.#timeline.originTime);
      this.#updateFinishedState(false);
      this.#engine.effects.update(this, true);
    }
    this.#notifyFinish();
  }

  #attach(effect: KeyframeEffect | null): void {
    if (effect?.animation) effect.animation.effect = null;
    if (this.#effect) this.#effect.animation = undefined;
    this.#effect = effect;
    if (effect) effect.animation = this;
  }

  #timelineTime(): number | null {
    return this.#timeline?.isActive ? this.#engine.sampleTime * 1000 - this.#timeline.originTime : null;
  }

  #present(): Playhead {
    this.#engine.catchUp();
    // Between its boundaries, the engine leaves an animation alone.
    if (!this.#playhead.isHeld) this.#playhead.limit(false);
    return this.#playhead;
  }

  /** Tells whether a finish is yet to be made known. */
  #updateFinishedState(didSeek: boolean): boolean {
    this.#playhead.limit(didSeek);
    const isFinished = this.#playhead.playState === 'finished';
    if (!isFinished && this.ending.isReached) this.ending = new Outcome();
    return isFinished && !this.ending.isReached;
  }

  /** https://drafts.csswg.org/web-animations-1/#finish-notification-steps */
  #notifyFinish(): void {
    if (this.ending.isReached || this.#playhead.playState !== 'finished') return;
    this.ending.settle(true);
    this.#tell('finish');
  }

  #tell(type: PlaybackEvent['type']): void {
    const event = { type, target: this, currentTime: this.#playhead.currentTime, timelineTime: this.#timelineTime() };
    this.#engine.effects.deliver(() => this[`on${type}`]?.(event), this.isOwned);
  }
}
