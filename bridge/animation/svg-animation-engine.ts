import { DocumentClock } from '../../anim/document-clock.js';
import type { DocumentTimers } from '../../anim/document-timers.js';
import { FrameLimiter } from '../../anim/frame-limiter.js';
import { HeldTime } from '../../anim/held-time.js';
import { toSeconds } from '../../anim/timing/clock-value.js';
import { type Course, combineCourses, type Timeline } from '../../anim/timing/extent.js';
import { TimedDocumentRoot } from '../../anim/timing/timed-document-root.js';
import type { TimedElement } from '../../anim/timing/timed-element.js';
import { TulisError } from '../../core/errors.js';
import type { SourceElement } from '../../dom/source-element.js';
import type { AnyElement, BridgeContext } from '../bridge-context.js';
import type { UpdateManager } from '../build/update-manager.js';
import { runInBackground } from './background-run.js';
import { type AnimationEvent, EventQueue } from './event-queue.js';
import { ImageTimelines } from './image-timelines.js';
import { Sampler } from './sampler.js';
import { FragmentClocks, type SvgClock } from './smil/fragment-clocks.js';
import { Animation } from './web/animation.js';
import { EffectStacks } from './web/effect-stacks.js';
import { type EffectOptions, KeyframeEffect } from './web/keyframe-effect.js';
import type { KeyframesInput } from './web/keyframe-input.js';

/**
 * The timeline of one document, for SMIL, CSS and keyframe effects alike. It starts paused at 0. Times are in seconds.
 *
 * @example view.context.getAnimationEngine().setCurrentTime(1.5);
 */
export class SVGAnimationEngine {
  readonly context: BridgeContext;
  /** The root of the SMIL timing graph. */
  readonly documentRoot: TimedDocumentRoot;
  /** @internal */
  readonly limiter = new FrameLimiter();
  /** @internal */
  readonly events = new EventQueue();
  /** @internal */
  readonly effects: EffectStacks;
  /** @internal */
  readonly images = new ImageTimelines(this);
  readonly #clock: DocumentClock;
  readonly #sampler: Sampler;
  readonly #fragments: FragmentClocks;
  readonly #watchers = new Set<() => void>();
  #intervals = 0;
  readonly #held: HeldTime;

