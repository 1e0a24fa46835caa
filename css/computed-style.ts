import { sameValue } from '../core/values.js';
import { LONGHANDS, type Longhand, type PropertyValues } from './properties/table.js';

export type CustomProperties = ReadonlyMap<string, string>;

const INITIAL_VALUES = LONGHANDS.map(({ initial }) => initial);

/** The values sit in one array, which copies faster than an object with this many fields. */
class StyleValues {
  readonly values: readonly unknown[];
  readonly custom: CustomProperties;
  #forChildren: unknown[] | undefined;

  constructor(values: readonly unknown[], custom: CustomProperties) {
    this.values = values;
    this.custom = custom;
  }

  /** A new array of the values that a child has before its own declarations. */
  valuesForChild(): unknown[] {
    this.#forChildren ??= LONGHANDS.map(({ inherited, initial, index }) => (inherited ? this.values[index] : initial));
    return this.#forChildren.slice();
  }

  /** The computed value as CSS text. */
  format({ type, index }: Longhand): string {
    return type.format(this.values[index]);
  }

  equals(other: StyleValues): boolean {
    if (!sameValue(this.values, other.values)) return false;
    const [a, b] = [this.custom, other.custom];
    return a === b || (a.size === b.size && [...a].every(([name, value]) => b.get(name) === value));
  }
}

for (const { key, index } of LONGHANDS) {
  Object.defineProperty(StyleValues.prototype, key, {
    get(this: StyleValues): unknown {
      return this.values[index];
    },
  });
}

/** The computed value of every property, such as `style.strokeWidth`. Immutable, and shared between like elements. */
export type ComputedStyle = StyleValues & PropertyValues;

export function createStyle(values: readonly unknown[], custom: CustomProperties): ComputedStyle {
  return new StyleValues(values, custom) as ComputedStyle;
}

export function initialStyle(): ComputedStyle {
  return createStyle(INITIAL_VALUES, new Map());
}
