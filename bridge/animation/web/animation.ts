import { type EffectState, effectStateAt, endTimeOf, nextBoundary } from '../../../anim/effects/effect-timing.js';
import { TulisError } from '../../../core/errors.js';
import type { SVGAnimationEngine } from '../svg-animation-engine.js';
import type { KeyframeEffect } from './keyframe-effect.js';

export type PlayState = 'idle' | 'running' | 'paused' | 'finished';

export interface PlaybackEvent {
  readonly type: 'finish' | 'cancel';
  readonly target: Animation;
  readonly currentTime: number | null;
}

interface Ending {
  readonly promise: Promise<Animation>;
  resolve(animation: Animation): void;
  reject(reason: unknown): void;
}

/**
 * Plays a `KeyframeEffect` on the document's timeline, with the names and the milliseconds of Web Animations.
 *
 * @example await context.getAnimationEngine().animate(circle, { r: ['10px', '40px'] }, 500).finished;
 */
export class Animation {
  id = '';
  readonly effect: KeyframeEffect | null;
  /** The name of its `@keyframes`, if it is a CSS animation. */
  animationName: string | undefined;
  /** The property, if it is a transition. */
  transitionProperty: string | undefined;
  onfinish: ((event: PlaybackEvent) => void) | null = null;
  oncancel: ((event: PlaybackEvent) => void) | null = null;
  readonly #engine: SVGAnimationEngine;
  /** Its own time at one time of the document. The rest follows from that, so a seek of the document is exact. */
  #anchor: { at: number; time: number } | undefined;
  #rate = 1;
  #isPaused = false;
  #wasFinished = false;
  #ending: Ending | undefined;

  constructor(effect: KeyframeEffect | null, engine: SVGAnimationEngine) {
    this.effect = effect;
    this.#engine = engine;
    if (effect) effect.animation = this;
  }

  get currentTime(): number | null {
    return this.#timeAt(this.#now());
  }

