import { type Color, TRANSPARENT } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import type { ValueContext } from '../../css/properties/property.js';
import type { Longhand } from '../../css/properties/table.js';
import { resolveColor } from '../../css/values/color.js';
import { colorMixer, exactOf, type SourcedColor, toSrgb } from '../../css/values/color-spaces.js';
import { type CssFilter, mixFilters } from '../../css/values/filter.js';
import { DEFAULT_UNITS, type Length, ZERO_LENGTH } from '../../css/values/numeric.js';
import type { Shadow } from '../../css/values/shadow.js';
import type { TransformFunction } from '../../css/values/transform.js';
import { type Mixer, mixerOf, sumOf } from '../values/computed-value.js';
import { PATH } from '../values/path-type.js';
import { canCombine, formatValue, mixValues } from '../values/value.js';
import { accumulateTransforms, neutralStep, transformMixer } from './mix-transforms.js';

export type Composite = 'replace' | 'add' | 'accumulate';

const LONGEST_DASH_LIST = 4096;
const SINGLE_TRANSFORMS = new Set(['translate', 'rotate', 'scale']);

function parseAnywhere({ type, initial }: Longhand, text: string, fromAttribute = false): unknown {
  const context: ValueContext = {
    ...DEFAULT_UNITS,
    colorScheme: 'light',
    currentColor: { r: 0, g: 0, b: 0, a: 1 },
    inherited: initial,
    fromAttribute,
  };
  return type.parse(text, context);
}

/** Whether a property can take a text, whatever that is measured against. */
export function accepts(longhand: Longhand, text: string, fromAttribute = false): boolean {
  return parseAnywhere(longhand, text, fromAttribute) !== undefined;
}

/** Brings a value that was added up or overshot into the range of its property. */
export function withinRange(longhand: Longhand, value: unknown): unknown {
  const { interpolation } = longhand.type;
  if (interpolation === 'transform' || interpolation === 'discrete' || interpolation === 'none') return value;
  const reread = (candidate: unknown): unknown => parseAnywhere(longhand, longhand.type.format(candidate));
  const asItIs = reread(value);
  return asItIs === undefined ? reread(mixerOf(value, value, 0)?.(0)) : asItIs;
}

/** The way between two computed values. There is none where the property can only switch. */
export function propertyMixer(longhand: Longhand, from: unknown, to: unknown, color: Color): Mixer | undefined {
  if (longhand.name === 'display' || longhand.type.interpolation === 'visibility')
    return visibilityMixer(longhand, from, to);
  switch (longhand.type.interpolation) {
    case 'discrete':
    case 'none':
      return undefined;
    case 'transform':
      return transformMixer(from as TransformFunction[], to as TransformFunction[]);
    case 'path':
      return pathMixer(from as string, to as string);
    case 'filter':
      return (share) => mixFilters(from as CssFilter[] | null, to as CssFilter[] | null, share, color);
  }
  const [a, b] = comparable(longhand, from, to, color);
  return oklabMixer(a, b) ?? mixerOf(a, b) ?? pathShapeMixer(a, b);
}

/** For two colours, one of them in a newer syntax: https://drafts.csswg.org/css-color-4/#interpolation-space */
function oklabMixer(from: unknown, to: unknown): Mixer | undefined {
  const ends = [from, to].filter((end): end is SourcedColor => typeof end === 'object' && end !== null && 'r' in end);
  if (ends.length < 2 || !ends.some(({ exact }) => exact)) return undefined;
  const mix = colorMixer(exactOf(ends[0]), exactOf(ends[1]), { space: 'oklab' });
  return (share) => toSrgb(mix(clamp(share, 0, 1)));
}

/** The computed value that lies between two, or `undefined` where the property can only switch. */
export function mixProperty(longhand: Longhand, from: unknown, to: unknown, share: number, color: Color): unknown {
  const mixed = propertyMixer(longhand, from, to, color)?.(share);
  return mixed === undefined || (share >= 0 && share <= 1) ? mixed : withinRange(longhand, mixed);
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
  if (longhand.name !== 'scale' || !a || !b) return sumOf(a, b) ?? value;
  const [first, second] = [a, b] as { x: number; y: number }[];
  const join = (axis: 'x' | 'y'): number =>
    how === 'add' ? first[axis] * second[axis] : first[axis] + second[axis] - 1;
  return { ...first, x: join('x'), y: join('y') };
}

/** What is shown at either end is shown all the way between. */
function visibilityMixer({ name }: Longhand, from: unknown, to: unknown): Mixer | undefined {
  const shown = [from, to].filter((value) => (name === 'display' ? value !== 'none' : value === 'visible'));
  return shown.length === 1 ? (share) => (share <= 0 ? from : share >= 1 ? to : shown[0]) : undefined;
}

function pathMixer(from: string, to: string): Mixer<string> | undefined {
  const [a, b] = [PATH.parse(from), PATH.parse(to)];
  return a && b && canCombine(a, b) ? (share) => formatValue(mixValues(a, b, share)) : undefined;
}

/** `path()` as a clip or an offset path. */
function pathShapeMixer(a: unknown, b: unknown): Mixer | undefined {
  const [from, to] = [a, b] as ({ shape?: { data?: string } } | null)[];
  const mixer = from?.shape?.data && to?.shape?.data && pathMixer(from.shape.data, to.shape.data);
  return mixer ? (share) => ({ ...to, shape: { ...to?.shape, data: mixer(share) } }) : undefined;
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
