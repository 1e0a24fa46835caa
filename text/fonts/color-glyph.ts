import { getOrCreate } from '../../core/collections.js';
import type { Color } from '../../core/color.js';
import type { BlendMode } from '../../core/keywords.js';
import { IDENTITY, invert, type Matrix, multiply } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { rect, rectFromEdges } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { type Clip, intersectClips, pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { colorPaint, type GradientPaint, type GradientStop, type Paint } from '../../gvt/paint.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { HarfBuzz } from './harfbuzz.js';
import type { Typeface } from './typeface.js';

const Composite = { destination: 2, destinationOver: 4, sourceIn: 5, destinationIn: 6, firstBlend: 12 };
const BLENDS: readonly BlendMode[] = [
  'plus-lighter',
  'screen',
  'overlay',
  'darken',
  'lighten',
  'color-dodge',
  'color-burn',
  'hard-light',
  'soft-light',
  'difference',
  'exclusion',
  'multiply',
  'hue',
  'saturation',
  'color',
  'luminosity',
];
const OPAQUE_BLACK = 0xff;
const MOST_STOPS = 256;

/** Turns the paint calls of one glyph into nodes. */
class GlyphPainter {
  readonly transforms: Matrix[] = [IDENTITY];
  readonly clips: Path[] = [];
  readonly groups: GraphicsNode[][] = [[]];
  /** Whether it has a colour of its own. A glyph without one is an outline, and takes the text's paint. */
  isColored = false;
  readonly typeface: Typeface;

  constructor(typeface: Typeface) {
    this.typeface = typeface;
  }

  get transform(): Matrix {
    return this.transforms.at(-1) ?? IDENTITY;
  }

  clip(path: Path): void {
    this.clips.push(path.transformed(this.transform));
  }

  fill(fill: Paint): void {
    const shape = this.clips.at(-1);
    if (!shape) return;
    const node = new ShapeNode(shape, { fill });
    // The outermost clip is the glyph's box, which cuts nothing off.
    const clip = this.clips.slice(1, -1).reduce<Clip | null>((all, path) => intersectClips(pathClip(path), all), null);
    if (clip) node.setEffects({ clip });
    this.groups.at(-1)?.push(node);
  }

  popGroup(mode: number): void {
    const source = new CompositeGraphicsNode(this.groups.pop());
    const backdrop = this.groups.at(-1) ?? [];
    const masked = (node: GraphicsNode, content: GraphicsNode): GraphicsNode => {
      const region = content.boundsInParent ?? rect(0, 0, 0, 0);
      node.setEffects({ masks: [{ content, contentTransform: IDENTITY, region, channel: 'alpha' }] });
      return node;
    };
    if (mode === Composite.sourceIn) backdrop.push(masked(source, new CompositeGraphicsNode(backdrop.splice(0))));
    else if (mode === Composite.destinationIn)
      backdrop.push(masked(new CompositeGraphicsNode(backdrop.splice(0)), source));
    else if (mode === Composite.destinationOver) backdrop.unshift(source);
    else if (mode !== Composite.destination) {
      source.setEffects({ blendMode: BLENDS[mode - Composite.firstBlend] ?? 'normal', isolate: true });
      backdrop.push(source);
    }
  }
}

const paintFunctions = new WeakMap<HarfBuzz, number>();
let painter: GlyphPainter;

/** The scene of a COLR glyph, or `null` for a plain outline. */
export function paintColorGlyph(
  harfBuzz: HarfBuzz,
  typeface: Typeface,
  font: number,
  glyph: number,
): GraphicsNode | null {
  const functions = getOrCreate(paintFunctions, harfBuzz, () => createPaintFunctions(harfBuzz));
  painter = new GlyphPainter(typeface);
  harfBuzz.c.hb_font_paint_glyph(font, glyph, functions, 0, 0, OPAQUE_BLACK);
  return painter.isColored ? new CompositeGraphicsNode(painter.groups[0]) : null;
}

function createPaintFunctions(harfBuzz: HarfBuzz): number {
  const gradient = (line: number, place: (from: number, to: number) => Partial<GradientPaint>): void => {
    const stops = readStops(harfBuzz, line);
    if (stops.length === 0) return;
    // Stops may lie outside 0 to 1, so the gradient's ends are moved to the first and last.
    const [from, to] = [stops[0].offset, Math.max(stops[stops.length - 1].offset, stops[0].offset + 1e-6)];
    painter.isColored = true;
    painter.fill({
      stops: stops.map(({ offset, color }) => ({ offset: (offset - from) / (to - from), color })),
      spread: (['pad', 'repeat', 'reflect'] as const)[harfBuzz.c.hb_color_line_get_extend(line)] ?? 'pad',
      transform: painter.transform,
      ...place(from, to),
    } as GradientPaint);
  };
  return harfBuzz.createFunctions('paint', {
    push_transform: [
      'viiffffffi',
      (_f, _d, a, b, c, d, e, f) => painter.transforms.push(multiply(painter.transform, [a, b, c, d, e, f])),
    ],
    pop_transform: ['viii', () => painter.transforms.pop()],
    push_clip_glyph: ['viiiii', (_f, _d, glyph) => painter.clip(painter.typeface.outline(glyph))],
    push_clip_rectangle: [
      'viiffffi',
      (_f, _d, left, low, right, high) => painter.clip(rectPath(rectFromEdges(left, low, right, high))),
    ],
    pop_clip: ['viii', () => painter.clips.pop()],
    push_group: ['viii', () => painter.groups.push([])],
    pop_group: ['viiii', (_f, _d, mode) => painter.popGroup(mode)],
    color: [
      'viiiii',
      (_f, _d, isForeground, color) => {
        painter.isColored ||= !isForeground;
        painter.fill(colorPaint(colorOf(color)));
      },
    ],
    linear_gradient: [
      'viiiffffffi',
      (_f, _d, line, x0, y0, x1, y1, x2, y2) => {
        // The second point gives the gradient's direction, and the third that of its bands.
        const axes: Matrix = [x1 - x0, y1 - y0, x2 - x0, y2 - y0, x0, y0];
        if (!invert(axes)) return;
        const transform = multiply(painter.transform, axes);
        gradient(line, (from, to) => ({ kind: 'linear', from: { x: from, y: 0 }, to: { x: to, y: 0 }, transform }));
      },
    ],
    radial_gradient: [
      'viiiffffffi',
      (_f, _d, line, x0, y0, r0, x1, y1, r1) =>
        gradient(line, (from, to) => ({
          kind: 'radial',
          focus: { x: x0 + (x1 - x0) * from, y: y0 + (y1 - y0) * from },
          focalRadius: Math.max(0, r0 + (r1 - r0) * from),
          center: { x: x0 + (x1 - x0) * to, y: y0 + (y1 - y0) * to },
          radius: Math.max(0, r0 + (r1 - r0) * to),
        })),
    ],
    // The scene graph has no sweep gradient, so its middle colour stands for it.
    sweep_gradient: [
      'viiiffffi',
      (_f, _d, line) => {
        const stops = readStops(harfBuzz, line);
        painter.isColored = true;
        if (stops.length > 0) painter.fill(colorPaint(stops[stops.length >> 1].color));
      },
    ],
  });
}

function colorOf(bgra: number): Color {
  return { r: (bgra >> 8) & 255, g: (bgra >> 16) & 255, b: bgra >>> 24, a: (bgra & 255) / 255 };
}

function readStops(harfBuzz: HarfBuzz, line: number): GradientStop[] {
  const { scratch } = harfBuzz;
  harfBuzz.view.setUint32(scratch, MOST_STOPS, true);
  harfBuzz.c.hb_color_line_get_color_stops(line, 0, scratch, scratch + 4);
  const { view } = harfBuzz;
  return Array.from({ length: view.getUint32(scratch, true) }, (_, index) => ({
    offset: view.getFloat32(scratch + 4 + 12 * index, true),
    color: colorOf(view.getUint32(scratch + 12 + 12 * index, true)),
  })).sort((a, b) => a.offset - b.offset);
}
