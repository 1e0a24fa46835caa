import type { EffectTiming } from '../../../anim/effects/effect-timing.js';
import { TulisError } from '../../../core/errors.js';
import { type Easing, parseEasing } from '../../../css/properties/animation-easing.js';

/** Times are in milliseconds. */
export interface TimingInput extends Partial<Omit<EffectTiming, 'easing' | 'duration' | 'isAuto'>> {
  readonly duration?: number | 'auto';
  readonly easing?: string;
}

export function demand(holds: boolean, name: string, expected: string, value: unknown): void {
  if (!holds) throw new TulisError('bad-option', `${name} must be ${expected}, not ${String(value)}`);
}

export function readNumber(name: string, given: unknown): number {
  const number = +(given as number);
  demand(Number.isFinite(number), name, 'a finite number', given);
  return number;
}

export function readChoice<const Choice extends string>(name: string, given: unknown, ...choices: Choice[]): Choice {
  const text = `${given}` as Choice;
  demand(choices.includes(text), name, `one of ${choices.join(', ')}`, text);
  return text;
}

export function readEasing(given: unknown): Easing {
  const text = `${given}`.replace(/\/\*.*?\*\//gs, ' ');
  const unescaped = text.replace(/\\(?:0{0,4}([2-7][\da-f])\s?|([g-z-]))/gi, (_, code?: string, letter = '') =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : letter,
  );
  const easing = parseEasing(unescaped);
  demand(easing !== undefined, 'easing', 'a CSS easing function', given);
  return easing as Easing;
}

/** All or nothing. https://drafts.csswg.org/web-animations-1/#updating-animationeffect-timing */
export function readTiming(input: TimingInput, old: EffectTiming): EffectTiming {
  const { delay = old.delay, direction = old.direction, duration, easing, endDelay = old.endDelay } = input;
  const { fill = old.fill, iterationStart = old.iterationStart, iterations = old.iterations } = input;
  const atLeastZero = (name: string, value: number): number => {
    demand(value >= 0, name, 'a number, 0 or more', value);
    return value;
  };
  const isAuto = duration === undefined ? old.isAuto : duration === 'auto';
  demand(
    duration === undefined || duration === 'auto' || typeof duration === 'number',
    'duration',
    'a number or auto',
    duration,
  );
  return {
    delay: readNumber('delay', delay),
    endDelay: readNumber('endDelay', endDelay),
    duration: isAuto ? 0 : atLeastZero('duration', (duration as number | undefined) ?? old.duration),
    isAuto,
    iterations: atLeastZero('iterations', +iterations),
    iterationStart: atLeastZero('iterationStart', readNumber('iterationStart', iterationStart)),
    direction: readChoice('direction', direction, 'normal', 'reverse', 'alternate', 'alternate-reverse'),
    fill: readChoice('fill', fill, 'none', 'forwards', 'backwards', 'both', 'auto'),
    easing: easing === undefined ? old.easing : readEasing(easing),
  };
}
