/** The fixed part of a value. Two values can be mixed and added when their forms have the same key. */
export interface Form {
  readonly key: string;
  format(numbers: readonly number[]): string;
}

/** A value of any type, as numbers to compute with and the way back to text. */
export interface Value {
  readonly form: Form;
  readonly numbers: readonly number[];
}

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

export const canCombine = (a: Value, b: Value): boolean => a.form.key === b.form.key;

/** Values that cannot be mixed switch halfway. */
export function mixValues(a: Value, b: Value, share: number): Value {
  if (share === 0 || share === 1 || !canCombine(a, b)) return share < 0.5 ? a : b;
  return {
    form: (share <= 0.5 ? a : b).form,
    numbers: a.numbers.map((from, index) => from + (b.numbers[index] - from) * share),
  };
}

/** `value`, plus `other` so many times, if the two can be added. */
export function addValues(value: Value, other: Value, times = 1): Value {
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
