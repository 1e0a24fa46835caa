import type { BezierPoints } from '../../css/properties/animation-easing.js';
import { parseEach } from '../../css/values/syntax.js';
import { parseNumberList } from '../../geometry/number-scanner.js';
import { bezierAt } from '../easing.js';
import type { AttributeSource } from '../timing/timing.js';

const CALC_MODES = ['discrete', 'linear', 'paced', 'spline'] as const;
export type CalcMode = (typeof CALC_MODES)[number];

/** A fault that leaves an animation without effect. */
export class AnimationFault extends Error {}

/** A place in a list of values: `share` of the way from the one at `index` to the next. */
export interface Station {
  readonly index: number;
  readonly share: number;
}

/** The items of a list with semicolons, which may end in one. */
export function semicolonList(text: string): string[] {
  const items = text.split(';').map((item) => item.trim());
  if (items.at(-1) === '') items.pop();
  return items;
}

export function readCalcMode(get: AttributeSource, fallback: CalcMode): CalcMode {
  return CALC_MODES.find((mode) => mode === get('calcMode')?.trim()) ?? fallback;
}

/** A list of groups of `size` numbers from 0 to 1. */
export function readFractions(get: AttributeSource, name: string, size = 1): number[][] | undefined {
  const text = get(name);
  if (text === undefined) return undefined;
  const groups = parseEach(semicolonList(text), parseNumberList);
  if (groups?.every((group) => group.length === size && group.every((part) => part >= 0 && part <= 1))) return groups;
  throw new AnimationFault(`each item of ${name} must be ${size === 1 ? 'a number' : `${size} numbers`} from 0 to 1`);
}

/** Spreads a list of values over the simple duration, by `calcMode`, `keyTimes` and `keySplines`. */
export class Pacing {
  readonly #count: number;
  /** Even steps, where there are none. */
  readonly #times: readonly number[] | undefined;
  readonly #splines: readonly BezierPoints[] | undefined;
  readonly #isDiscrete: boolean;

  private constructor(
    count: number,
    times: readonly number[] | undefined,
    isDiscrete: boolean,
    splines?: readonly BezierPoints[],
  ) {
    this.#count = count;
    this.#times = times;
    this.#isDiscrete = isDiscrete;
    this.#splines = splines;
  }

  /** `distances` gives those between neighbours, for the paced mode. */
  static read(get: AttributeSource, mode: CalcMode, count: number, distances?: () => number[]): Pacing {
    const isDiscrete = mode === 'discrete';
    if (mode === 'paced') return new Pacing(count, distances && timesByDistance(distances()), false);
    const times = readFractions(get, 'keyTimes')?.flat();
    if (times && times.length !== count)
      throw new AnimationFault(`keyTimes has ${times.length} items for ${count} values`);
    if (times && (times[0] !== 0 || times.some((time, index) => time < times[index - 1])))
      throw new AnimationFault('keyTimes must rise from 0');
    if (times && !isDiscrete && times.at(-1) !== 1) throw new AnimationFault('keyTimes must end in 1');
    if (mode !== 'spline') return new Pacing(count, times, isDiscrete);
    const splines = readFractions(get, 'keySplines', 4)?.map(([x1, y1, x2, y2]): BezierPoints => [x1, y1, x2, y2]);
    if (!splines?.length || splines.length !== count - 1)
      throw new AnimationFault(`keySplines must have ${count - 1} items`);
    return new Pacing(count, times, false, splines);
  }

  /** For a `from` and a `to`. As in Chromium, `keyTimes` that do not fit are ignored, and a spline needs some that do. */
  static between(get: AttributeSource, mode: CalcMode): Pacing {
    const [first, second, extra] = semicolonList(get('keyTimes') ?? '').map(Number);
    const fits =
      first === 0 && extra === undefined && (mode === 'discrete' ? second >= 0 && second <= 1 : second === 1);
    if (fits) return Pacing.read(get, mode, 2);
    if (mode === 'spline' && !readFractions(get, 'keySplines', 4)?.length)
      throw new AnimationFault('it has no keySplines');
    return new Pacing(2, undefined, mode === 'discrete');
  }

  stationAt(fraction: number): Station {
    const last = this.#count - 1;
    const timeOf = (at: number): number => this.#times?.[at] ?? at / (this.#isDiscrete ? this.#count : last);
    let index = 0;
    for (let high = last; index < high; ) {
      const middle = (index + high + 1) >> 1;
      if (timeOf(middle) <= fraction) index = middle;
      else high = middle - 1;
    }
    if (this.#isDiscrete || last === 0) return { index, share: 0 };
    if (index === last) return { index: index - 1, share: 1 };
    const share = (fraction - timeOf(index)) / (timeOf(index + 1) - timeOf(index));
    return { index, share: this.#splines ? bezierAt(this.#splines[index], share) : share };
  }
}

function timesByDistance(distances: readonly number[]): number[] | undefined {
  const reached = [0];
  for (const distance of distances) reached.push(reached[reached.length - 1] + distance);
  const total = reached[reached.length - 1];
  return total > 0 ? reached.map((distance) => distance / total) : undefined;
}
