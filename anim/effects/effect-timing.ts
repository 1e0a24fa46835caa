import { type Easing, LINEAR } from '../../css/properties/animation-easing.js';
import { ease } from '../easing.js';

export type EffectFill = 'none' | 'forwards' | 'backwards' | 'both' | 'auto';
export type EffectDirection = 'normal' | 'reverse' | 'alternate' | 'alternate-reverse';
export type EffectPhase = 'before' | 'active' | 'after';

/** The timing of a CSS animation, a transition or a `KeyframeEffect`, in milliseconds. */
export interface EffectTiming {
  readonly delay: number;
  readonly endDelay: number;
  readonly duration: number;
  /** Whether the duration is `auto`, which counts as 0. */
  readonly isAuto?: boolean;
  readonly iterations: number;
  readonly iterationStart: number;
  readonly direction: EffectDirection;
  readonly fill: EffectFill;
  readonly easing: Easing;
}

export const DEFAULT_TIMING: EffectTiming = {
  delay: 0,
  endDelay: 0,
  duration: 0,
  iterations: 1,
  iterationStart: 0,
  direction: 'normal',
  fill: 'auto',
  easing: LINEAR,
};

export interface EffectState {
  readonly phase: EffectPhase;
  /** How far through its keyframes the effect is, or `null` where it has no effect. */
  readonly progress: number | null;
  readonly iteration: number;
  /** Whether the progress is held at the side from which a step has not been taken yet. */
  readonly before: boolean;
}

export const activeDurationOf = ({ duration, iterations }: EffectTiming): number => duration * iterations || 0;
export const endTimeOf = (timing: EffectTiming): number =>
  Math.max(0, timing.delay + activeDurationOf(timing) + timing.endDelay);

/** Rounds away what binary fractions add, so that 0.3 s is three times 0.1 s. */
const tidy = (value: number): number => Math.round(value * 1e9) / 1e9;

/**
 * `includesEnds` counts both ends of the active interval as inside it.
 * https://drafts.csswg.org/web-animations-1/#core-animation-effect-model
 */
export function effectStateAt(
  timing: EffectTiming,
  localTime: number,
  playsBackwards = false,
  includesEnds = false,
): EffectState {
  const { delay, duration, iterations, iterationStart, direction, fill } = timing;
  const active = activeDurationOf(timing);
  const endTime = endTimeOf(timing);
  const start = tidy(Math.max(0, Math.min(delay, endTime)));
  const end = tidy(Math.max(0, Math.min(delay + active, endTime)));
  const time = tidy(localTime);
  let phase: EffectPhase = 'active';
  if (time < start || (playsBackwards && time === start)) phase = 'before';
  else if (time > end || (!playsBackwards && time === end)) phase = 'after';

  const elapsed = Math.max(0, Math.min(time - delay, active));
  const overall = tidy(
    iterationStart + (duration === 0 ? (phase === 'before' ? 0 : iterations) : elapsed / duration || 0),
  );
  const counted = overall === Infinity ? iterationStart : overall;
  let simple = counted - Math.floor(counted);
  const isComplete = simple === 0 && phase !== 'before' && tidy(elapsed - active) === 0 && iterations !== 0;
  if (isComplete) simple = 1;
  const iteration = Math.floor(overall) - (isComplete ? 1 : 0);
  const alternates = direction === 'alternate' || direction === 'alternate-reverse';
  const startsReversed = direction === 'reverse' || direction === 'alternate-reverse';
  const isReversed = alternates ? iteration < Infinity && startsReversed !== (iteration % 2 === 1) : startsReversed;
  const before = phase === (isReversed ? 'after' : 'before');
  const applies =
    phase === 'active' ||
    fill === 'both' ||
    fill === (phase === 'before' ? 'backwards' : 'forwards') ||
    (includesEnds && (time === start || time === end));
  return {
    phase,
    iteration,
    before,
    progress: applies ? ease(timing.easing, isReversed ? 1 - simple : simple, before) : null,
  };
}

/** The next local time at which a phase starts, or also an iteration. */
export function nextBoundary(timing: EffectTiming, localTime: number, withIterations: boolean): number {
  const { delay, duration, iterationStart } = timing;
  const edges = [delay, delay + activeDurationOf(timing), endTimeOf(timing)];
  if (withIterations && localTime >= delay && duration > 0) {
    const next = Math.floor(tidy((localTime - delay) / duration + iterationStart)) + 1;
    edges.push(Math.min(edges[1], delay + (next - iterationStart) * duration));
  }
  return Math.min(...edges.filter((edge) => edge > localTime + 1e-4));
}
