import type { Animation, PlaybackEvent } from '../../bridge/animation/web/animation.js';
import { getOrCreate } from '../../core/collections.js';
import { TulisError } from '../../core/errors.js';
import { computedValue } from '../computed-style.js';
import { toDouble, toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { PlatformObject } from '../idl/realm.js';
import type { Session } from '../session.js';
import { counterparts, DomEffect, timelineOfDocument } from './dom-effect.js';
import { createEvent } from './events.js';

const toNullable = (value: unknown): number | null => (value === null || value === undefined ? null : toDouble(value));

export class DomAnimation extends PlatformObject {
  readonly animation: Animation;
  readonly #session: Session;
  readonly #handlers: Record<string, unknown> = { finish: null, cancel: null };
  readonly #promises = new WeakMap<Promise<Animation>, Promise<unknown>>();
  #ready: Promise<unknown> | undefined;

  constructor(session: Session, animation: Animation) {
    super();
    this.animation = animation;
    this.#session = session;
    animation.onfinish = animation.oncancel = (event) => this.#dispatch(event);
    counterparts.set(animation, this);
  }

  get id(): string {
    return this.animation.id;
  }

  set id(id: unknown) {
    this.animation.id = toText(id);
  }

  get effect(): PlatformObject | null {
    const { effect } = this.animation;
    return effect && (counterparts.get(effect) ?? new DomEffect(effect));
  }

  get timeline(): PlatformObject {
    return timelineOfDocument(this.#session.document);
  }

  get currentTime(): number | null {
    return this.animation.currentTime;
  }

  set currentTime(time: unknown) {
    this.animation.currentTime = toNullable(time);
  }

  get startTime(): number | null {
    return this.animation.startTime;
  }

  set startTime(time: unknown) {
    this.animation.startTime = toNullable(time);
  }

  get playbackRate(): number {
    return this.animation.playbackRate;
  }

  set playbackRate(rate: unknown) {
    this.animation.playbackRate = toDouble(rate);
  }

  get playState(): string {
    return this.animation.playState;
  }

  /** With no frame to wait for, every change takes effect at once. */
  get pending(): boolean {
    return false;
  }

  get ready(): Promise<unknown> {
    this.#ready ??= this.#ownPromise(this.animation.ready);
    return this.#ready;
  }

  get finished(): Promise<unknown> {
    const { finished } = this.animation;
    return getOrCreate(this.#promises, finished, () => this.#ownPromise(finished));
  }

  get onfinish(): unknown {
    return this.#handlers.finish;
  }

  set onfinish(handler: unknown) {
    this.#handlers.finish = typeof handler === 'function' ? handler : null;
  }

  get oncancel(): unknown {
    return this.#handlers.cancel;
  }

  set oncancel(handler: unknown) {
    this.#handlers.cancel = typeof handler === 'function' ? handler : null;
  }

  play(): void {
    this.#control('play');
  }

  pause(): void {
    this.#control('pause');
  }

  reverse(): void {
    this.#control('reverse');
  }

  finish(): void {
    if (this.playbackRate === 0) throw new Fault('InvalidStateError', 'An animation that stands still cannot finish');
    this.#control('finish');
  }

  cancel(): void {
    this.#control('cancel');
  }

  updatePlaybackRate(rate: unknown): void {
    this.playbackRate = rate;
  }

  /** Writes the present values of the animated properties to the target's `style`. */
  commitStyles(): void {
    const effect = this.effect as DomEffect | null;
    const target = effect?.target as HTMLElement | null | undefined;
    if (!effect || !target) return;
    for (const name of new Set(effect.effect.keyframes.flatMap(({ values }) => [...values.keys()]))) {
      target.style.setProperty(name, computedValue(target, name) ?? '');
    }
  }

  /** These fail only where they would have to go to the end of an endless animation. */
  #control(action: 'play' | 'pause' | 'reverse' | 'finish' | 'cancel'): void {
    try {
      this.animation[action]();
    } catch (error) {
      throw error instanceof TulisError && error.code === 'bad-option'
        ? new Fault('InvalidStateError', error.message)
        : error;
    }
  }

  #ownPromise(promise: Promise<Animation>): Promise<unknown> {
    const { realm } = this.#session;
    const own = new realm.window.Promise((resolve, reject) => {
      promise.then(
        () => resolve(realm.wrap(this)),
        () => reject(new realm.window.DOMException('The animation was cancelled', 'AbortError')),
      );
    });
    // As in a browser, a cancelled animation is no unhandled rejection.
    own.catch(() => {});
    return own;
  }

  #dispatch({ type, currentTime }: PlaybackEvent): void {
    const { realm, context } = this.#session;
    const target = realm.wrap(this) as EventTarget;
    const handler = this.#handlers[type] as EventListener | null;
    const timelineTime = context.getAnimationEngine().currentTime * 1000;
    if (handler) target.addEventListener(type, handler, { once: true });
    target.dispatchEvent(createEvent(realm, 'AnimationPlaybackEvent', type, { currentTime, timelineTime }));
  }
}

export class DomCssAnimation extends DomAnimation {
  get animationName(): string | undefined {
    return this.animation.animationName;
  }
}

export class DomCssTransition extends DomAnimation {
  get transitionProperty(): string | undefined {
    return this.animation.transitionProperty;
  }
}
