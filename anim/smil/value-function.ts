import { quote } from '../../core/diagnostics.js';
import type { Progress } from '../timing/timed-element.js';
import type { AttributeSource } from '../timing/timing.js';
import {
  type AnimatedType,
  addValues,
  canCombine,
  distanceBetween,
  mixValues,
  type Value,
  zeroLike,
} from '../values/value.js';
import { AnimationFault, type CalcMode, Pacing, readCalcMode, semicolonList } from './pacing.js';

/** One layer of the sandwich: gives a value from the one under it, which it asks for only if it needs it. */
export interface AnimationFunction<T> {
  /** Whether it hides everything under it. */
  readonly replaces: boolean;
  apply(under: () => T, progress: Progress): T;
}

/** The values that an animation passes through. With only a `to`, the first is a stand-in for the value under it. */
export interface Course {
  readonly kind: 'values' | 'from' | 'to' | 'by';
  readonly values: readonly Value[];
}

export function readCourse(get: AttributeSource, type: AnimatedType): Course {
  const parse = (text: string): Value => {
    const value = type.parse(text.trim());
    if (!value) throw new AnimationFault(`${quote(text)} is not a valid value`);
    return value;
  };
  const [list, from, to, by] = ['values', 'from', 'to', 'by'].map(get);
  if (list !== undefined) {
    const values = semicolonList(list).map(parse);
    if (values.length === 0) throw new AnimationFault('values is empty');
    return { kind: 'values', values };
  }
  const isGiven = (text: string | undefined): text is string => !!text || (text === '' && !!type.takesEmpty);
  if (isGiven(to)) {
    const end = parse(to);
    if (from === undefined) return { kind: 'to', values: [end, end] };
    return { kind: 'from', values: [isGiven(from) ? parse(from) : zeroLike(end), end] };
  }
  if (!by) throw new AnimationFault('it has no values, to or by');
  const step = parse(by);
  const start = isGiven(from) ? parse(from) : zeroLike(step);
  if (step.numbers.length === 0 || !canCombine(start, step)) throw new AnimationFault(`${quote(by)} cannot be added`);
  return { kind: from ? 'from' : 'by', values: [start, addValues(step, start)] };
}

export function pacingOf({ kind, values }: Course, get: AttributeSource, mode: CalcMode, type: AnimatedType): Pacing {
  if (kind !== 'values') return Pacing.between(get, mode);
  const distance = type.distance ?? distanceBetween;
  return Pacing.read(get, mode, values.length, () =>
    values.slice(1).map((value, index) => distance(values[index], value)),
  );
}

/** The function of a `set`. */
export function constantFunction(get: AttributeSource, type: AnimatedType): AnimationFunction<Value> {
  const text = get('to');
  const value = text === undefined ? undefined : type.parse(text.trim());
  if (!value) throw new AnimationFault(text === undefined ? 'it has no to' : `${quote(text)} is not a valid value`);
  return { replaces: true, apply: () => value };
}

/** The function of an `animate`, `animateColor` or `animateTransform`. Throws an `AnimationFault`. */
export function valueFunction(get: AttributeSource, type: AnimatedType): AnimationFunction<Value> {
  const { kind, values } = readCourse(get, type);
  const last = values[values.length - 1];
  const isDiscrete = type.isDiscrete || values.every(({ numbers }) => numbers.length === 0);
  const mode = isDiscrete && kind === 'values' ? 'discrete' : readCalcMode(get, 'linear');
  const pacing = pacingOf({ kind, values }, get, mode, type);
  const adds = (!isDiscrete || !!type.stack) && kind !== 'to' && (kind === 'by' || get('additive') === 'sum');
  const accumulates = kind !== 'to' && get('accumulate') === 'sum';
  return {
    replaces: !adds && kind !== 'to',
    apply(under, { fraction, iteration }) {
      const { index, share } = pacing.stationAt(fraction);
      const from = kind === 'to' && index === 0 ? (type.startFor?.(under(), last) ?? under()) : values[index];
      let value = mixValues(from, values[index + 1] ?? from, share);
      if (accumulates && iteration > 0) value = addValues(value, last, iteration);
      if (!adds) return value;
      return type.stack ? type.stack(under(), value) : addValues(value, under());
    },
  };
}

export interface Layer<T> {
  readonly animation: AnimationFunction<T>;
  readonly progress: Progress;
}

/** Applies layers that are given in document order. One that began later lies higher. */
export function applySandwich<T>(layers: Layer<T>[], base: () => T): T {
  layers.sort((a, b) => a.progress.begin - b.progress.begin);
  const lowest = Math.max(
    0,
    layers.findLastIndex(({ animation }) => animation.replaces),
  );
  let value: T | undefined;
  for (const { animation, progress } of layers.slice(lowest)) value = animation.apply(() => value ?? base(), progress);
  return value ?? base();
}
