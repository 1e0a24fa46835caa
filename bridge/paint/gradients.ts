import { type Color, fade, linearToSrgb, srgbToLinear } from '../../core/color.js';
import { clamp } from '../../core/values.js';
import { parseFraction } from '../../css/values/numeric.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { isInvertible, multiply } from '../../geometry/matrix.js';
import { hasArea, unitSquareTo } from '../../geometry/rect.js';
import { type ColorPaint, colorPaint, type GradientPaint, type GradientStop, type Paint } from '../../gvt/paint.js';
import type { PaintBridge, PaintRequest } from '../bridge.js';
import type { ElementInstance } from '../build/element-instance.js';
import { type Axis, ElementReader } from '../build/element-reader.js';
import { resolveTransform } from '../effects/transform.js';
import { UNIT_VIEWPORT, usesBoundingBox, viewportKey } from '../effects/units.js';
import { TemplateReader } from './template-reader.js';

const KINDS = ['linearGradient', 'radialGradient'];
const GEOMETRY_ATTRIBUTES = ['x1', 'y1', 'x2', 'y2', 'cx', 'cy', 'r', 'fx', 'fy', 'fr'];
/** How many stops stand in for one blend in linear light. */
const LINEAR_LIGHT_STEPS = 16;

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
  const relative = usesBoundingBox(reader, 'gradientUnits', true);
  const transform = resolveTransform(reader, 'gradientTransform');
  const stops = readStops(reader);
  if (stops.length === 0) return { paint: undefined, relative };
  if (!isInvertible(transform)) return { paint: null, relative };
  if (relative) reader.viewport = UNIT_VIEWPORT;
  const common = { stops, transform, spread: reader.keyword('spreadMethod', 'pad', 'reflect', 'repeat') ?? 'pad' };
  const read = (name: string, axis: Axis, fraction: number): number =>
    reader.length(name, axis) ?? fraction * reader.basis(axis);
  let paint: GradientPaint | undefined;
  if (element.localName === 'linearGradient') {
    const from = { x: read('x1', 'x', 0), y: read('y1', 'y', 0) };
    const to = { x: read('x2', 'x', 1), y: read('y2', 'y', 0) };
    if (from.x !== to.x || from.y !== to.y) paint = { kind: 'linear', from, to, ...common };
  } else {
    const center = { x: read('cx', 'x', 0.5), y: read('cy', 'y', 0.5) };
    const focus = { x: reader.length('fx', 'x') ?? center.x, y: reader.length('fy', 'y') ?? center.y };
    const radius = read('r', 'diagonal', 0.5);
    const given = Math.max(0, read('fr', 'diagonal', 0));
    // Equal circles make a hard edge, where a canvas would paint nothing.
    const focalRadius = given === radius ? radius * (1 - 1e-3) : given;
    if (radius > 0) paint = { kind: 'radial', center, radius, focus, focalRadius, ...common };
  }
  // A gradient with no extent is its last colour.
  return { paint: paint && stops.length > 1 ? paint : colorPaint(stops[stops.length - 1].color), relative };
}

function readStops(gradient: TemplateReader): GradientStop[] {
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
      return { offset, color: fade(stop.color(stop.style.stopColor), stop.style.stopOpacity) };
    });
  return gradient.style.colorInterpolation === 'linearrgb' ? inLinearLight(stops) : stops;
}

function inLinearLight(stops: GradientStop[]): GradientStop[] {
  const blend = (from: Color, to: Color, t: number): Color => {
    const channel = (name: 'r' | 'g' | 'b'): number =>
      255 * linearToSrgb(srgbToLinear(from[name] / 255) * (1 - t) + srgbToLinear(to[name] / 255) * t);
    return { r: channel('r'), g: channel('g'), b: channel('b'), a: from.a * (1 - t) + to.a * t };
  };
  return stops.flatMap((stop, index) => {
    const next = stops[index + 1];
    return Array.from({ length: next ? LINEAR_LIGHT_STEPS : 1 }, (_, step) => {
      // The curve is steepest near the ends, so the steps are closest there.
      const t = (1 - Math.cos((Math.PI * step) / LINEAR_LIGHT_STEPS)) / 2;
      return step === 0
        ? stop
        : { offset: stop.offset + (next.offset - stop.offset) * t, color: blend(stop.color, next.color, t) };
    });
  });
}
