import { getOrCreate } from '../../core/collections.js';
import { BLACK, type Color } from '../../core/color.js';
import type { ComputedStyle } from '../../css/computed-style.js';
import { resolveColor } from '../../css/values/color.js';
import { resolveLength } from '../../css/values/numeric.js';
import { type Point, translation } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { PathBuilder } from '../../geometry/path-builder.js';
import { PathMeasure } from '../../geometry/path-measure.js';
import { DEFAULT_PEN } from '../../geometry/pen.js';
import { outset, type Rect, rectFromEdges } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { type Clip, pathClip } from '../../gvt/effects.js';
import { GlyphRunNode } from '../../gvt/glyph-run-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { colorPaint } from '../../gvt/paint.js';
import { DEFAULT_SHAPE_STYLE } from '../../gvt/shape-node.js';
import { browserStripe, type DecorationLine, decorationPath, type Stripe } from '../../text/layout/decorations.js';
import { glyphOutline, glyphTransform, outlineOfClusters } from '../../text/layout/outlines.js';
import type { Cluster } from '../../text/shaping/shape-text.js';
import { lineMetrics } from '../../text/shaping/text-style.js';
import { GlyphRun } from '../../text/text-nodes.js';
import type { BoxFrame, TextFrame } from '../frames.js';
import { isLayer } from './layers.js';
import { paintTextShadows } from './shadows.js';
import { filled, shape, withEffects } from './shapes.js';

export interface Decoration {
  readonly line: DecorationLine;
  readonly stripe: Stripe;
  readonly color: Color;
}

/** Each costs a shape for each piece of text below it. */
const MOST_DECORATIONS = 12;
/** How many places along a glyph's outline are tested against an underline. */
const INK_SAMPLES = 192;

/** The lines that reach the text in a frame, outermost first. https://drafts.csswg.org/css-text-decor/#line-decoration */
export function decorationsIn(frame: BoxFrame): Decoration[] {
  const decorations: Decoration[] = [];
  if (frame.box.source.style.textDecorationsInEffect.length === 0) return decorations;
  let { text } = frame.box;
  for (let at: BoxFrame | null = frame; at && decorations.length < MOST_DECORATIONS; at = at.parent) {
    const { box } = at;
    // A line from beyond the paragraph is measured in the paragraph's font.
    if (box.kind === 'inline' || box.kind === 'paragraph') text = box.text;
    const style = box.splitsInline ? box.source.style : at.style;
    const { textDecorationThickness: thickness, textUnderlineOffset: offset, fontSize } = style;
    // The lines of the SVG around it reach into a `foreignObject`.
    for (const line of at.parent ? style.textDecorationLine : style.textDecorationsInEffect) {
      if (line === 'blink') continue;
      const given = typeof thickness === 'object' ? Math.round(resolveLength(thickness, fontSize)) : undefined;
      const stripe = browserStripe(line, text, style.textDecorationStyle, given);
      const top = line === 'underline' && offset ? Math.round(resolveLength(offset, fontSize)) : stripe.top;
      const color = resolveColor(style.textDecorationColor, resolveColor(style.WebkitTextFillColor, style.color));
      decorations.unshift({ line, stripe: { ...stripe, top }, color });
    }
    if (box.level === 'float' || box.level === 'absolute' || (box.level === 'inline' && box.kind !== 'inline')) break;
  }
  return decorations;
}

/** Browsers put each baseline on a whole CSS pixel. */
function placedClusters({ piece, x, y }: TextFrame, origin: Point): Cluster[] {
  const baseline = Math.round(y + piece.baseline) - origin.y;
  return piece.clusters.map((cluster) => ({
    ...cluster,
    frame: [1, 0, 0, 1, x + cluster.frame[4] - origin.x, baseline + cluster.frame[5]],
  }));
}

/** The text that a background can be clipped to. As in Chromium, that of inner layers is no part of it. */
export function textIn({ children }: BoxFrame): TextFrame[] {
  return children.flatMap((child) => ('box' in child ? (isLayer(child) ? [] : textIn(child)) : child));
}

