import type { Color } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import { invert, type Point, transformPoint } from '../../geometry/matrix.js';
import type { Rect } from '../../geometry/rect.js';
import { distance, mix } from '../../geometry/segments.js';
import type { GradientPaint, GradientStop, LinearGradientPaint, RadialGradientPaint } from '../../gvt/paint.js';

/** More rings than this are finer than the pixels of any likely picture. */
const MOST_REPEATS = 2048;
/** Each is a call into the rasteriser. */
const MOST_STOPS = 32_768;

/** A padded gradient that looks like `gradient` inside `area`. A canvas has no other spread method. */
export function unrollSpread(gradient: GradientPaint, area: Rect): GradientPaint {
  const inverse = invert(gradient.transform);
  if (gradient.spread === 'pad' || !inverse) return gradient;
  const corners = [area.x, area.x + area.width].flatMap((x) =>
    [area.y, area.y + area.height].map((y) => transformPoint(inverse, x, y)),
  );
  return gradient.kind === 'linear' ? unrollLinear(gradient, corners) : unrollRadial(gradient, corners);
}

function unrollLinear(gradient: LinearGradientPaint, corners: Point[]): GradientPaint {
  const { from, to } = gradient;
  const along = corners.map(
    ({ x, y }) => ((x - from.x) * (to.x - from.x) + (y - from.y) * (to.y - from.y)) / distance(from, to) ** 2,
  );
  const first = Math.floor(Math.min(...along));
  const last = Math.max(Math.ceil(Math.max(...along)), first + 1);
  const stops = repeatStops(gradient, first, last);
  return { ...gradient, spread: 'pad', from: mix(from, to, first), to: mix(from, to, last), stops };
}

function unrollRadial(gradient: RadialGradientPaint, corners: Point[]): GradientPaint {
  const { focus, focalRadius, center, radius } = gradient;
  const growth = radius - focalRadius;
  if (growth === 0) return gradient;
  // The rings are slowest to spread on the side of the focus, and never cover all when that is outside.
  const slowest = Math.max(Math.abs(growth) - distance(focus, center), Math.abs(growth) / 64);
  const farthest = Math.max(...corners.map((corner) => distance(focus, corner)));
  const repeats = clamp(Math.ceil((farthest + focalRadius) / slowest), 1, MOST_REPEATS);
  const vanishing = clamp(-focalRadius / growth, -MOST_REPEATS, MOST_REPEATS);
  const [first, last] = growth > 0 ? [vanishing, repeats] : [-repeats, vanishing];
  return {
    ...gradient,
    spread: 'pad',
    focus: mix(focus, center, first),
    focalRadius: Math.max(0, focalRadius + growth * first),
    center: mix(focus, center, last),
    radius: Math.max(0, focalRadius + growth * last),
    stops: repeatStops(gradient, first, last),
  };
}

/** The stops from `first` to `last` periods, scaled to run from 0 to 1. */
function repeatStops({ stops, spread }: GradientPaint, first: number, last: number): GradientStop[] {
  const forwards = [{ ...stops[0], offset: 0 }, ...stops, { ...stops[stops.length - 1], offset: 1 }];
  const isExact = Number.isSafeInteger(Math.floor(first)) && Number.isSafeInteger(Math.ceil(last));
  if (!isExact || (last - first) * forwards.length > MOST_STOPS) return [{ offset: 0, color: meanColor(forwards) }];
  const backwards = forwards.map(({ offset, color }) => ({ offset: 1 - offset, color })).reverse();
  const all: GradientStop[] = [];
  for (let period = Math.floor(first); period < last; period++) {
    for (const { offset, color } of spread === 'reflect' && period % 2 !== 0 ? backwards : forwards) {
      all.push({ offset: (period + offset - first) / (last - first), color });
    }
  }
  return all.flatMap((stop, i) => {
    if (stop.offset < 0) return all[i + 1]?.offset >= 0 ? [stopBetween(stop, all[i + 1], 0)] : [];
    if (stop.offset > 1) return all[i - 1]?.offset <= 1 ? [stopBetween(all[i - 1], stop, 1)] : [];
    return [stop];
  });
}

/** What repeats look like when they are too fine to tell apart. */
function meanColor(stops: GradientStop[]): Color {
  const mean = (name: keyof Color): number =>
    stops
      .slice(1)
      .reduce(
        (sum, { offset, color }, i) => sum + ((offset - stops[i].offset) * (color[name] + stops[i].color[name])) / 2,
        0,
      );
  return { r: mean('r'), g: mean('g'), b: mean('b'), a: mean('a') };
}

function stopBetween(before: GradientStop, after: GradientStop, offset: number): GradientStop {
  const t = (offset - before.offset) / (after.offset - before.offset);
  const channel = (name: 'r' | 'g' | 'b' | 'a'): number => before.color[name] * (1 - t) + after.color[name] * t;
  return { offset, color: { r: channel('r'), g: channel('g'), b: channel('b'), a: channel('a') } };
}
