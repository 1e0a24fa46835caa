import { clamp } from '../../core/values.js';
import { resolveColor } from '../../css/values/color.js';
import { colorMixer, type ExactColor, exactOf, toSrgb } from '../../css/values/color-spaces.js';
import { parseFraction } from '../../css/values/numeric.js';
import { ATTRIBUTES, GRADIENT } from '../../dom/attributes.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { isInvertible, multiply } from '../../geometry/matrix.js';
import { hasArea, unitSquareTo } from '../../geometry/rect.js';
import { type ColorPaint, colorPaint, type GradientPaint, type GradientStop, type Paint } from '../../gvt/paint.js';
import type { PaintBridge, PaintRequest } from '../bridge.js';
import type { ElementInstance } from '../build/element-instance.js';
import { ElementReader } from '../build/element-reader.js';
import { resolveTransform } from '../effects/transform.js';
import { UNIT_VIEWPORT, usesBoundingBox, viewportKey } from '../effects/units.js';
import { TemplateReader } from './template-reader.js';

const KINDS = ['linearGradient', 'radialGradient'];
const GEOMETRY_ATTRIBUTES = ['x1', 'y1', 'x2', 'y2', 'cx', 'cy', 'r', 'fx', 'fy', 'fr'];
/** How many stops stand in for one blend in another colour space. */
const MOST_STEPS = 40;

export class GradientBridge implements PaintBridge {
  readonly namespaceURI: string = SVG_NAMESPACE;
  readonly localName: 'linearGradient' | 'radialGradient';

  constructor(localName: 'linearGradient' | 'radialGradient') {
    this.localName = localName;
  }

  createPaint(element: SourceElement, { user, boundingBox }: PaintRequest): Paint | null | undefined {
    const { paint, relative } = user.context.dependencies.share(element, viewportKey(user.viewport), () =>
      readGradient(element, user),
    );
    if (!paint || paint.kind === 'color' || !relative) return paint;
    const box = boundingBox();
    return hasArea(box) ? { ...paint, transform: multiply(unitSquareTo(box), paint.transform) } : undefined;
  }
}

function readGradient(
  element: SourceElement,
  user: ElementInstance,
): { paint: GradientPaint | ColorPaint | null | undefined; relative: boolean } {
  const reader = new TemplateReader(element, user, KINDS, GEOMETRY_ATTRIBUTES);
  const relative = usesBoundingBox(reader, GRADIENT.gradientUnits);
  const transform = resolveTransform(reader, 'gradientTransform');
  const stops = readStops(reader);
  if (stops.length === 0) return { paint: undefined, relative };
  if (!isInvertible(transform)) return { paint: null, relative };
  if (relative) reader.viewport = UNIT_VIEWPORT;
  const common = { stops, transform, spread: reader.keywordOf(GRADIENT.spreadMethod) };
  const { linearGradient: linear, radialGradient: radial } = ATTRIBUTES;
  let paint: GradientPaint | undefined;
  if (element.localName === 'linearGradient') {
    const from = { x: reader.lengthOf(linear.x1, 'x'), y: reader.lengthOf(linear.y1, 'y') };
    const to = { x: reader.lengthOf(linear.x2, 'x'), y: reader.lengthOf(linear.y2, 'y') };
    if (from.x !== to.x || from.y !== to.y) paint = { kind: 'linear', from, to, ...common };
  } else {
    const center = { x: reader.lengthOf(radial.cx, 'x'), y: reader.lengthOf(radial.cy, 'y') };
    const focus = { x: reader.length('fx', 'x') ?? center.x, y: reader.length('fy', 'y') ?? center.y };
    const radius = reader.lengthOf(radial.r, 'diagonal');
    const given = Math.max(0, reader.lengthOf(radial.fr, 'diagonal'));
    // Equal circles make a hard edge, where a canvas would paint nothing.
    const focalRadius = given === radius ? radius * (1 - 1e-3) : given;
    if (radius > 0) paint = { kind: 'radial', center, radius, focus, focalRadius, ...common };
  }
  // A gradient with no extent is its last colour.
  return { paint: paint && stops.length > 1 ? paint : colorPaint(stops[stops.length - 1].color), relative };
}

export function readStops(gradient: TemplateReader): GradientStop[] {
  const holder = gradient.chain.find(({ children }) => children.some((child) => child.is('stop')));
  if (!holder) return [];
  const { styles } = gradient.context.contextOf(holder);
  const inherited = styles.styleOf(holder);
  let offset = 0;
  const stops = holder.children
    .filter((child) => child.is('stop'))
    .map((element) => {
      const stop = new ElementReader(gradient.context, element, styles.styleUnder(inherited, element), UNIT_VIEWPORT);
      offset = clamp(stop.parsed('offset', parseFraction) ?? 0, offset, 1);
      const color = resolveColor(stop.style.stopColor, stop.style.color);
      return { offset, color: { ...color, a: color.a * stop.style.stopOpacity } };
    });
  if (gradient.style.colorInterpolation === 'linearrgb') return blendedIn('srgb-linear', stops);
  // https://drafts.csswg.org/css-color-4/#interpolation-space
  return stops.some(({ color }) => color.exact) ? blendedIn('oklab', stops) : stops;
}

/** Stops that look, when they are mixed in sRGB, as the given ones do in another space. Alpha is not premultiplied. */
function blendedIn(space: string, stops: GradientStop[]): GradientStop[] {
  const opaque = ({ color }: GradientStop): ExactColor => ({ ...exactOf(color), alpha: 1 });
  return stops.flatMap((stop, index) => {
    const next = stops[index + 1];
    if (!next || next.offset === stop.offset) return stop;
    const mix = colorMixer(opaque(stop), opaque(next), { space });
    // Many stops lie close together, and need few between them.
    const steps = Math.ceil(MOST_STEPS * Math.sqrt(next.offset - stop.offset));
    return Array.from({ length: steps }, (_, step) => {
      // The curve is steepest near the ends, so the steps are closest there.
      const weight = (1 - Math.cos((Math.PI * step) / steps)) / 2;
      const color = { ...toSrgb(mix(weight)), a: stop.color.a + (next.color.a - stop.color.a) * weight };
      return { offset: stop.offset + (next.offset - stop.offset) * weight, color };
    });
  });
}