export const outlineOfText = (texts: readonly TextFrame[], origin: Point): Path =>
  outlineOfClusters(texts.flatMap((text) => placedClusters(text, origin)));

export function paintText(
  text: TextFrame,
  origin: Point,
  style: ComputedStyle,
  decorations: readonly Decoration[],
): GraphicsNode[] {
  const { piece, x, y } = text;
  const color = resolveColor(style.WebkitTextFillColor, style.color);
  if (piece.rule)
    return [filled(piece.rule.transformed(translation(x - origin.x, y + piece.baseline - origin.y)), color)];
  const run = new GlyphRun(placedClusters(text, origin), lineMetrics(piece.box.text));
  const { px: width } = style.WebkitTextStrokeWidth;
  const glyphs = new GlyphRunNode(run);
  glyphs.pointerEvents = style.pointerEvents;
  glyphs.style = {
    ...DEFAULT_SHAPE_STYLE,
    fill: colorPaint(color),
    ...(width > 0 && {
      stroke: colorPaint(resolveColor(style.WebkitTextStrokeColor, style.color)),
      pen: { ...DEFAULT_PEN, width },
      paintOrder: style.paintOrder,
    }),
  };
  const lines = decorations.map(({ line, stripe, color }) => {
    const node = shape(decorationPath(run.clusters, stripe), { fill: colorPaint(color) });
    const skipsInk = line === 'underline' && style.textDecorationSkipInk !== 'none';
    return withEffects(node, { clip: skipsInk ? aroundInk(run.clusters, node.path.bounds, stripe.thickness) : null });
  });
  const linesWhere = (isAbove: boolean): GraphicsNode[] =>
    lines.filter((_, at) => (decorations[at].line === 'line-through') === isAbove);
  const shadows =
    style.textShadow.length === 0
      ? []
      : [
          ...lines.flatMap(({ path }) => paintTextShadows(style, path, { fill: colorPaint(BLACK) })),
          ...paintTextShadows(style, run.outline, glyphs.style),
        ];
  const pictures = run.createPictures().map((picture) => withEffects(picture, { opacity: color.a }));
  return [...shadows, ...linesWhere(false), glyphs, ...pictures, ...linesWhere(true)];
}

const samples = new WeakMap<Path, { points: Point[]; spacing: number }>();

function samplesOf(outline: Path): { points: Point[]; spacing: number } {
  return getOrCreate(samples, outline, () => {
    const measure = PathMeasure.of(outline);
    const spacing = measure.length / INK_SAMPLES;
    return { points: Array.from({ length: INK_SAMPLES }, (_, step) => measure.positionAt(step * spacing)), spacing };
  });
}

/** Leaves out of an underline the places where glyphs cross it. */
function aroundInk(clusters: readonly Cluster[], line: Rect | null, thickness: number): Clip | null {
  if (!line) return null;
  const margin = Math.min(thickness, 13);
  const gaps: [number, number][] = [];
  for (const cluster of clusters) {
    for (const glyph of cluster.glyphs) {
      const outline = glyphOutline(cluster, glyph);
      const [a, , c, d, e, f] = glyphTransform(cluster, glyph);
      if (!outline.bounds || f + d * outline.bounds.y < line.y + 0.5) continue;
      const { points, spacing } = samplesOf(outline);
      const gap: [number, number] = [Infinity, -Infinity];
      for (const { x, y } of points) {
        if (Math.abs(f + d * y - line.y - line.height / 2) > Math.max(line.height / 2 - 0.5, (-d * spacing) / 2))
          continue;
        [gap[0], gap[1]] = [Math.min(gap[0], a * x + c * y + e - margin), Math.max(gap[1], a * x + c * y + e + margin)];
      }
      if (gap[0] < gap[1]) gaps.push(gap);
    }
  }
  if (gaps.length === 0) return null;
  const { x, y, width, height } = outset(line, 1);
  const kept = new PathBuilder();
  let from = x;
  for (const [start, end] of [...gaps.sort((a, b) => a[0] - b[0]), [x + width, 0]]) {
    if (start > from) kept.append(rectPath(rectFromEdges(from, y, start, y + height)));
    from = Math.max(from, end);
  }
  return pathClip(kept.build());
}
