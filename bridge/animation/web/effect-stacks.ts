import { type EffectState, endTimeOf } from '../../../anim/effects/effect-timing.js';
import type { Course } from '../../../anim/timing/extent.js';
import { getOrCreate } from '../../../core/collections.js';
import { longhandNamed } from '../../../css/properties/table.js';
import type { OverlayLevel, SourceElement } from '../../../dom/source-element.js';
import type { BridgeContext } from '../../bridge-context.js';
import type { EventQueue } from '../event-queue.js';
import type { Animation } from './animation.js';
import { eventsBetween } from './effect-events.js';
import { animatableValue, tracksOf } from './effect-tracks.js';

interface Entry {
  readonly target: SourceElement | undefined;
  /** What listeners have been told of. */
  told: EffectState | undefined;
}

/** Finished animations stay for a seek back in time, but only this many an element. */
const MOST_FINISHED = 64;

/** The running CSS animations, transitions and keyframe effects of a document, and how they combine on each element. */
export class EffectStacks {
  /** Rises when the set of targets changes. */
  version = 0;
  /** The place of each CSS animation in its `animation-name`. */
  readonly positions = new WeakMap<Animation, number>();
  /** CSS animations in parts that are not displayed. They still apply, since `use` may show those parts. */
  readonly hidden = new WeakSet<Animation>();
  readonly #context: BridgeContext;
  readonly #events: EventQueue;
  readonly #onChange: () => void;
  readonly #entries = new Map<Animation, Entry>();
  readonly #stacks = new Map<SourceElement, Set<Animation>>();

  constructor(context: BridgeContext, events: EventQueue, onChange: () => void) {
    this.#context = context;
    this.#events = events;
    this.#onChange = onChange;
  }

  get targets(): Iterable<SourceElement> {
    return this.#stacks.keys();
  }

  /** Whether any value is on the move. */
  get isMoving(): boolean {
    for (const animation of this.#entries.keys())
      if (animation.isTicking && animation.state?.phase === 'active') return true;
    return false;
  }

  update(animation: Animation, isLive: boolean): void {
    const entry = this.#entries.get(animation);
    if (isLive && !entry) this.#add(animation);
    if (!isLive && entry) {
      this.#tell(animation, entry);
      this.#remove(animation);
    }
    this.#onChange();
  }

  /** Those that apply or are yet to, from the lowest to the highest. */
  current(accepts: (target: SourceElement) => boolean): Animation[] {
    const relevant = (animation: Animation): boolean =>
      !this.hidden.has(animation) && (animation.state?.progress !== null || animation.playState !== 'finished');
    const found = [...this.#stacks].flatMap(([target, stack]) => (accepts(target) ? this.#ordered(stack) : []));
    return found.filter(relevant).sort((a, b) => rankOf(a) - rankOf(b));
  }

  /** Queues the events of all that has happened since the last call. */
  reportProgress(): void {
    for (const [animation, entry] of this.#entries) {
      if (this.#events.hasListeners) this.#tell(animation, entry);
      animation.noticeFinish();
    }
  }

  nextEventTime(withIterations: boolean): number {
    let next = Infinity;
    for (const animation of this.#entries.keys()) next = Math.min(next, animation.nextEventTime(withIterations));
    return next;
  }

  courses(): Course[] {
    return [...this.#entries.keys()].flatMap((animation): Course[] => {
      const { effect, startTime, playbackRate } = animation;
      if (!effect || startTime === null || playbackRate === 0) return [];
      const { delay, duration, direction } = effect.timing;
      const at = (localTime: number): number => Math.max(0, startTime + localTime / playbackRate) / 1000;
      const end = playbackRate > 0 ? endTimeOf(effect.timing) : 0;
      if (end < Infinity) return [{ settles: at(end) }];
      const period = (duration * (direction.startsWith('alternate') ? 2 : 1)) / playbackRate / 1000;
      return period < Infinity ? [{ settles: at(delay), period }] : [];
    });
  }

  /** Overlays an element with the present values of its effects. */
  sample(element: SourceElement): void {
    const stack = this.#stacks.get(element);
    if (!stack) return;
    const { styles } = this.#context;
    const values = { animation: new Map<string, unknown>(), transition: new Map<string, unknown>() };
    let style: ReturnType<typeof styles.styleOf> | undefined;
    for (const animation of element.isConnected ? this.#ordered(stack) : []) {
      const { effect, state } = animation;
      if (!effect || !state || state.progress === null) continue;
      style ??= styles.styleUnderEffects(element);
      const layer = values[animation.transitionProperty === undefined ? 'animation' : 'transition'];
      for (const [name, track] of tracksOf(effect, styles, element, style)) {
        const { longhand } = track;
        const base = longhand
          ? animatableValue(styles, element, style, longhand)
          : (style.custom.get(name) ?? 'initial');
        layer.set(
          name,
          track.valueAt(state.progress, state.before, layer.has(name) ? layer.get(name) : base, style.color),
        );
      }
    }
    for (const name of values.animation.keys()) values.transition.delete(name);
    this.#overlay(element, 'animation', values.animation);
    this.#overlay(element, 'transition', values.transition);
    if (stack.size === 0 && this.#stacks.delete(element)) this.version++;
  }

  #overlay(element: SourceElement, level: OverlayLevel, values: ReadonlyMap<string, unknown>): void {
    const set = (name: string, text?: string): void => {
      if (element.setAnimatedProperty(name, text, level)) this.#context.styles.markStale(element);
    };
    for (const name of element.animatedProperties(level)?.keys() ?? []) if (!values.has(name)) set(name);
    for (const [name, value] of values) set(name, longhandNamed(name)?.type.format(value) ?? (value as string));
  }

  #ordered(stack: ReadonlySet<Animation>): Animation[] {
    const positionOf = (animation: Animation): number => this.positions.get(animation) ?? 0;
    return [...stack].sort((a, b) => rankOf(a) - rankOf(b) || positionOf(a) - positionOf(b));
  }

  #add(animation: Animation): void {
    const given = animation.effect?.target;
    const target = given ? this.#context.sourceOf(given) : undefined;
    this.#entries.set(animation, { target, told: undefined });
    if (!target) return;
    if (!this.#stacks.has(target)) this.version++;
    const stack = getOrCreate(this.#stacks, target, () => new Set()).add(animation);
    if (stack.size <= MOST_FINISHED || rankOf(animation) < 2) return;
    const finished = [...stack].filter((other) => rankOf(other) === 2 && !other.isTicking && other.startTime !== null);
    const shown = new Set<string>();
    for (const [age, other] of finished.reverse().entries()) {
      const names =
        other.state?.progress === null
          ? []
          : (other.effect?.keyframes.flatMap(({ values }) => [...values.keys()]) ?? []);
      if (age >= MOST_FINISHED && names.every((name) => shown.has(name))) this.#remove(other);
      for (const name of names) shown.add(name);
    }
  }

  #remove(animation: Animation): void {
    const target = this.#entries.get(animation)?.target;
    if (target) this.#stacks.get(target)?.delete(animation);
    this.#entries.delete(animation);
  }

  #tell(animation: Animation, entry: Entry): void {
    const state = this.hidden.has(animation) ? undefined : animation.state;
    if (entry.target)
      for (const event of eventsBetween(animation, entry.target, entry.told, state)) this.#events.emit(event);
    entry.told = state;
  }
}

function rankOf({ transitionProperty, animationName }: Animation): number {
  return transitionProperty !== undefined ? 0 : animationName !== undefined ? 1 : 2;
}
