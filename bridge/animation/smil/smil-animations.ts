import { type Course, coursesOf } from '../../../anim/timing/extent.js';
import { type Time, TimeType } from '../../../anim/timing/time.js';
import type { TimedDocumentRoot } from '../../../anim/timing/timed-document-root.js';
import { TimedElement } from '../../../anim/timing/timed-element.js';
import { followsTiming } from '../../../anim/timing/timegraph.js';
import { TIMING_ATTRIBUTES } from '../../../anim/timing/timing.js';
import { getOrCreate } from '../../../core/collections.js';
import { quote } from '../../../core/diagnostics.js';
import type { DocumentChange } from '../../../dom/source-document.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { BridgeContext } from '../../bridge-context.js';
import { passesConditions } from '../../elements/conditions.js';
import { AnimationElement, isAnimationElement } from './animation-element.js';
import { EventBases } from './event-bases.js';
import type { FragmentClocks } from './fragment-clocks.js';
import { Sandwich } from './sandwich.js';

/** About what an animation element costs in memory, with its timing. */
const ANIMATION_BYTES = 4000;

/** Other values are measured against these. */
const SAMPLED_FIRST = new Set(['font-size', 'color']);

/** Keeps the timing graph and the sandwiches equal to the animation elements of a document. */
export class SmilAnimations {
  /** Rises when the sandwiches change. */
  version = 0;
  readonly eventBases = new EventBases();
  /** Those that change which rules apply, and so come before all others. */
  classes: Sandwich[] = [];
  /** Those that can follow an animated path, and so come after all others. */
  motions: Sandwich[] = [];
  byTarget = new Map<SourceElement, Sandwich[]>();
  readonly #context: BridgeContext;
  readonly #root: TimedDocumentRoot;
  readonly #fragments: FragmentClocks;
  #animations = new Map<SourceElement, AnimationElement>();
  readonly #byTimed = new WeakMap<TimedElement, AnimationElement>();
  /** Elements that have come or gone. */
  readonly #moved = new Set<SourceElement>();
  readonly #retimed = new Set<AnimationElement>();
  #needsLinking = false;

  constructor(context: BridgeContext, root: TimedDocumentRoot, fragments: FragmentClocks) {
    this.#fragments = fragments;
    this.#context = context;
    this.#root = root;
  }

  /** Whether any value is on the move. */
  get isMoving(): boolean {
    for (const { timed, moves } of this.#animations.values()) {
      const begin = moves && timed.hasBegun ? timed.interval?.begin : undefined;
      if (begin !== undefined && !timed.schedule.shiftAt(begin, timed.root?.now ?? 0)?.paused) return true;
    }
    return false;
  }

  of(element: SourceElement): AnimationElement | undefined {
    return this.#animations.get(element);
  }

  elementOf(timed: TimedElement): SourceElement | undefined {
    return this.#byTimed.get(timed)?.element;
  }

  courses(): Course[] {
    const moves = (timed: TimedElement): boolean => this.#byTimed.get(timed)?.moves ?? false;
    return this.#context.userAgent.budget.step(() => coursesOf(this.#root, moves));
  }

  /** Notes an element that has entered or left the document. */
  noteMove(element: SourceElement): void {
    this.#fragments.noteMove(element);
    if (isAnimationElement(element)) this.#moved.add(element);
  }

  noteEdit(change: DocumentChange): void {
    const { element, kind } = change;
    if (kind === 'id') this.#needsLinking ||= this.#animations.size > 0;
    if (kind !== 'attribute' || !isAnimationElement(element)) return;
    const animation = this.#animations.get(element);
    if (animation && TIMING_ATTRIBUTES.has(change.name)) this.#retimed.add(animation);
    this.#moved.add(element);
  }

