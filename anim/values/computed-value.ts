import type { Color } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import type { Length } from '../../css/values/numeric.js';
import { addValues, canCombine, type Mixable, mixValues } from './value.js';

type Build = (numbers: readonly number[]) => unknown;

/** All of a computed value but its numbers. */
interface Structure {
  readonly key: string;
  readonly build: Build;
}

/** Gives the value that lies a share of the way from one to another, or `undefined` where there is none. */
export type Mixer<T = unknown> = (share: number) => T | undefined;

const isColor = (value: object): value is Color => 'r' in value && 'a' in value;
const isLength = (value: object): value is Length => 'px' in value && Object.keys(value).length === 2;

/** Takes a CSS computed value apart, so that it is mixed and added as the values of SMIL are. */
function takeApart(computed: unknown): Mixable<Structure> {
  const numbers: number[] = [];
  return { form: structureOf(computed, numbers), numbers };
}

function structureOf(value: unknown, numbers: number[]): Structure {
  const at = numbers.length;
  if (typeof value === 'number') {
    numbers.push(value);
    return { key: '#', build: (amounts) => amounts[at] };
  }
  if (typeof value !== 'object' || !value) return { key: JSON.stringify(value) ?? '', build: () => value };
  if (isColor(value)) {
    // With premultiplied alpha, so that a fade from `transparent` is not grey.
    numbers.push(value.r * value.a, value.g * value.a, value.b * value.a, value.a);
    return { key: 'color', build: (amounts) => colorAt(amounts, at) };
  }
  if (isLength(value)) {
    numbers.push(value.px, value.percent);
    return { key: 'length', build: (amounts): Length => ({ px: amounts[at], percent: amounts[at + 1] }) };
  }
  if (Array.isArray(value)) {
    const items = value.map((item) => structureOf(item, numbers));
    return { key: `[${items.map(({ key }) => key)}]`, build: (amounts) => items.map(({ build }) => build(amounts)) };
  }
  const members = Object.keys(value)
    .sort()
    .map((name) => ({ name, ...structureOf(Reflect.get(value, name), numbers) }));
  return {
    key: `{${members.map(({ name, key }) => `${name}:${key}`)}}`,
    build(amounts) {
      const built: Record<string, unknown> = { ...value };
      for (const { name, build } of members) built[name] = build(amounts);
      return built;
    },
  };
}

function colorAt(amounts: readonly number[], at: number): Color {
  const a = clamp(amounts[at + 3], 0, 1);
  const channel = (index: number): number => a && Math.round(clamp(amounts[at + index] / a, 0, 255));
  return { r: channel(0), g: channel(1), b: channel(2), a };
}

/** Mixes the numbers of two computed values. There is no mixer where anything else about them differs. */
export function mixerOf<T>(from: T, to: T, least = -Infinity): Mixer<T> | undefined {
  const [a, b] = [takeApart(from), takeApart(to)];
  if (!canCombine(a, b)) return undefined;
  const { build } = a.form;
  if (least === -Infinity) return (share) => build(mixValues(a, b, share).numbers) as T;
  return (share) => build(mixValues(a, b, share).numbers.map((amount) => Math.max(least, amount))) as T;
}

/** `value`, plus `other` so many times, if the two differ only in their numbers. */
export function sumOf<T>(value: T, other: T, times = 1): T | undefined {
  const [a, b] = [takeApart(value), takeApart(other)];
  return canCombine(a, b) ? (a.form.build(addValues(a, b, times).numbers) as T) : undefined;
}
