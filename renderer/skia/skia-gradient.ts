import type { SKRSContext2D } from '@napi-rs/canvas';
import { formatColor } from '../../core/color.js';
import { invert, isSimilarity, scaleFactors, transformPoint } from '../../geometry/matrix.js';
import { mix } from '../../geometry/segments.js';
import type { GradientPaint, LinearGradientPaint, RadialGradientPaint } from '../../gvt/paint.js';

export type NativeGradient = ReturnType<SKRSContext2D['createLinearGradient']>;

/** A canvas gradient has no matrix of its own. Only an elliptical one cannot do without. */
export function isElliptical(gradient: GradientPaint): boolean {
  return gradient.kind === 'radial' && !isSimilarity(gradient.transform);
}

/** Takes a padded gradient that is not elliptical, and folds its transform into its points. */
export function nativeGradient(context: SKRSContext2D, given: GradientPaint): NativeGradient {
  const gradient = spanningStops(given);
  const native = gradient.kind === 'linear' ? linear(context, gradient) : radial(context, gradient);
  for (const { offset, color } of gradient.stops) native.addColorStop(offset, formatColor(color));
  return native;
}

/** The same gradient with its two stops at 0 and 1, which Skia paints three times as fast. */
function spanningStops(gradient: GradientPaint): GradientPaint {
  if (gradient.stops.length !== 2) return gradient;
  const [first, last] = gradient.stops;
  const span = last.offset - first.offset;
  if (span === 1 || span < 0.01) return gradient;
  const stops = [
    { ...first, offset: 0 },
    { ...last, offset: 1 },
  ];
  if (gradient.kind === 'linear') {
    const { from, to } = gradient;
    return { ...gradient, stops, from: mix(from, to, first.offset), to: mix(from, to, last.offset) };
  }
  const { focus, center, focalRadius, radius } = gradient;
  return {
    ...gradient,
    stops,
    focus: mix(focus, center, first.offset),
    center: mix(focus, center, last.offset),
    focalRadius: focalRadius + (radius - focalRadius) * first.offset,
    radius: focalRadius + (radius - focalRadius) * last.offset,
  };
}

function linear(context: SKRSContext2D, { from, to, transform }: LinearGradientPaint): NativeGradient {
  const start = transformPoint(transform, from.x, from.y);
  // Lines of equal colour stay parallel, so the slope of the offset maps by the inverse transpose.
  const inverse = invert(transform) ?? transform;
  const squared = (to.x - from.x) ** 2 + (to.y - from.y) ** 2;
  const slopeX = (inverse[0] * (to.x - from.x) + inverse[1] * (to.y - from.y)) / squared;
  const slopeY = (inverse[2] * (to.x - from.x) + inverse[3] * (to.y - from.y)) / squared;
  const steepness = slopeX ** 2 + slopeY ** 2;
  return context.createLinearGradient(
    finite(start.x),
    finite(start.y),
    finite(start.x + slopeX / steepness),
    finite(start.y + slopeY / steepness),
  );
}

function radial(context: SKRSContext2D, gradient: RadialGradientPaint): NativeGradient {
  const { transform } = gradient;
  const scale = scaleFactors(transform).x;
  const focus = transformPoint(transform, gradient.focus.x, gradient.focus.y);
  const center = transformPoint(transform, gradient.center.x, gradient.center.y);
  return context.createRadialGradient(
    finite(focus.x),
    finite(focus.y),
    finite(gradient.focalRadius * scale),
    finite(center.x),
    finite(center.y),
    finite(gradient.radius * scale),
  );
}

/** The canvas throws on anything else. */
function finite(value: number): number {
  return Number.isFinite(Math.fround(value)) ? value : 0;
}
