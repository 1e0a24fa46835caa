import { DEFAULT_TIMING, type EffectTiming } from '../../../anim/effects/effect-timing.js';
import type { Keyframe } from '../../../anim/effects/keyframes.js';
import type { Composite } from '../../../anim/effects/mix-property.js';
import { TulisError } from '../../../core/errors.js';
import { type Easing, parseEasing, spreadEvenly } from '../../../css/properties/animation-easing.js';

type Given = string | number | null | undefined;

/** A list of keyframes, or an object with a list of values for each property, as Web Animations has them. */
export type KeyframesInput = Iterable<Record<string, Given>> | Record<string, Given | readonly Given[]> | null;

/** Times are in milliseconds. */
export interface TimingInput extends Partial<Omit<EffectTiming, 'easing' | 'duration'>> {
  readonly duration?: number | 'auto';
  readonly easing?: string;
}

const SETTINGS = new Set(['offset', 'easing', 'composite', 'computedOffset']);

function demand(holds: boolean, name: string, expected: string, value: unknown): void {
  if (!holds) throw new TulisError('bad-option', `${name} must be ${expected}, not ${String(value)}`);
}

function readEasing(text: Given): Easing {
  const easing = parseEasing(String(text ?? 'linear'));
  demand(easing !== undefined, 'easing', 'a CSS easing function', text);
  return easing as Easing;
}

export function readComposite(text: Given): Composite | undefined {
  if (text === undefined || text === null || text === 'auto') return undefined;
  demand(
    text === 'replace' || text === 'add' || text === 'accumulate',
    'composite',
    'replace, add or accumulate',
    text,
  );
  return text as Composite;
}

export function readTiming(input: TimingInput, old: EffectTiming = DEFAULT_TIMING): EffectTiming {
  const { duration = old.duration, direction = old.direction, fill = old.fill } = input;
  const amount = (name: keyof EffectTiming, value: unknown, least: number, most: number): number => {
    demand(
      Number(value) >= least && Number(value) <= most,
      name,
      least === 0 ? 'a number, 0 or more' : 'a finite number',
      value,
    );
    return Number(value);
  };
  const finite = Number.MAX_VALUE;
  demand(/^(normal|reverse|alternate(-reverse)?)$/.test(direction), 'direction', 'a playback direction', direction);
  demand(/^(none|forwards|backwards|both|auto)$/.test(fill), 'fill', 'a fill mode', fill);
  return {
    delay: amount('delay', input.delay ?? old.delay, -finite, finite),
    endDelay: amount('endDelay', input.endDelay ?? old.endDelay, -finite, finite),
    duration: amount('duration', duration === 'auto' ? 0 : duration, 0, Infinity),
    iterations: amount('iterations', input.iterations ?? old.iterations, 0, Infinity),
    iterationStart: amount('iterationStart', input.iterationStart ?? old.iterationStart, 0, finite),
    direction,
    fill,
    easing: input.easing === undefined ? old.easing : readEasing(input.easing),
  };
}

export function readKeyframes(input: KeyframesInput | undefined): Keyframe[] {
  if (input === null || input === undefined) return [];
  demand(typeof input === 'object', 'The keyframes', 'an array or an object', input);
  const frames = Symbol.iterator in input ? [...input] : transpose(input);
  const given = frames.map(({ offset }) => (offset === null || offset === undefined ? undefined : Number(offset)));
  const known = given.filter((offset) => offset !== undefined);
  demand(
    known.every((offset, index) => offset >= (known[index - 1] ?? 0) && offset <= 1),
    'The offsets',
    'rising from 0 to 1',
    known,
  );
  return spreadEvenly(given).map((offset, index) => {
    const values = Object.entries(frames[index]).filter(([key, value]) => !SETTINGS.has(key) && value !== undefined);
    return {
      offset,
      easing: readEasing(frames[index].easing),
      composite: readComposite(frames[index].composite),
      values: new Map(values.map(([key, value]) => [cssNameOf(key), String(value).trim()])),
    };
  });
}

/** The keyframes as Web Animations reports them. */
export function describeKeyframes(keyframes: readonly Keyframe[]): Record<string, string | number>[] {
  const keyOf = (name: string): string =>
    name.startsWith('--') ? name : name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());
  return keyframes.map(({ offset, easing, composite = 'auto', values }) => ({
    ...Object.fromEntries(
      Array.from(values, ([name, value]) => [name === 'offset' ? 'cssOffset' : keyOf(name), value]),
    ),
    offset,
    computedOffset: offset,
    easing: easing.text,
    composite,
  }));
}

function cssNameOf(key: string): string {
  if (key === 'cssOffset') return 'offset';
  return key.startsWith('--') ? key : key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}

function transpose(lists: Record<string, Given | readonly Given[]>): Record<string, Given>[] {
  const listOf = (key: string): Given[] => [lists[key] ?? []].flat();
  const byOffset = new Map<number, Record<string, Given>>();
  for (const key of Object.keys(lists).filter((name) => !SETTINGS.has(name))) {
    const values = listOf(key);
    for (const [index, offset] of spreadEvenly(values.map(() => undefined)).entries())
      byOffset.set(offset, { ...byOffset.get(offset), [key]: values[index] });
  }
  const [offsets, easings, composites] = ['offset', 'easing', 'composite'].map(listOf);
  return [...byOffset]
    .sort(([a], [b]) => a - b)
    .map(([offset, values], index) => ({
      ...values,
      offset: offsets.length > 0 ? offsets[index] : offset,
      easing: easings[index % easings.length],
      composite: composites[index % composites.length],
    }));
}
