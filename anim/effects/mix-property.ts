import { type Color, TRANSPARENT } from '../../core/color.js';
import type { ValueContext } from '../../css/properties/property.js';
import type { Longhand } from '../../css/properties/table.js';
import { resolveColor } from '../../css/values/color.js';
import { type CssFilter, mixFilters } from '../../css/values/filter.js';
import { DEFAULT_UNITS, type Length, ZERO_LENGTH } from '../../css/values/numeric.js';
import type { Shadow } from '../../css/values/shadow.js';
import type { TransformFunction } from '../../css/values/transform.js';
import { PATH } from '../values/path-type.js';
import { canCombine, formatValue, mixValues } from '../values/value.js';
import { mixParts, type Weights } from './mix-parts.js';
import { accumulateTransforms, mixTransforms, neutralStep } from './mix-transforms.js';

export type Composite = 'replace' | 'add' | 'accumulate';

const LONGEST_DASH_LIST = 4096;
const SINGLE_TRANSFORMS = new Set(['translate', 'rotate', 'scale']);

/** Whether a property can take a text, whatever that is measured against. */
export function accepts({ type, initial }: Longhand, text: string, fromAttribute = false): boolean {
  const context: ValueContext = {
    ...DEFAULT_UNITS,
    colorScheme: 'light',
    currentColor: { r: 0, g: 0, b: 0, a: 1 },
    inherited: initial,
    fromAttribute,
  };
  return type.parse(text, context) !== undefined;
}

/** The computed value that lies between two, or `undefined` where the property can only switch. */
export function mixProperty(longhand: Longhand, from: unknown, to: unknown, share: number, color: Color): unknown {
  if (longhand.name === 'display' || longhand.type.interpolation === 'visibility')
    return mixVisibility(longhand, from, to, share);
  switch (longhand.type.interpolation) {
    case 'discrete':
    case 'none':
      return undefined;
    case 'transform':
      return mixTransforms(from as TransformFunction[], to as TransformFunction[], share);
    case 'path':
      return mixPaths(from as string, to as string, share);
    case 'filter':
      return mixFilters(from as CssFilter[] | null, to as CssFilter[] | null, share, color);
  }
  const [a, b] = comparable(longhand, from, to, color);
  const weights: Weights = [1 - share, share];
  const mixed = mixParts(a, b, weights) ?? mixPathShapes(a, b, share);
  // An easing that overshoots can leave the range of the property.
  if (mixed === undefined || (share >= 0 && share <= 1) || accepts(longhand, longhand.type.format(mixed))) return mixed;
  const clamped = mixParts(a, b, weights, 0);
  return accepts(longhand, longhand.type.format(clamped)) ? clamped : share < 0 ? from : to;
}

/** A keyframe's value on top of the one under it. */
export function compositeProperty(
  longhand: Longhand,
  under: unknown,
  value: unknown,
  how: Composite,
  color: Color,
): unknown {
  const { interpolation } = longhand.type;
  if (how === 'replace' || ['discrete', 'none', 'visibility', 'path'].includes(interpolation)) return value;
  if (interpolation === 'transform' && how === 'accumulate')
    return accumulateTransforms(under as TransformFunction[], value as TransformFunction[]);
  if (interpolation === 'transform' || interpolation === 'filter')
    return under && value ? [under, value].flat() : (under ?? value);
  const [a, b] = comparable(longhand, under, value, color);
  if (longhand.name !== 'scale' || !a || !b) return mixParts(a, b, [1, 1]) ?? value;
  const [first, second] = [a, b] as { x: number; y: number }[];
  const join = (axis: 'x' | 'y'): number =>
    how === 'add' ? first[axis] * second[axis] : first[axis] + second[axis] - 1;
  return { ...first, x: join('x'), y: join('y') };
}

/** What is shown at either end is shown all the way between. */
function mixVisibility({ name }: Longhand, from: unknown, to: unknown, share: number): unknown {
  const shown = [from, to].filter((value) => (name === 'display' ? value !== 'none' : value === 'visible'));
  if (shown.length !== 1) return undefined;
  return share <= 0 ? from : share >= 1 ? to : shown[0];
}

function mixPaths(from: string, to: string, share: number): string | undefined {
  const [a, b] = [PATH.parse(from), PATH.parse(to)];
  return a && b && canCombine(a, b) ? formatValue(mixValues(a, b, share)) : undefined;
}

/** `path()` as a clip or an offset path. */
function mixPathShapes(a: unknown, b: unknown, share: number): unknown {
  const [from, to] = [a, b] as ({ shape?: { data?: string } } | null)[];
  const data = from?.shape?.data && to?.shape?.data && mixPaths(from.shape.data, to.shape.data, share);
  return data ? { ...to, shape: { ...to?.shape, data } } : undefined;
}

/** Brings two values to one structure, where the property has a rule for that. */
function comparable({ name }: Longhand, from: unknown, to: unknown, color: Color): [unknown, unknown] {
  if (SINGLE_TRANSFORMS.has(name)) {
    const neutral = (other: unknown): unknown => other && neutralStep(other as TransformFunction);
    return [from ?? neutral(to), to ?? neutral(from)];
  }
  if (name.endsWith('-shadow')) {
    const padded = (own: Shadow[], other: Shadow[]): Shadow[] => [
      ...own.map((shadow) => ({ ...shadow, color: resolveColor(shadow.color, color) })),
      ...other.slice(own.length).map(({ inset }) => ({ x: 0, y: 0, blur: 0, spread: 0, color: TRANSPARENT, inset })),
    ];
    return [padded(from as Shadow[], to as Shadow[]), padded(to as Shadow[], from as Shadow[])];
  }
  if (name.startsWith('background-') && Array.isArray(from) && Array.isArray(to)) {
    const length = Math.max(from.length, to.length);
    const repeat = (list: unknown[]): unknown[] => Array.from({ length }, (_, index) => list[index % list.length]);
    return [repeat(from), repeat(to)];
  }
  if (name === 'stroke-dasharray') {
    const [a, b] = [from, to] as Length[][];
    if (a.length === 0 || b.length === 0) return [from, to];
    let length = a.length;
    while (length % b.length !== 0 && length <= LONGEST_DASH_LIST) length += a.length;
    const repeat = (dashes: Length[]): Length[] =>
      Array.from({ length }, (_, index) => dashes[index % dashes.length] ?? ZERO_LENGTH);
    return [repeat(a), repeat(b)];
  }
  return [from === 'currentcolor' ? color : from, to === 'currentcolor' ? color : to];
}
