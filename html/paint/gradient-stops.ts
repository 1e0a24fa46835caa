import type { Color } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import { resolveColor } from '../../css/values/color.js';
import { colorMixer, exactOf, toSrgb } from '../../css/values/color-spaces.js';
import type { CssGradient } from '../../css/values/image.js';
import { resolveLength } from '../../css/values/numeric.js';
import type { GradientStop } from '../../gvt/paint.js';

/** How many straight pieces stand for a curve between two stops. */
const PIECES = 16;
const MOST_STOPS = 4096;

/**
 * Stops that look like a CSS gradient's when they are mixed as SVG's are: in sRGB, with straight alpha. Offsets are
 * shares of `length`, and may lie outside 0 to 1.
 */
export function resolveStops(gradient: CssGradient, length: number, currentColor: Color): GradientStop[] {
  const offsets = fixUp(gradient.stops.map(({ position }) => position && resolveLength(position, length) / length));
  const stops: GradientStop[] = [];
  let hint: number | undefined;
  for (const [index, { color }] of gradient.stops.entries()) {
    if (!color) {
      hint = offsets[index];
      continue;
    }
    const to = { offset: offsets[index], color: resolveColor(color, currentColor) };
    const from = stops.at(-1);
    if (from && to.offset > from.offset) stops.push(...between(from, to, hint, gradient));
    stops.push(to);
    hint = undefined;
  }
  return stops;
}

/** https://drafts.csswg.org/css-images-4/#color-stop-fixup */
function fixUp(given: (number | null)[]): number[] {
  const offsets = [given[0] ?? 0];
  for (let index = 1; index < given.length; index++) {
    const offset = given[index] ?? (index === given.length - 1 ? 1 : null);
    if (offset === null) continue;
    const [known, start] = [offsets.length - 1, offsets[offsets.length - 1]];
    for (let step = 1; step <= index - known; step++)
      offsets.push(start + (Math.max(0, offset - start) * step) / (index - known));
  }
  return offsets;
}

function between(from: GradientStop, to: GradientStop, hint: number | undefined, look: CssGradient): GradientStop[] {
  const span = to.offset - from.offset;
  const [start, end] = [from.color, to.color];
  if (hint === undefined && look.space === 'srgb') {
    if (start.a === end.a || (start.r === end.r && start.g === end.g && start.b === end.b)) return [];
    if (start.a === 0) return [{ offset: from.offset, color: { ...end, a: 0 } }];
    if (end.a === 0) return [{ offset: to.offset, color: { ...start, a: 0 } }];
  }
  const middle = hint === undefined ? 0.5 : (hint - from.offset) / span;
  if (middle <= 0) return [{ offset: from.offset, color: end }];
  if (middle >= 1) return [{ offset: to.offset, color: start }];
  const mix = colorMixer(exactOf(start), exactOf(end), look);
  const pieces = look.space === 'srgb' ? PIECES : 3 * PIECES;
  return Array.from({ length: pieces + 1 }, (_, index) => {
    // A transparent end takes the colour of its neighbourhood.
    const weight = clamp(index / pieces, 1e-4, 1 - 1e-4);
    const share = (index / pieces) ** (Math.log(middle) / Math.log(0.5));
    return { offset: from.offset + span * share, color: toSrgb(mix(weight)) };
  });
}

/** The part of a gradient from `start` to `end`, with offsets from 0 to 1. */
export function stopsWithin(
  stops: readonly GradientStop[],
  start: number,
  end: number,
  repeats: boolean,
): GradientStop[] {
  const all = repeats ? unroll(stops, start, end) : stops;
  const colorAt = (offset: number, next: number): Color => {
    if (next <= 0) return all[next === 0 ? 0 : all.length - 1].color;
    const [from, to] = [all[next - 1], all[next]];
    const share = (offset - from.offset) / (to.offset - from.offset);
    const mix = (name: keyof Color): number => from.color[name] + (to.color[name] - from.color[name]) * share;
    return { r: mix('r'), g: mix('g'), b: mix('b'), a: mix('a') };
  };
  const after = (offset: number): number => all.findIndex((stop) => stop.offset > offset);
  return [
    { offset: 0, color: colorAt(start, after(start)) },
    ...all
      .filter(({ offset }) => offset > start && offset <= end)
      .map(({ offset, color }) => ({ offset: (offset - start) / (end - start), color })),
    { offset: 1, color: colorAt(end, after(end)) },
  ];
}

function unroll(stops: readonly GradientStop[], start: number, end: number): GradientStop[] {
  const first = stops[0].offset;
  const period = stops[stops.length - 1].offset - first;
  const all: GradientStop[] = [];
  for (let shift = Math.floor((start - first) / period) * period; first + shift < end; shift += period) {
    for (const { offset, color } of stops)
      all.push({ offset: Math.max(offset + shift, all.at(-1)?.offset ?? -Infinity), color });
    if (all.length > MOST_STOPS) break;
  }
  return all.length > 0 ? all : [...stops];
}
