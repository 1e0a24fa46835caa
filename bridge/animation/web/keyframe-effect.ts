import { activeDurationOf, type EffectTiming, endTimeOf } from '../../../anim/effects/effect-timing.js';
import type { Keyframe } from '../../../anim/effects/keyframes.js';
import type { Composite } from '../../../anim/effects/mix-property.js';
import { type Easing, LINEAR } from '../../../css/properties/animation-easing.js';
import type { AnyElement } from '../../bridge-context.js';
import type { Animation } from './animation.js';
import {
  describeKeyframes,
  type KeyframesInput,
  readComposite,
  readKeyframes,
  readTiming,
  type TimingInput,
} from './keyframe-input.js';

export interface EffectOptions extends TimingInput {
  readonly composite?: Composite;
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

/**
 * Keyframes for the CSS properties of one element, with their timing. An `Animation` plays it.
 *
 * @example new Animation(new KeyframeEffect(circle, { opacity: [1, 0] }, 500), context.getAnimationEngine()).play();
 */
export class KeyframeEffect {
  readonly target: AnyElement | null;
  /** @internal */
  keyframes: readonly Keyframe[];
  /** @internal */
  timing: EffectTiming;
  /** @internal */
  composite: Composite;
  /** @internal For a first keyframe that is left out. */
  startEasing: Easing = LINEAR;
  /** @internal */
  animation: Animation | undefined;

  /** A number for `options` is the duration in milliseconds. */
  constructor(target: AnyElement | null, keyframes: KeyframesInput, options: number | EffectOptions = {}) {
    const settings = typeof options === 'number' ? { duration: options } : options;
    this.target = target;
    this.keyframes = readKeyframes(keyframes);
    this.timing = readTiming(settings);
    this.composite = readComposite(settings.composite) ?? 'replace';
  }

  getKeyframes(): Record<string, string | number>[] {
    return describeKeyframes(this.keyframes);
  }

  setKeyframes(keyframes: KeyframesInput): void {
    this.keyframes = readKeyframes(keyframes);
    this.animation?.changed();
  }

  getTiming(): Required<TimingInput> {
    return { ...this.timing, easing: this.timing.easing.text };
  }

  updateTiming(timing: TimingInput = {}): void {
    this.timing = readTiming(timing, this.timing);
    this.animation?.changed();
  }

  getComputedTiming(): ComputedTiming {
    const { timing, animation } = this;
    const localTime = animation?.currentTime ?? null;
    const state = animation?.state;
    const progress = state?.progress ?? null;
    return {
      ...this.getTiming(),
      fill: timing.fill === 'auto' ? 'none' : timing.fill,
      activeDuration: activeDurationOf(timing),
      endTime: endTimeOf(timing),
      localTime,
      progress,
      currentIteration: state && progress !== null ? state.iteration : null,
    };
  }
}
