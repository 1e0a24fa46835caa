/** The fixed part of a value. Two values can be mixed and added when their forms have the same key. */
export interface Form {
  readonly key: string;
  format(numbers: readonly number[]): string;
  /** The parser that would read the text. */
  readonly parser?: unknown;
  /** What that parser would give, or `undefined` where the text is needed after all. */
  build?(numbers: readonly number[]): unknown;
}

/** Numbers to compute with, and all else that makes a value of them. SMIL and CSS both interpolate these. */
export interface Mixable<Rest extends { readonly key: string }> {
  readonly form: Rest;
  readonly numbers: readonly number[];
}

/** A value that SMIL animates. */
export type Value = Mixable<Form>;

/** How the values of one attribute or property are animated. */
export interface AnimatedType {
  /** Whether values can only replace each other. */
  readonly isDiscrete?: boolean;
  /** Whether an empty `from` or `to` is a value, and not the lack of one. */
  readonly takesEmpty?: boolean;
  /** Gives `undefined` for invalid text. */
  parse(text: string): Value | undefined;
  /** Reads the value without animation, where that has another grammar. */
  parseBase?(text: string): Value | undefined;
  /** For paced animation. The default is the Euclidean distance; `NaN` says that there is none. */
  distance?(a: Value, b: Value): number;
  /** Puts an additive value on top of another, where that is not a sum. */
  stack?(under: Value, value: Value): Value;
  /** Where an animation with only a `to` starts, if not at the value under it. */
  startFor?(under: Value, to: Value): Value;
}

/** A value with nothing to compute. */
export function fixedValue(text: string): Value {
  return { form: { key: `=${text}`, format: () => text }, numbers: [] };
}

export const formatValue = ({ form, numbers }: Value): string => form.format(numbers);

/** Short, and finer than any picture shows. */
export function formatAmount(amount: number): string {
  return String(Math.abs(amount) < 1e6 ? Math.round(amount * 1e8) / 1e8 : amount);
}

type Keyed = { readonly key: string };

export const canCombine = (a: Mixable<Keyed>, b: Mixable<Keyed>): boolean => a.form.key === b.form.key;

/** Values that cannot be mixed switch halfway. */
export function mixValues<Rest extends Keyed>(a: Mixable<Rest>, b: Mixable<Rest>, share: number): Mixable<Rest> {
  if (share === 0 || share === 1 || !canCombine(a, b)) return share < 0.5 ? a : b;
  const numbers = a.numbers.slice();
  for (let index = 0; index < numbers.length; index++) numbers[index] += (b.numbers[index] - numbers[index]) * share;
  return { form: (share <= 0.5 ? a : b).form, numbers };
}

/** `value`, plus `other` so many times, if the two can be added. */
export function addValues<Rest extends Keyed>(value: Mixable<Rest>, other: Mixable<Rest>, times = 1): Mixable<Rest> {
  if (!canCombine(value, other)) return value;
  return { form: value.form, numbers: value.numbers.map((amount, index) => amount + other.numbers[index] * times) };
}

export function zeroLike({ form, numbers }: Value): Value {
  return { form, numbers: numbers.map(() => 0) };
}

/** Over the first `count` numbers. */
export function distanceBetween(a: Value, b: Value, count: number = a.numbers.length): number {
  if (!canCombine(a, b)) return Number.NaN;
  let sum = 0;
  for (let index = 0; index < count; index++) sum += (a.numbers[index] - b.numbers[index]) ** 2;
  return Math.sqrt(sum);
}