  constructor(context: BridgeContext) {
    this.context = context;
    this.#held = new HeldTime(context.userAgent.clock);
    this.effects = new EffectStacks(this, (stack) => {
      if (stack) this.#sampler.outdate(stack);
      this.#wake();
    });
    this.documentRoot = this.#createRoot();
    this.#fragments = new FragmentClocks({
      createRoot: () => this.#createRoot(),
      present: () => this.#present(),
      catchUp: () => {
        this.#refreshTiming();
        return this.catchUp();
      },
      changed: () => this.#changed(),
    });
    this.#sampler = new Sampler(this, this.#fragments);
    this.#clock = new DocumentClock(context.userAgent.clock, {
      moveTo: (time, plays) => this.#moveTo(time, plays),
      prepareStep: () => this.effects.runDeferred(),
      nextEventTime: () => (this.events.hasListeners ? this.nextEventTime : Infinity),
      deliverEvents: () => this.events.deliver(),
      onChange: () => this.#wake(),
    });
    this.limiter.onChange = () => this.#wake();
  }

  get currentTime(): number {
    return this.events.scheduleDelivery ? this.catchUp() : this.#clock.present;
  }

  /** Jumps to a time. Listeners hear only of what is active there and was not before, and the reverse. */
  setCurrentTime(seconds: number): void {
    this.#set(seconds, false);
  }

  /** Plays up to a time at once, with every event on the way. */
  advanceTo(seconds: number): void {
    this.#set(seconds, true);
  }

  get paused(): boolean {
    return this.#clock.paused;
  }

  pause(): void {
    try {
      this.catchUp();
    } finally {
      this.#clock.pause();
    }
  }

  /** Lets the time follow the user agent's clock. A playing view or `runInBackground` then acts on it. */
  unpause(): void {
    this.events.release();
    this.#clock.unpause();
    this.#holdTime(this.#held.time ?? this.#clock.time);
  }

  /** Runs in real time with no renderer, and keeps no process alive. Gives a function that stops that. */
  runInBackground(): () => void {
    return runInBackground(this);
  }

  /** Timers that follow this timeline, for scripts. */
  get timers(): DocumentTimers {
    return this.#clock.timers;
  }

  /** Brings all animated values up to date, and the scene too in the DYNAMIC state. */
  sample(): void {
    const manager = this.context.updates;
    if (manager && this.context === this.context.primary) manager.flush();
    else if (this.#sampler.isStale) this.#sampler.sample();
  }

  /** Where the document ends or loops, by what is known now. */
  getTimeline(): Timeline {
    this.sample();
    return combineCourses(this.courses());
  }

  /** @internal */
  courses(): Course[] {
    this.#intervals = 0;
    return [...this.#sampler.smil.courses(), ...this.effects.courses(), ...this.images.courses()];
  }

  /** The clock of an element's SMIL animations. In an HTML page, each outermost `svg` has its own. */
  clockOf(element: AnyElement): SvgClock {
    this.#refreshTiming();
    return this.#fragments.around(this.context.sourceOf(element)) ?? this;
  }

  timedElementOf(element: AnyElement): TimedElement | undefined {
    this.#refreshTiming();
    if (this.events.scheduleDelivery) this.catchUp();
    return this.#sampler.smil.of(this.context.sourceOf(element))?.timed;
  }

  /** The element that an animation element animates. */
  targetOf(element: AnyElement): SourceElement | undefined {
    this.#refreshTiming();
    return this.#sampler.smil.of(this.context.sourceOf(element))?.target;
  }

  /** Follows a link to an animation element: seeks to its begin if that is known, and else begins it. */
  activate(element: AnyElement): boolean {
    const timed = this.timedElementOf(element);
    const begin = (timed?.hasBegun ? timed.interval : (timed?.previous ?? timed?.interval))?.begin;
    if (begin === undefined) timed?.beginElement();
    else this.clockOf(element).setCurrentTime(toSeconds(begin));
    return timed !== undefined;
  }

  /** Tells of an event, where there is no DOM to dispatch it in. */
  handleEvent(element: AnyElement, type: string): void {
    this.#refreshTiming();
    this.#sampler.smil.eventBases.handleEvent(this.context.sourceOf(element), type);
  }

  handleKey(key: string): void {
    this.#refreshTiming();
    this.#sampler.smil.eventBases.handleKey(key);
  }

  /** Listens for begins, repeats and ends. Gives a function that stops that. */
  onEvent(listener: (event: AnimationEvent) => void): () => void {
    return this.events.listen(listener);
  }

  /** Starts a keyframe effect now, as `Element.animate` does. Its times are in milliseconds. */
  animate(element: AnyElement, keyframes: KeyframesInput, options: number | EffectOptions = {}): Animation {
    const animation = new Animation(new KeyframeEffect(element, keyframes, options), this);
    animation.id = (typeof options === 'object' && options.id) || '';
    animation.play();
    return animation;
  }

  /** The transitions, CSS animations and keyframe effects that apply or are yet to, of one element or of all. */
  getAnimations(element?: AnyElement, { subtree = false }: { subtree?: boolean } = {}): Animation[] {
    this.sample();
    const source = element && this.context.sourceOf(element);
    if (!source) return this.effects.current((target) => target.isConnected);
    return this.effects.current(subtree ? (target) => source.contains(target) : source);
  }

  /** @internal The time that values are sampled at. */
  get sampleTime(): number {
    return this.#clock.time;
  }

  /** @internal The next begin, repeat or end. */
  get nextEventTime(): number {
    const repeats = this.events.hasListeners;
    let next = Math.min(
      this.documentRoot.nextEventTime(repeats),
      this.effects.nextEventTime(repeats),
      this.images.nextEventTime,
    );
    for (const clock of this.#fragments.connected) next = Math.min(next, clock.nextEventTime(repeats));
    return next;
  }

  /** @internal Whether the picture changes from moment to moment. */
  get isMoving(): boolean {
    return this.#sampler.smil.isMoving || this.effects.isMoving || this.images.isMoving;
  }

  /** @internal Whether the time or an animation has changed since the last sample. */
  get isStale(): boolean {
    return this.#sampler.isStale;
  }

  /** @internal Hears when the engine needs attention sooner than it had said. */
  onChange(watcher: () => void): () => void {
    this.#watchers.add(watcher);
    return () => this.#watchers.delete(watcher);
  }

  /** @internal Pauses where it is, after a failure that moving on would repeat. */
  halt(): void {
    this.#clock.pause();
  }

  /** @internal Plays up to the present, with its timers and events. */
  tick(): void {
    this.#clock.tick();
  }

  /** @internal Reaches the present, and gives it. */
  catchUp(): number {
    this.#clock.catchUp(this.#present());
    return this.#clock.time;
  }

  /** @internal Takes part in every update. */
  follow(manager: UpdateManager): void {
    const sampler = this.#sampler;
    sampler.observe();
    manager.addParticipant({
      beforeUpdate: () => {
        if (sampler.wasEdited || this.events.scheduleDelivery) this.catchUp();
        // After an edit, the styles that values build on are not known yet.
        if (sampler.isStale && !sampler.wasEdited) sampler.sample();
      },
      restyled: (elements, contained) => {
        if (sampler.wasEdited || elements === 'all') sampler.sample(elements, contained);
      },
    });
  }

  /** @internal Samples for a build from nothing. */
  beginBuild(): void {
    this.#intervals = 0;
    this.#sampler.observe();
    const restyled = this.context.isDynamic() && this.#sampler.wasEdited ? 'all' : 'loaded';
    this.context.userAgent.budget.step(() => this.#sampler.sample(restyled));
  }

  /** @internal Samples what extensions have added since `beginBuild`. */
  finishPreparing(): void {
    if (this.#sampler.wasEdited) this.#sampler.sample('loaded');
    if (!this.context.updates || this.context !== this.context.primary) this.#sampler.stopObserving();
  }

  /** @internal */
  dispose(): void {
    this.#sampler.stopObserving();
    this.#sampler.smil.eventBases.clear();
    this.events.dispose();
    this.#watchers.clear();
  }

  #createRoot(): TimedDocumentRoot {
    const { budget } = this.context.userAgent;
    const root = new TimedDocumentRoot({
      spend: (intervals) => {
        this.#intervals += intervals;
        budget.check('animationIntervals', this.#intervals);
        budget.tick();
      },
      beforeInput: () => {
        this.#refreshTiming();
        this.catchUp();
      },
      afterInput: () => {
        this.events.release();
        this.#changed();
      },
    });
    root.addTimegraphListener(({ element: timed, type, detail }) => {
      const element = this.#sampler.smil.elementOf(timed);
      if (element) this.events.emit({ element, type, detail });
    });
    return root;
  }

  #set(seconds: number, plays: boolean): void {
    if (!Number.isFinite(seconds)) throw new TulisError('bad-option', `The time must be a number, not ${seconds}`);
    // An edit that is still pending happened at the old time, and its transitions start there.
    this.#refreshTiming();
    if (this.#sampler.wasEdited) this.sample();
    this.events.release();
    this.#clock.set(Math.max(0, seconds), plays);
  }

  #moveTo(time: number, plays: boolean): void {
    this.#holdTime(time);
    this.#refreshTiming();
    this.context.userAgent.budget.step(() => {
      this.documentRoot[plays ? 'advanceTo' : 'seekTo'](time);
      for (const clock of this.#fragments.connected) clock.follow(time, plays);
    });
    this.effects.reportProgress();
    this.images.moveTo(time);
    this.#sampler.outdate();
  }

  #refreshTiming(): void {
    this.#intervals = 0;
    this.context.mirror?.flush();
    this.#sampler.refreshTiming();
  }

  #present(): number {
    return this.#held.time ?? this.#holdTime(this.#clock.present);
  }

  /** With no frames to hold it still, the time stays as it was first read in a task. */
  #holdTime(time: number): number {
    if (this.events.scheduleDelivery) this.#held.hold(time);
    return time;
  }

  #changed(): void {
    this.#sampler.outdate();
    this.#wake();
  }

  #wake(): void {
    for (const watcher of this.#watchers) watcher();
  }
}
