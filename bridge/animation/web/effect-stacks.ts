import { type EffectState, endTimeOf } from '../../../anim/effects/effect-timing.js';
import type { Course } from '../../../anim/timing/extent.js';
import { quote } from '../../../core/diagnostics.js';
import { type PseudoName, pseudoElementOf } from '../../../css/pseudo-elements.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { SVGAnimationEngine } from '../svg-animation-engine.js';
import type { Animation } from './animation.js';
import { eventsBetween } from './effect-events.js';
import { EffectStack, rankOf, textOf } from './effect-stack.js';
import { propertiesOf } from './effect-tracks.js';
import type { KeyframeEffect } from './keyframe-effect.js';

interface Entry {
  /** What the stack was found by. */
  readonly given: KeyframeEffect['target'] | undefined;
  readonly pseudoElement: string | null | undefined;
  readonly stack: EffectStack | undefined;
  /** What listeners have been told of. */
  told: EffectState | undefined;
  /** Between these times of the document it enters no other phase or iteration, and so needs no look. */
  quietFrom: number;
  quietUntil: number;
}

/** In milliseconds: a boundary that has just been reached is looked at once more. */
const LEEWAY = 2e-4;

/** The CSS animations, transitions and keyframe effects of a document that are not idle. */
export class EffectStacks {
  /** Rises when the set of targets changes. */
  version = 0;
  /** The place of each CSS animation in its `animation-name`. */
  readonly positions = new WeakMap<Animation, number>();
  /** CSS animations in parts that are not displayed. They still apply, since `use` may show those parts. */
  readonly hidden = new WeakSet<Animation>();
  readonly #engine: SVGAnimationEngine;
  readonly #onChange: (stack?: EffectStack) => void;
  readonly #entries = new Map<Animation, Entry>();
  readonly #stacks = new Map<SourceElement, EffectStack>();
  #deferred = new Set<Animation>();
  /** Stacks in which an animation may have replaced another. */
  readonly #unchecked = new Set<EffectStack>();
  #isScheduled = false;
  #reported = { time: 0, hadListeners: false };

  /** `onChange` is told of the stack whose values may differ now. */
  constructor(engine: SVGAnimationEngine, onChange: (stack?: EffectStack) => void) {
    this.#engine = engine;
    this.#onChange = onChange;
  }

  get stacks(): ReadonlyMap<SourceElement, EffectStack> {
    return this.#stacks;
  }