  set currentTime(time: number | null) {
    if (time === null || !Number.isFinite(time))
      throw new TulisError('bad-option', `currentTime must be a number, not ${time}`);
    this.#isPaused ||= !this.#anchor;
    this.anchor(this.#now(), time);
  }

  get startTime(): number | null {
    if (!this.#anchor || this.#isPaused) return null;
    return this.#anchor.at - (this.#rate && this.#anchor.time / this.#rate);
  }

  set startTime(at: number | null) {
    const time = this.currentTime;
    this.#isPaused = at === null;
    if (at !== null) this.anchor(at, 0);
    else if (time !== null) this.anchor(this.#now(), time);
  }

  get playbackRate(): number {
    return this.#rate;
  }

  set playbackRate(rate: number) {
    if (!Number.isFinite(rate)) throw new TulisError('bad-option', `playbackRate must be a number, not ${rate}`);
    const time = this.currentTime;
    this.#rate = rate;
    if (time !== null) this.anchor(this.#now(), time);
  }

  get playState(): PlayState {
    return this.#playStateAt(this.#now());
  }

  get ready(): Promise<Animation> {
    return Promise.resolve(this);
  }

  /** Rejects if it is cancelled first. */
  get finished(): Promise<Animation> {
    if (!this.#ending) {
      const ending: Partial<Ending> = {};
      const promise = new Promise<Animation>((resolve, reject) => Object.assign(ending, { resolve, reject }));
      promise.catch(() => {});
      this.#ending = { ...(ending as Ending), promise };
      if (this.#wasFinished) this.#ending.resolve(this);
    }
    return this.#ending.promise;
  }

  /** Goes on, or starts again if it has finished. */
  play(): void {
    const time = this.currentTime;
    const isOver = time === null || this.#isAtLimit(time) || time < 0 || time > this.#end;
    const from = isOver ? this.#edge(this.#rate < 0) : time;
    this.#isPaused = false;
    this.anchor(this.#now(), from);
  }

  pause(): void {
    this.setPaused(true, this.#now());
  }

  reverse(): void {
    this.playbackRate = -this.#rate;
    this.play();
  }

  finish(): void {
    const time = this.#edge(this.#rate >= 0);
    this.#isPaused = false;
    this.anchor(this.#now(), time);
  }

  cancel(): void {
    if (!this.#anchor) return;
    this.#anchor = undefined;
    this.#isPaused = false;
    this.#ending?.reject(new TulisError('aborted', 'The animation was cancelled'));
    this.#ending = undefined;
    this.#tell('cancel');
    this.changed();
  }

  /** @internal At the time that the engine has reached. */
  get state(): EffectState | undefined {
    const time = this.#timeAt(this.#engine.sampleTime * 1000);
    return time === null || !this.effect ? undefined : effectStateAt(this.effect.timing, time, this.#rate < 0);
  }

  /** @internal Whether it moves with the document. */
  get isTicking(): boolean {
    return this.#rate !== 0 && this.#playStateAt(this.#engine.sampleTime * 1000) === 'running';
  }

  /** @internal The time of the document, in seconds, at which it next enters a phase, or also an iteration. */
  nextEventTime(withIterations: boolean): number {
    if (!this.effect || !this.isTicking) return Infinity;
    const now = this.#engine.sampleTime;
    const time = this.#timeAt(now * 1000) as number;
    const { timing } = this.effect;
    const earlier = [0, timing.delay, this.#end - timing.endDelay].filter((edge) => edge < time - 1e-4);
    const next = this.#rate > 0 ? nextBoundary(timing, time, withIterations) : Math.max(...earlier);
    return now + (next - time) / this.#rate / 1000;
  }

  /** @internal */
  anchor(at: number, time: number): void {
    this.#anchor = { at, time };
    this.changed();
  }

  /** @internal */
  setPaused(paused: boolean, at: number): void {
    const time = this.#timeAt(at) ?? this.#edge(this.#rate < 0);
    this.#isPaused = paused;
    this.anchor(at, time);
  }

  /** @internal */
  changed(): void {
    this.#engine.effects.update(this, this.#anchor !== undefined);
    this.noticeFinish();
  }

  /** @internal */
  noticeFinish(): void {
    const isFinished = this.#playStateAt(this.#engine.sampleTime * 1000) === 'finished';
    if (isFinished === this.#wasFinished) return;
    this.#wasFinished = isFinished;
    if (isFinished) {
      this.#ending?.resolve(this);
      this.#tell('finish');
    } else {
      this.#ending = undefined;
    }
  }

  get #end(): number {
    return this.effect ? endTimeOf(this.effect.timing) : 0;
  }

  #edge(last: boolean): number {
    if (last && this.#end === Infinity) throw new TulisError('bad-option', 'An endless animation has no end to go to');
    return last ? this.#end : 0;
  }

  #now(): number {
    return this.#engine.catchUp() * 1000;
  }

  #timeAt(now: number): number | null {
    if (!this.#anchor) return null;
    const { at, time } = this.#anchor;
    if (this.#isPaused) return time;
    const reached = Math.round((time + (now - at) * this.#rate) * 1e6) / 1e6;
    return this.#rate < 0 ? Math.max(reached, Math.min(time, 0)) : Math.min(reached, Math.max(time, this.#end));
  }

  #isAtLimit(time: number): boolean {
    return this.#rate > 0 ? time >= this.#end : this.#rate < 0 && time <= 0;
  }

  #playStateAt(now: number): PlayState {
    const time = this.#timeAt(now);
    return time === null ? 'idle' : this.#isPaused ? 'paused' : this.#isAtLimit(time) ? 'finished' : 'running';
  }

  #tell(type: PlaybackEvent['type']): void {
    const currentTime = this.#timeAt(this.#engine.sampleTime * 1000);
    this.#engine.events.enqueue(() => this[`on${type}`]?.({ type, target: this, currentTime }));
  }
}
