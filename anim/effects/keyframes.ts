import type { Color } from '../../core/color.js';
import type { Easing } from '../../css/properties/animation-easing.js';
import type { Longhand } from '../../css/properties/table.js';
import { registeredMixer } from '../../css/registered-properties.js';
import { ease } from '../easing.js';
import type { Mixer } from '../values/computed-value.js';
import { type Composite, compositeProperty, propertyMixer, withinRange } from './mix-property.js';

export interface Keyframe {
  /** From 0 to 1. */
  readonly offset: number;
  /** Whether the offset was left out, and has been worked out from its neighbours. */
  readonly isSpaced?: boolean;
  /** On the way to the next keyframe. */
  readonly easing: Easing;
  /** The effect's own, where it is left out. */
  readonly composite?: Composite;
  /** Text by CSS property name. */
  readonly values: ReadonlyMap<string, string>;
}

/** One property at one keyframe. With no `value`, it stands for whatever lies under the effect. */
export interface Stop {
  readonly offset: number;
  readonly easing: Easing;
  readonly composite: Composite;
  readonly value?: unknown;
}

/** The way from one stop to the next, for as long as nothing that it was worked out from changes. */
interface Leg {
  readonly under: unknown;
  readonly color: Color;
  readonly iterations: number;
  readonly from: unknown;
  readonly to: unknown;
  readonly mixer: Mixer | undefined;
  /** Whether an end is a sum, which may lie outside the range of the property. */
  readonly isSum: boolean;
}

/** The computed values that one property passes through. A custom property has no `longhand`, and only switches unless it is registered. */
export class PropertyTrack {
  readonly name: string;
  readonly longhand: Longhand | undefined;
  /** Whether the value under the effect counts. */
  readonly readsUnder: boolean;
  readonly #syntax: string | undefined;
  readonly #stops: Stop[];
  readonly #legs: (Leg | undefined)[] = [];

  /** `easing` is for a first keyframe that is left out. `syntax` is that of a registered custom property. */
  constructor(name: string, longhand: Longhand | undefined, stops: readonly Stop[], easing: Easing, syntax?: string) {
    this.#syntax = syntax;
    this.name = name;
    this.longhand = longhand;
    this.#stops = [...stops];
    if (stops[0].offset !== 0) this.#stops.unshift({ offset: 0, easing, composite: 'replace' });
    if (stops[stops.length - 1].offset !== 1) this.#stops.push({ offset: 1, easing, composite: 'replace' });
    this.readsUnder = this.#stops.some(({ value, composite }) => value === undefined || composite !== 'replace');
  }

  /**
   * `iterations` is how often the last value is added to the others.
   * https://drafts.csswg.org/web-animations-1/#the-effect-value-of-a-keyframe-animation-effect
   */
  valueAt(progress: number, before: boolean, under: unknown, color: Color, iterations = 0): unknown {
    const stops = this.#stops;
    let index = stops.length - 2;
    while (index > 0 && stops[index].offset > progress) index--;
    const start = stops[index];
    const length = stops[index + 1].offset - start.offset;
    const share = length === 0 ? Number(progress >= 0) : ease(start.easing, (progress - start.offset) / length, before);
    const { from, to, mixer, isSum } = this.#leg(index, under, color, iterations);
    const mixed = share === 0 || share === 1 ? undefined : mixer?.(share);
    const nearer = share < 0.5 ? from : to;
    const value = mixed === undefined ? nearer : mixed;
    if (!this.longhand || !(isSum || share < 0 || share > 1)) return value;
    const allowed = withinRange(this.longhand, value);
    return allowed === undefined ? nearer : allowed;
  }

  #leg(index: number, under: unknown, color: Color, iterations: number): Leg {
    const known = this.#legs[index];
    if (known && known.under === under && known.color === color && known.iterations === iterations) return known;
    const { longhand } = this;
    const ends = this.#stops.slice(index, index + 2);
    const valueOn = ({ value, composite }: Stop): unknown =>
      value === undefined ? under : longhand ? compositeProperty(longhand, under, value, composite, color) : value;
    const last = valueOn(this.#stops[this.#stops.length - 1]);
    const [from, to] = ends
      .map(valueOn)
      .map((end) => (longhand ? accumulate(longhand, end, last, iterations, color) : end));
    const isSum = iterations > 0 || ends.some(({ composite }) => composite !== 'replace');
    const leg = {
      under,
      color,
      iterations,
      from,
      to,
      isSum,
      mixer: longhand
        ? propertyMixer(longhand, from, to, color)
        : registeredMixer(this.#syntax, String(from), String(to)),
    };
    this.#legs[index] = leg;
    return leg;
  }
}

/** Lists that do not pair up are joined, and must not grow with the count of iterations. */
const LONGEST_LIST = 256;

/** Adds `step` so many times, by doubling it. */
function accumulate(longhand: Longhand, value: unknown, step: unknown, times: number, color: Color): unknown {
  const add = (under: unknown, top: unknown): unknown => compositeProperty(longhand, under, top, 'accumulate', color);
  let sum = value;
  for (
    let left = Math.min(times, 2 ** 40), part = step;
    left >= 1;
    left = Math.floor(left / 2), part = add(part, part)
  ) {
    if (Array.isArray(part) && part.length > LONGEST_LIST) break;
    if (left % 2 === 1) sum = add(part, sum);
  }
  return sum;
}
