import type { Color } from '../../core/color.js';
import type { CssGradient, GradientShape } from '../../css/values/image.js';
import { resolveLength } from '../../css/values/numeric.js';
import { IDENTITY, type Point, radians } from '../../geometry/matrix.js';
import type { Rect, Size } from '../../geometry/rect.js';
import { colorPaint, type GradientStop, type Paint } from '../../gvt/paint.js';
import { resolveStops, stopsWithin } from './gradient-stops.js';

/** Stands for a length of zero, which could not be divided by. */
const TINY = 1e-3;
const ORIGIN: Point = { x: 0, y: 0 };

/** The paint of a CSS gradient whose image is `box`. https://drafts.csswg.org/css-images-4/#gradients */
export function gradientPaint(gradient: CssGradient, box: Rect, currentColor: Color): Paint {
  if (gradient.kind === 'linear') {
    const { direction } = gradient;
    const angle =
      typeof direction === 'number'
        ? radians(direction)
        : Math.atan2(direction.x * box.height, -direction.y * box.width);
    const [dx, dy] = [Math.sin(angle), -Math.cos(angle)];
    const length = Math.max(TINY, Math.abs(box.width * dx) + Math.abs(box.height * dy));
    const pointAt = (offset: number): Point => ({
      x: box.x + box.width / 2 + (offset - 0.5) * length * dx,
      y: box.y + box.height / 2 + (offset - 0.5) * length * dy,
    });
    return alongRay(gradient, length, currentColor, (stops, end, spread) => ({
      kind: 'linear',
      from: pointAt(0),
      to: pointAt(end),
      stops,
      spread,
      transform: IDENTITY,
    }));
  }
  const center = { x: resolveLength(gradient.center.x, box.width), y: resolveLength(gradient.center.y, box.height) };
  if (gradient.kind === 'conic') {
    const stops = resolveStops(gradient, 1, currentColor);
    const repeats = gradient.repeats && stops[stops.length - 1].offset > stops[0].offset;
    return {
      kind: 'conic',
      center: { x: box.x + center.x, y: box.y + center.y },
      angle: gradient.from - 90,
      stops: stopsWithin(stops, 0, 1, repeats),
      spread: 'pad',
      transform: IDENTITY,
    };
  }
  const radii = radiiOf(gradient, center, box);
  const [rx, ry] = [Math.max(TINY, radii.x), Math.max(TINY, radii.y)];
  return alongRay(gradient, rx, currentColor, (stops, end, spread) => ({
    kind: 'radial',
    focus: ORIGIN,
    focalRadius: 0,
    center: ORIGIN,
    radius: rx * end,
    stops,
    spread,
    transform: [1, 0, 0, ry / rx, box.x + center.x, box.y + center.y],
  }));
}

/** Gives `create` the stops from the start of a ray up to `end`, which is one period where they repeat. */
function alongRay(
  gradient: CssGradient,
  length: number,
  currentColor: Color,
  create: (stops: GradientStop[], end: number, spread: 'pad' | 'repeat') => Paint,
): Paint {
  const stops = resolveStops(gradient, length, currentColor);
  const last = stops[stops.length - 1];
  const end = gradient.repeats ? last.offset - stops[0].offset : Math.max(1, last.offset);
  if (!(end * length > TINY / 2)) return colorPaint(last.color);
  return create(stopsWithin(stops, 0, end, gradient.repeats), end, gradient.repeats ? 'repeat' : 'pad');
}

function radiiOf({ size, isCircle }: GradientShape & { kind: 'radial' }, center: Point, box: Size): Point {
  if (typeof size !== 'string')
    return { x: resolveLength(size[0], box.width), y: resolveLength(size[1] ?? size[0], box.height) };
  const choose = size.startsWith('closest') ? Math.min : Math.max;
  const x = choose(Math.abs(center.x), Math.abs(box.width - center.x));
  const y = choose(Math.abs(center.y), Math.abs(box.height - center.y));
  const toCorner = size.endsWith('corner');
  if (!isCircle) return toCorner ? { x: x * Math.SQRT2, y: y * Math.SQRT2 } : { x, y };
  const radius = toCorner ? Math.hypot(x, y) : choose(x, y);
  return { x: radius, y: radius };
}
