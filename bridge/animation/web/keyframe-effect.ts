import { activeDurationOf, DEFAULT_TIMING, type EffectTiming, endTimeOf } from '../../../anim/effects/effect-timing.js';
import type { Keyframe } from '../../../anim/effects/keyframes.js';
import type { Composite } from '../../../anim/effects/mix-property.js';
import { type Easing, LINEAR } from '../../../css/properties/animation-easing.js';
import type { AnyElement } from '../../bridge-context.js';
import type { Animation } from './animation.js';
import type { ResolvedEffect } from './effect-tracks.js';
import { describeKeyframes, KeyframeReader, type KeyframesInput } from './keyframe-input.js';
import { demand, readChoice, readTiming, type TimingInput } from './timing-input.js';

export type IterationComposite = 'replace' | 'accumulate';

export interface EffectOptions extends TimingInput {
  readonly composite?: Composite;
  /** With `accumulate`, each iteration builds on the last value of the one before. */
  readonly iterationComposite?: IterationComposite;
  /** Such as `::before`, of an HTML element. */
  readonly pseudoElement?: string | null;
  /** Names the animation that `animate` makes. */
  readonly id?: string;
}

export interface ComputedTiming extends Required<TimingInput> {
  readonly activeDuration: number;
  readonly endTime: number;
  readonly localTime: number | null;
  readonly progress: number | null;
  readonly currentIteration: number | null;
}

const UNTIMED: EffectTiming = { ...DEFAULT_TIMING, isAuto: true };
const PSEUDO_ELEMENT =
  /^:(?::?(before|after|first-letter|first-line)|:(marker|placeholder|selection|backdrop|file-selector-button|(?:part|highlight)\([\w -]+\)))$/i;

/** A selector of a pseudo-element as it is written back, or `undefined` if it is none. */
export function parsePseudoElement(text: string): string | undefined {
  const [, old, name = old] = PSEUDO_ELEMENT.exec(text) ?? [];
  return name && `::${name.includes('(') ? name : name.toLowerCase()}`;
}

/**
 * Keyframes for the CSS properties of one element, with their timing. An `Animation` plays it.
 *
 * @example new Animation(new KeyframeEffect(circle, { opacity: [1, 0] }, 500), context.getAnimationEngine()).play();
 */
export class KeyframeEffect {
  /** @internal */
  keyframes: readonly Keyframe[] = [];
  /** @internal Whether the keyframes are those of an `@keyframes`. */
  isOfRule = false;
  /** @internal */
  unknownProperties: readonly string[] = [];
  /** @internal */
  timing: EffectTiming;
  /** @internal For a first keyframe that is left out. */
  startEasing: Easing = LINEAR;
  /** @internal */
  animation: Animation | undefined;
  /** @internal Its keyframes as computed values. */
  resolved: ResolvedEffect | undefined;
  #target: AnyElement | null;
  #pseudoElement: string | null = null;
  #composite: Composite = 'replace';
  #iterationComposite: IterationComposite = 'replace';

  /** A number for `options` is the duration in milliseconds. */
  constructor(target: AnyElement | null, keyframes: KeyframesInput, options: number | EffectOptions = {}) {
    const settings = typeof options === 'number' ? { duration: options } : options;
    this.#target = target;
    this.timing = readTiming(settings, UNTIMED);
    const { composite = 'replace', iterationComposite = 'replace', pseudoElement = null } = settings;
    // A keyframe's word for the effect's own.
    this.composite = (composite as string) === 'auto' ? 'replace' : composite;
    this.iterationComposite = iterationComposite;
    this.pseudoElement = pseudoElement;
    if (keyframes !== null) this.setKeyframes(keyframes);
  }

  get target(): AnyElement | null {
    return this.#target;
  }

  set target(target: AnyElement | null) {
    this.#target = target;
    this.#changed();
  }

  get pseudoElement(): string | null {
    return this.#pseudoElement;
  }

  set pseudoElement(selector: string | null) {
    const parsed = selector === null ? null : parsePseudoElement(selector);
    demand(parsed !== undefined, 'pseudoElement', 'the selector of a pseudo-element', selector);
    this.#pseudoElement = parsed ?? null;
    this.#changed();
  }

  get composite(): Composite {
    return this.#composite;
  }

  set composite(composite: Composite) {
    this.#composite = readChoice('composite', composite, 'replace', 'add', 'accumulate');
    this.#changed();
  }

  get iterationComposite(): IterationComposite {
    return this.#iterationComposite;
  }

  set iterationComposite(composite: IterationComposite) {
    this.#iterationComposite = readChoice('iterationComposite', composite, 'replace', 'accumulate');
    this.#changed();
  }

  /** A copy that belongs to no animation. */
  clone(): KeyframeEffect {
    const { composite, iterationComposite, pseudoElement, keyframes, timing, startEasing } = this;
    const copy = new KeyframeEffect(this.#target, null, { composite, iterationComposite, pseudoElement });
    return Object.assign(copy, { keyframes, timing, startEasing });
  }

  /** `offset` is `null` where it was left out; `computedOffset` is always a number. */
  getKeyframes(): Record<string, string | number>[] {
    return describeKeyframes(this.keyframes) as Record<string, string | number>[];
  }

  setKeyframes(keyframes: KeyframesInput): void {
    this.readKeyframes(keyframes, new KeyframeReader(true));
  }

  /** @internal */
  readKeyframes(keyframes: unknown, reader: KeyframeReader): void {
    this.keyframes = reader.read(keyframes);
    this.isOfRule = false;
    this.unknownProperties = [...reader.unknown];
    this.#changed();
  }

  getTiming(): Required<TimingInput> {
    const { isAuto, ...timing } = this.timing;
    return { ...timing, duration: isAuto ? 'auto' : timing.duration, easing: timing.easing.text };
  }

  updateTiming(timing: TimingInput = {}): void {
    const updated = readTiming(timing, this.timing);
    this.animation?.catchUp();
    this.timing = updated;
    this.animation?.changed();
  }

  getComputedTiming(): ComputedTiming {
    const { timing, animation } = this;
    const localTime = animation?.currentTime ?? null;
    const state = animation?.state;
    const progress = state?.progress ?? null;
    return {
      ...this.getTiming(),
      duration: timing.duration,
      fill: timing.fill === 'auto' ? 'none' : timing.fill,
      activeDuration: activeDurationOf(timing),
      endTime: endTimeOf(timing),
      localTime,
      progress,
      currentIteration: state && progress !== null ? state.iteration : null,
    };
  }

  #changed(): void {
    this.resolved = undefined;
    this.animation?.valuesChanged();
  }
}