  /** Takes in the edits so far. */
  refresh(): void {
    if (this.#moved.size === 0 && !this.#needsLinking) return;
    const hadAny = this.#animations.size > 0;
    for (const element of this.#moved) this.#admit(element);
    for (const animation of this.#retimed) animation.timed.timing = animation.readTiming();
    if (hadAny && this.#moved.size > 0) this.#sortByDocumentOrder();
    this.#moved.clear();
    this.#retimed.clear();
    this.#needsLinking = false;
    this.eventBases.clear();
    for (const animation of this.#animations.values()) {
      animation.retarget();
      const { begin, end } = animation.timed.timing;
      for (const time of begin) this.#link(animation, time, true);
      for (const time of end) this.#link(animation, time, false);
    }
    this.#makeSandwiches();
  }

  #admit(element: SourceElement): void {
    const known = this.#animations.get(element)?.timed;
    const belongs = element.isConnected && passesConditions(element, this.#context.userAgent);
    const root = belongs ? (this.#fragments.around(element)?.root ?? this.#root) : undefined;
    if (root === known?.root) return;
    known?.root?.removeChild(known);
    this.#animations.delete(element);
    if (root) {
      this.#context.userAgent.budget.allocate(ANIMATION_BYTES, element);
      const animation = new AnimationElement(this.#context, element);
      this.#animations.set(element, animation);
      this.#byTimed.set(animation.timed, animation);
      root.addChild(animation.timed);
    }
  }

  #sortByDocumentOrder(): void {
    const sorted = new Map<SourceElement, AnimationElement>();
    this.#context.document.root.walk((element) => {
      const animation = this.#animations.get(element);
      if (animation) sorted.set(element, animation);
    });
    // The walk does not reach those in shadow trees.
    this.#animations = new Map([...sorted, ...this.#animations]);
  }

  #link({ element, target, timed }: AnimationElement, time: Time, begins: boolean): void {
    const context = this.#context;
    const trigger = { timed, time, begins };
    time.onChange ??= () => this.#retime(timed);
    if (time.key !== undefined)
      this.eventBases.addKey(time.key, trigger, context.isDynamic() ? context.document.host : null);
    if (time.timeType === TimeType.MEDIA_MARKER)
      context.warn(
        'bad-animation',
        `No SVG element has markers, so ${quote(time.marker ?? '')} is never reached`,
        element,
      );
    if (time.event === undefined && !followsTiming(time)) return;
    const base = this.#baseOf(time, element, target);
    const baseElement = base && followsTiming(time) ? this.#animations.get(base)?.timed : undefined;
    if (baseElement !== time.baseElement) timed.root?.invalidate(timed, true);
    time.linked = { timed: baseElement, element: (base?.host ?? null) as Element | null };
    if (base && time.event && !baseElement && !time.isLoad)
      this.eventBases.addEvent(base, time.event, trigger, context.isDynamic());
  }

  #baseOf(time: Time, element: SourceElement, target: SourceElement | undefined): SourceElement | undefined {
    const { chosenBase: chosen, baseId } = time;
    if (chosen) return chosen instanceof TimedElement ? this.elementOf(chosen) : this.#context.mirror?.find(chosen);
    if (baseId === undefined) return followsTiming(time) ? element : target;
    const base = element.document.getElementById(baseId);
    if (!base) this.#context.warn('missing-reference', `There is no element ${quote(`#${baseId}`)}`, element);
    return base;
  }

  #retime(timed: TimedElement): void {
    this.#needsLinking = true;
    timed.root?.invalidate(timed, true);
    // This links the times again.
    timed.root?.catchUp();
    timed.root?.noteInput(timed);
  }

  #makeSandwiches(): void {
    const old = [...this.classes, ...this.motions, ...[...this.byTarget.values()].flat()];
    const made = new Map<SourceElement, Map<string, Sandwich>>();
    for (const animation of this.#animations.values()) {
      const { target, channel } = animation;
      if (!target || !channel) continue;
      const byName = getOrCreate(made, target, () => new Map());
      getOrCreate(byName, channel.name, () => new Sandwich(this.#context, target, channel)).animations.push(animation);
    }
    for (const sandwich of old) {
      if (made.get(sandwich.target)?.get(sandwich.channel.name)?.channel.kind === sandwich.channel.kind) continue;
      sandwich.animations.length = 0;
      sandwich.sample();
    }
    this.classes = [];
    this.motions = [];
    this.byTarget = new Map();
    for (const sandwich of [...made.values()].flatMap((byName) => [...byName.values()])) {
      const { kind, name } = sandwich.channel;
      if (kind === 'motion') this.motions.push(sandwich);
      else if (name === 'class') this.classes.push(sandwich);
      else
        getOrCreate(this.byTarget, sandwich.target, () => [])[SAMPLED_FIRST.has(name) ? 'unshift' : 'push'](sandwich);
    }
    this.version++;
  }
}
