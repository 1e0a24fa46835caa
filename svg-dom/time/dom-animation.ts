import type { Animation, PlaybackEvent } from '../../bridge/animation/web/animation.js';
import type { Outcome } from '../../bridge/animation/web/outcome.js';
import { TulisError } from '../../core/errors.js';
import type { SourceElement } from '../../dom/source-element.js';
import { toDouble, toInstance, toText } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { PlatformObject } from '../idl/realm.js';
import { Session } from '../session.js';
import { counterparts, DomAnimationEffect, DomEffect, targetOf } from './dom-effect.js';
import { counterpartOf, DomAnimationTimeline } from './dom-timeline.js';
import { createEvent } from './events.js';

const isNull = (value: unknown): boolean => value === null || value === undefined;
const toNullable = (value: unknown): number | null => (isNull(value) ? null : toDouble(value));

export const toEffect = (value: unknown): DomAnimationEffect | null =>
  isNull(value) ? null : toInstance(value, DomAnimationEffect, 'AnimationEffect');
export const toTimeline = (value: unknown): DomAnimationTimeline | null =>
  isNull(value) ? null : toInstance(value, DomAnimationTimeline, 'AnimationTimeline');

/** https://drafts.csswg.org/web-animations-1/#the-animation-interface */
export class DomAnimation extends PlatformObject {
  readonly animation: Animation;
  readonly #session: Session;
  readonly #handlers = new Map<string, { callback: unknown; listener: EventListener }>();

  constructor(session: Session, animation: Animation) {
    super();
    this.animation = animation;
    this.#session = session;
    animation.onfinish = animation.oncancel = animation.onremove = (event) => this.#dispatch(event);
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
    return effect && (counterparts.get(effect) ?? new DomEffect(effect, this.#session.realm.window));
  }

  set effect(value: unknown) {
    const { animation } = this;
    const effect = toEffect(value)?.effect ?? null;
    const target = effect && targetOf(effect);
    const engine = target && Session.of(target).context.getAnimationEngine();
    if (engine) animation.moveTo(engine, effect);
    animation.effect = effect;
  }

  get timeline(): PlatformObject | null {
    return counterpartOf(this.animation.timeline, this.#session.document);
  }

  set timeline(value: unknown) {
    if (value !== this.timeline) this.animation.timeline = toTimeline(value)?.timeline ?? null;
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
    return this.#styled().playState;
  }

  get replaceState(): string {
    return this.animation.replaceState;
  }

  get pending(): boolean {
    return this.#styled().pending;
  }

  get ready(): Promise<unknown> {
    return this.#promiseOf(this.animation.readiness);
  }

  get finished(): Promise<unknown> {
    return this.#promiseOf(this.animation.ending);
  }

  get onfinish(): unknown {
    return this.#handlers.get('finish')?.callback ?? null;
  }

  set onfinish(handler: unknown) {
    this.#setHandler('finish', handler);
  }

  get oncancel(): unknown {
    return this.#handlers.get('cancel')?.callback ?? null;
  }

  set oncancel(handler: unknown) {
    this.#setHandler('cancel', handler);
  }

  get onremove(): unknown {
    return this.#handlers.get('remove')?.callback ?? null;
  }

  set onremove(handler: unknown) {
    this.#setHandler('remove', handler);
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
    this.#control('finish');
  }

  cancel(): void {
    this.animation.catchUp();
    this.animation.cancel();
  }

  updatePlaybackRate(rate: unknown): void {
    this.animation.updatePlaybackRate(toDouble(rate));
  }

  persist(): void {
    this.animation.persist();
  }

  /** https://drafts.csswg.org/web-animations-1/#commit-computed-styles */
  commitStyles(): void {
    const effect = this.effect as DomEffect | null;
    const target = effect?.target as HTMLElement | null | undefined;
    if (!effect || !target) return;
    if (effect.pseudoElement || !target.style)
      throw new Fault('NoModificationAllowedError', 'The target of the animation has no style attribute');
    const session = Session.of(target);
    const { context } = session;
    let isRendered = target.isConnected;
    for (let at: SourceElement | null = session.current(target); at && isRendered; at = at.parent)
      isRendered = context.styles.styleOf(at).display !== 'none';
    if (!isRendered) throw new Fault('InvalidStateError', 'The target of the animation is not rendered');
    for (const [name, text] of context.getAnimationEngine().effects.valuesUpTo(this.animation)) {
      if (target.style.getPropertyValue(name) !== text) target.style.setProperty(name, text);
    }
  }

  /** With pending edits applied, where those can play, pause or cancel it. */
  #styled(): Animation {
    if (this.animation.isOwned) this.#session.flush();
    return this.animation;
  }

  /** These take no argument, so a refusal is always one of state. */
  #control(action: 'play' | 'pause' | 'reverse' | 'finish'): void {
    const animation = this.#styled();
    try {
      animation[action]();
    } catch (error) {
      throw error instanceof TulisError && error.code === 'bad-option'
        ? new Fault('InvalidStateError', error.message)
        : error;
    }
  }

  #promiseOf(outcome: Outcome): Promise<unknown> {
    const { realm } = this.#session;
    const reason = (): unknown => new realm.window.DOMException('The animation was cancelled', 'AbortError');
    return outcome.promise(realm.wrap(this), realm.window.Promise, reason);
  }

  /** https://html.spec.whatwg.org/multipage/webappapis.html#event-handler-attributes */
  #setHandler(type: string, callback: unknown): void {
    const target = this.#session.realm.wrap(this) as EventTarget;
    const known = this.#handlers.get(type);
    if (typeof callback !== 'function') {
      if (known) target.removeEventListener(type, known.listener);
      this.#handlers.delete(type);
    } else if (known) {
      known.callback = callback;
    } else {
      const handler = { callback, listener: (event: Event): void => handler.callback.call(target, event) };
      this.#handlers.set(type, handler);
      target.addEventListener(type, handler.listener);
    }
  }

  #dispatch({ type, currentTime, timelineTime }: PlaybackEvent): void {
    const { realm } = this.#session;
    const event = createEvent(realm, 'AnimationPlaybackEvent', type, { currentTime, timelineTime });
    (realm.wrap(this) as EventTarget).dispatchEvent(event);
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