  /** Whether any value is on the move. */
  get isMoving(): boolean {
    for (const animation of this.#entries.keys())
      if (animation.isTicking && animation.state?.phase === 'active') return true;
    return false;
  }

  /** Follows any change to an animation or its effect. */
  update(animation: Animation, isLive: boolean): void {
    const { effect } = animation;
    let entry = this.#entries.get(animation);
    const told = entry?.told;
    if (entry && (!isLive || entry.given !== effect?.target || entry.pseudoElement !== effect?.pseudoElement)) {
      if (!isLive) this.#tell(animation, entry);
      this.#remove(animation);
      this.#onChange(entry.stack);
      entry = undefined;
    }
    if (isLive) {
      entry ??= this.#add(animation, told);
      entry.quietUntil = -Infinity;
      entry.stack?.reorder();
      if (this.#mayReplace(animation, entry)) this.#schedule();
      this.#onChange(entry.stack);
    }
  }

  /** Has an animation's pending task and its notice of a finish run in a microtask, or before the time is next set. */
  defer(animation: Animation): void {
    this.#deferred.add(animation);
    this.#schedule();
  }

  runDeferred(): void {
    while (this.#deferred.size > 0) {
      const due = this.#deferred;
      this.#deferred = new Set();
      for (const animation of due) animation.runDeferred();
    }
    this.#removeReplaced(false);
  }

  /** Queues a playback event. Only those of styles wait, with the events of time 0, for the timeline to start. */
  deliver(task: () => void, isOfStyle: boolean): void {
    const { events, context } = this.#engine;
    if (isOfStyle || !events.isHeld) events.enqueue(task);
    else context.userAgent.clock.schedule(task, 0);
  }

  /** From the lowest to the highest. https://drafts.csswg.org/web-animations-1/#relevant-animations-section */
  current(scope: SourceElement | ((target: SourceElement) => boolean)): Animation[] {
    const isRelevant = (animation: Animation): boolean => {
      const { state, playbackRate: rate } = animation;
      if (!state || this.hidden.has(animation) || animation.replaceState === 'removed') return false;
      return state.progress !== null || (state.phase === 'before' ? rate > 0 : rate < 0);
    };
    const stacks =
      typeof scope === 'function'
        ? [...this.#stacks.values()].filter(({ element }) => scope(element))
        : [this.#stacks.get(scope) ?? []].flat();
    const places = treeOrderOf(stacks);
    const found = stacks.flatMap(({ element, animations }) =>
      animations.filter(isRelevant).map((animation) => ({ animation, place: places.get(element) ?? 0 })),
    );
    found.sort(
      (a, b) =>
        rankOf(a.animation) - rankOf(b.animation) ||
        (a.animation.isOwned ? a.place - b.place : 0) ||
        this.#compare(a.animation, b.animation),
    );
    return found.map(({ animation }) => animation);
  }

  /** The text of each property of an animation, with all that lies under it. For `commitStyles`. */
  valuesUpTo(animation: Animation): Map<string, string> {
    const { effect } = animation;
    const isKept = this.#entries.has(animation);
    const { stack } = this.#entries.get(animation) ?? this.#add(animation, undefined);
    const values = stack?.values(this.#engine.context.styles.styleAround(stack.element), animation) ?? [];
    if (!isKept) this.#remove(animation);
    const names = effect ? propertiesOf(effect) : [];
    return new Map(
      values.filter(({ track }) => names.includes(track.name)).map((one) => [one.track.name, textOf(one)]),
    );
  }

  /** Queues the events of all that has happened since the last call. */
  reportProgress(): void {
    const { sampleTime: time, events } = this.#engine;
    const { hasListeners } = events;
    const last = this.#reported;
    this.#reported = { time, hadListeners: hasListeners };
    for (const [animation, entry] of this.#entries) {
      if (time >= entry.quietFrom && time < entry.quietUntil && hasListeners === last.hadListeners) continue;
      if (time !== last.time) animation.noticeFinish();
      if (hasListeners) this.#tell(animation, entry);
      // One that is held may have to follow the timeline again, once that moves.
      if (time === last.time && !animation.isTicking) continue;
      entry.quietFrom = time;
      const isBackwards = animation.playbackRate < 0 && animation.isTicking;
      entry.quietUntil = isBackwards ? time : animation.nextEventTime(hasListeners, LEEWAY) - 1e-9;
      if (time < last.time && entry.stack && !animation.isOwned) this.#unchecked.add(entry.stack);
      this.#mayReplace(animation, entry);
      if (!entry.stack?.element.isConnected && isSpent(animation)) this.#remove(animation);
    }
    if (time !== last.time) this.#removeReplaced(time < last.time);
  }

  nextEventTime(withIterations: boolean): number {
    let next = Infinity;
    for (const [animation, { quietUntil }] of this.#entries) {
      if (quietUntil < next) next = Math.min(next, animation.nextEventTime(withIterations));
    }
    return next;
  }

  courses(): Course[] {
    this.runDeferred();
    return [...this.#entries.keys()].flatMap((animation): Course[] => {
      const { effect, startTime, playbackRate, timeline } = animation;
      if (!effect || startTime === null || playbackRate === 0 || !timeline?.isActive) return [];
      const { delay, duration, direction } = effect.timing;
      const at = (localTime: number): number =>
        Math.max(0, timeline.originTime + startTime + localTime / playbackRate) / 1000;
      const end = playbackRate > 0 ? endTimeOf(effect.timing) : 0;
      if (end < Infinity) return [{ settles: at(end) }];
      const period = (duration * (direction.startsWith('alternate') ? 2 : 1)) / playbackRate / 1000;
      return period < Infinity ? [{ settles: at(delay), period }] : [];
    });
  }

  /** Lets go of what has run its course on an element that has left the document. */
  forgetSpent(element: SourceElement): void {
    for (const animation of this.#stacks.get(element)?.animations.filter(isSpent) ?? []) this.#remove(animation);
  }

  /** Drops a stack that has been sampled with no animation left. */
  release(stack: EffectStack): void {
    if (stack.animations.length === 0 && this.#stacks.delete(stack.element)) this.version++;
  }

  readonly #compare = (a: Animation, b: Animation): number => {
    const rank = rankOf(a);
    const byPosition = rank === 1 ? (this.positions.get(a) ?? 0) - (this.positions.get(b) ?? 0) : 0;
    return rank - rankOf(b) || byPosition || a.sequence - b.sequence;
  };

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueMicrotask(() => {
      this.#isScheduled = false;
      this.runDeferred();
    });
  }

  #mayReplace(animation: Animation, { stack }: Entry): boolean {
    if (!stack || animation.isOwned || animation.reachedState !== 'finished') return false;
    this.#unchecked.add(stack);
    return true;
  }

  #removeReplaced(restores: boolean): void {
    for (const stack of this.#unchecked) {
      this.#unchecked.delete(stack);
      for (const spent of stack.removeReplaced(restores)) this.#remove(spent);
      this.#onChange(stack);
    }
  }

  #add(animation: Animation, told: EffectState | undefined): Entry {
    const { context } = this.#engine;
    const { target: given, pseudoElement, unknownProperties = [] } = animation.effect ?? {};
    const element = given ? context.sourceOf(given) : undefined;
    const target = element && pseudoElement ? pseudoElementOf(element, pseudoElement as PseudoName) : element;
    if (target && !this.#stacks.has(target)) {
      this.#stacks.set(target, new EffectStack(target, context.styles, this.#compare));
      this.version++;
    }
    for (const name of unknownProperties)
      context.warn('unsupported-property', `The property ${quote(name)} cannot be animated`, element);
    const stack = target && this.#stacks.get(target);
    const entry = { given, pseudoElement, stack, told, quietFrom: 0, quietUntil: -Infinity };
    stack?.add(animation);
    this.#entries.set(animation, entry);
    return entry;
  }

  #remove(animation: Animation): void {
    this.#entries.get(animation)?.stack?.remove(animation);
    this.#entries.delete(animation);
  }

  #tell(animation: Animation, entry: Entry): void {
    const state = this.hidden.has(animation) ? undefined : animation.state;
    if (entry.stack && animation.isOwned) {
      for (const event of eventsBetween(animation, entry.stack.element, entry.told, state))
        this.#engine.events.emit(event);
    }
    entry.told = state;
  }
}

/** Whether it has finished, has said so, and shows nothing. */
function isSpent(animation: Animation): boolean {
  return !animation.isOwned && animation.ending.isReached && (animation.state?.progress ?? null) === null;
}

/** The place of each stack's element in its document. A pseudo-element comes just after its parent. */
function treeOrderOf(stacks: readonly EffectStack[]): Map<SourceElement, number> {
  const places = new Map<SourceElement, number>();
  const owned = stacks.filter(({ animations }) => animations.some(({ isOwned }) => isOwned));
  if (owned.length < 2) return places;
  owned[0].element.document.root.walk((element) => places.set(element, places.size));
  for (const { element } of owned) {
    const offset = element.localName === '::marker' ? 0.25 : element.localName === '::before' ? 0.5 : 0.75;
    if (!places.has(element)) places.set(element, (places.get(element.parent ?? element) ?? 0) + offset);
  }
  return places;
}
