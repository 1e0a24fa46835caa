import type { BezierPoints, Easing, EasingStop } from '../css/properties/animation-easing.js';
import { cubicAt } from '../geometry/path.js';

/** `before` tells that the input is being approached from before an effect's start, which holds back a step. */
export function ease(easing: Easing, input: number, before = false): number {
  if (easing.kind === 'bezier') return bezierAt(easing.points, input);
  if (easing.kind === 'linear') return easing.stops.length === 0 ? input : betweenStops(easing.stops, input);
  const { count, position } = easing;
  // Rounding keeps 0.3 × 10 on its own step.
  const scaled = Math.round(input * count * 1e9) / 1e9;
  const jumps = count + (position === 'jump-both' ? 1 : position === 'jump-none' ? -1 : 0);
  let step = Math.floor(scaled) + (position === 'jump-start' || position === 'jump-both' ? 1 : 0);
  if (before && Number.isInteger(scaled)) step--;
  if (input >= 0) step = Math.max(step, 0);
  if (input <= 1) step = Math.min(step, jumps);
  return step / jumps;
}

/** Outside 0 to 1 the curve goes on along its tangent. */
export function bezierAt([x1, y1, x2, y2]: BezierPoints, x: number): number {
  if (x <= 0) return x * (x1 > 0 ? y1 / x1 : y1 === 0 && x2 > 0 ? y2 / x2 : 0);
  if (x >= 1) return 1 + (x - 1) * (x2 < 1 ? (1 - y2) / (1 - x2) : y2 === 1 && x1 < 1 ? (1 - y1) / (1 - x1) : 0);
  // Newton's steps, kept inside a bracket that halves wherever they would leave it.
  let t = x;
  for (let low = 0, high = 1, steps = 0; steps < 48; steps++) {
    const error = cubicAt(0, x1, x2, 1, t) - x;
    if (Math.abs(error) < 1e-12) break;
    if (error > 0) high = t;
    else low = t;
    const u = 1 - t;
    const next = t - error / (3 * (u * u * x1 + 2 * u * t * (x2 - x1) + t * t * (1 - x2)));
    t = next > low && next < high ? next : (low + high) / 2;
  }
  return cubicAt(0, y1, y2, 1, t);
}

function betweenStops(stops: readonly EasingStop[], input: number): number {
  const index = Math.min(
    Math.max(
      stops.findLastIndex((stop) => stop.input <= input),
      0,
    ),
    stops.length - 2,
  );
  const [from, to] = [stops[index], stops[index + 1]];
  if (from.input === to.input) return to.output;
  return from.output + ((to.output - from.output) * (input - from.input)) / (to.input - from.input);
}
