import type { Color } from '../../core/color.js';
import { clamp } from '../../core/values.js';

/** How much of each of two values goes into a result: `[1 - t, t]` interpolates, and `[1, 1]` adds. */
export type Weights = readonly [number, number];

const isColor = (value: object): value is Color => 'r' in value && 'a' in value;

/** Combines the numbers of two computed values. Gives `undefined` where anything else about them differs. */
export function mixParts(a: unknown, b: unknown, weights: Weights, least = -Infinity): unknown {
  if (typeof a === 'number' && typeof b === 'number') return Math.max(least, a * weights[0] + b * weights[1]);
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b ? a : undefined;
  if (isColor(a) && isColor(b)) return mixColors(a, b, weights);
  const entries = Object.entries(a);
  if (entries.length !== Object.keys(b).length) return undefined;
  const mixed = (Array.isArray(a) ? [] : {}) as Record<string, unknown>;
  for (const [key, part] of entries) {
    mixed[key] = mixParts(part, (b as Record<string, unknown>)[key], weights, least);
    if (mixed[key] === undefined) return undefined;
  }
  return mixed;
}

/** With premultiplied alpha, so that a fade from `transparent` is not grey. */
function mixColors(from: Color, to: Color, [first, second]: Weights): Color {
  const a = clamp(from.a * first + to.a * second, 0, 1);
  const channel = (name: 'r' | 'g' | 'b'): number =>
    a && clamp((from[name] * from.a * first + to[name] * to.a * second) / a, 0, 255);
  return { r: channel('r'), g: channel('g'), b: channel('b'), a };
}
