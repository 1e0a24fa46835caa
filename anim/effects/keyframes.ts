import type { Color } from '../../core/color.js';
import type { Easing } from '../../css/properties/animation-easing.js';
import type { Longhand } from '../../css/properties/table.js';
import { ease } from '../easing.js';
import { type Composite, compositeProperty, mixProperty } from './mix-property.js';

export interface Keyframe {
  /** From 0 to 1. */
  readonly offset: number;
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

/** The computed values that one property passes through. A custom property has no `longhand`, and only switches. */
export class PropertyTrack {
  readonly longhand: Longhand | undefined;
  readonly #stops: Stop[];

  /** `easing` is for a first keyframe that is left out. */
  constructor(longhand: Longhand | undefined, stops: readonly Stop[], easing: Easing) {
    this.longhand = longhand;
    this.#stops = [...stops];
    if (stops[0].offset !== 0) this.#stops.unshift({ offset: 0, easing, composite: 'replace' });
    if (stops[stops.length - 1].offset !== 1) this.#stops.push({ offset: 1, easing, composite: 'replace' });
  }

  valueAt(progress: number, before: boolean, under: unknown, color: Color): unknown {
    const { longhand } = this;
    const stops = this.#stops;
    const valueOn = ({ value, composite }: Stop): unknown =>
      value === undefined ? under : longhand ? compositeProperty(longhand, under, value, composite, color) : value;
    const index = Math.min(
      Math.max(
        stops.findLastIndex(({ offset }) => offset <= progress),
        0,
      ),
      stops.length - 2,
    );
    const [from, to] = [stops[index], stops[index + 1]];
    if (from.offset === to.offset) return valueOn(progress < 0 ? from : to);
    const share = ease(from.easing, (progress - from.offset) / (to.offset - from.offset), before);
    if (share === 0 || share === 1) return valueOn(share === 0 ? from : to);
    const [a, b] = [valueOn(from), valueOn(to)];
    return (longhand && mixProperty(longhand, a, b, share, color)) ?? (share < 0.5 ? a : b);
  }
}
