import { exact } from '../../core/collections.js';
import { sameValue } from '../../core/values.js';
import { resolveLength } from '../../css/values/numeric.js';
import type { SourceElement } from '../../dom/source-element.js';
import { translation } from '../../geometry/matrix.js';
import { Path } from '../../geometry/path.js';
import { type Rect, union } from '../../geometry/rect.js';
import { colorPaint } from '../../gvt/paint.js';
import type { ShapeStyle } from '../../gvt/shape-node.js';
import { blurOf, shadowStyle } from '../../html/paint/shadows.js';
import { type CharacterGeometry, measureCharacters } from '../../text/layout/character-geometry.js';
import {
  centred,
  columnStripe,
  type DecorationLine,
  decorationPath,
  fontStripe,
} from '../../text/layout/decorations.js';
import { layoutText, type TextLayout } from '../../text/layout/layout-text.js';
import type { Cluster } from '../../text/shaping/shape-text.js';
import { lineMetrics, type TextStyle } from '../../text/shaping/text-style.js';
import { BoxedGroupNode, GlyphRun } from '../../text/text-nodes.js';
import type { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { AbstractGraphicsNodeBridge } from '../elements/abstract-bridges.js';
import { TextServices } from '../extending/text-services.js';
import { resolveShapeStyle } from '../paint/shape-style.js';
import { NodeRecycler } from './node-recycler.js';
import { resolvePartEffects } from './part-instance.js';
import { resolveSpanStyles, resolveTextContent, type SpanStyle } from './text-content.js';
import { collectSpans, type Span, type TextSpans } from './text-spans.js';
import { readWrapArea } from './wrap-area.js';

const STEPS_AN_ELEMENT = 8;

/** What a text's instance keeps from one build to the next. */
class BuiltText {
  readonly layout: TextLayout;
  readonly glyphRuns: readonly GlyphRun[];
  spans: TextSpans;
  characters: readonly TextCharacter[] | undefined;

  constructor(layout: TextLayout, spans: TextSpans) {
    const { runs } = layout.content;
    const clusters = runs.map((): Cluster[] => []);
    for (const cluster of layout.clusters) if (!layout.hidden.has(cluster)) clusters[cluster.run].push(cluster);
    this.layout = layout;
    this.spans = spans;
    this.glyphRuns = runs.map(({ style }, run) => new GlyphRun(exact(clusters[run]), lineMetrics(style)));
  }
}

export interface TextCharacter extends CharacterGeometry {
  /** The innermost element that holds it. */
  readonly element: SourceElement;
}

/** Each addressable UTF-16 unit of a built `text` element, in logical order. */
export function charactersOf({ data, node }: ElementInstance): readonly TextCharacter[] {
  if (!(data instanceof BuiltText) || !node) return [];
  if (!data.characters) {
    const geometry = measureCharacters(data.layout);
    data.characters = data.spans.runs.flatMap(({ span, start, end }) =>
      geometry.slice(start, end).map((character) => ({ ...character, element: span.reader.element })),
    );
  }
  return data.characters;
}

/** Draws `text`, and Inkscape's `flowRoot`, with all that is inside them. */
export class TextBridge extends AbstractGraphicsNodeBridge<BoxedGroupNode> {
  readonly localName: 'text' | 'flowRoot';
  readonly canClip = true;
  readonly tellsChangesApart = true;

  constructor(localName: 'text' | 'flowRoot') {
    super();
    this.localName = localName;
  }

  createGraphicsNode(): BoxedGroupNode {
    return new BoxedGroupNode();
  }

  override buildGraphicsNode(instance: ElementInstance, node: BoxedGroupNode): void {
    const { context, element, data } = instance;
    for (const child of element.children) context.dependencies.dependOn(child);
    const area = readWrapArea(instance);
    const spans = collectSpans(instance, area !== null);
    const styles = resolveSpanStyles(instance, spans.spans);
    const content = resolveTextContent(instance, spans, styles, area);
    const spend = (steps: number): void =>
      context.userAgent.budget.spend('elements', steps / STEPS_AN_ELEMENT, element);
    const isCurrent = data instanceof BuiltText && sameValue(data.layout.content, content);
    const built = isCurrent ? data : new BuiltText(layoutText(content, spend), spans);
    built.spans = spans;
    built.characters = undefined;
    if (context.isInteractive() || instance.scope.detached) instance.data = built;
    new SpanPainter(instance, node, built.glyphRuns, styles).fill(spans.spans[0], node, []);
    context.primary.part(TextServices).paint(instance, node);
  }
}

interface Decoration {
  readonly line: DecorationLine;
  /** The element that asks for it, whose paint and font it takes. */
  readonly span: Span;
}

/** The bounds of a text, which are worked out only if a paint asks for them. */
class Extent {
  readonly #root: BoxedGroupNode;

  constructor(root: BoxedGroupNode) {
    this.#root = root;
  }

  get bounds(): Rect | null {
    return this.#root.geometryBounds;
  }
}

/** Gives each span a group of its runs and inner spans. */
class SpanPainter {
  readonly #instance: ElementInstance;
  readonly #root: BoxedGroupNode;
  readonly #runs: readonly GlyphRun[];
  readonly #styles: ReadonlyMap<Span, SpanStyle>;
  /** Paint servers and effects are measured against the whole text, even on a `tspan`. */
  readonly #extent: Extent;

  constructor(
    instance: ElementInstance,
    root: BoxedGroupNode,
    runs: readonly GlyphRun[],
    styles: ReadonlyMap<Span, SpanStyle>,
  ) {
    this.#instance = instance;
    this.#root = root;
    this.#runs = runs;
    this.#styles = styles;
    this.#extent = new Extent(root);
  }

  fill(span: Span, group: BoxedGroupNode, outer: readonly Decoration[]): void {
    const { reader } = span;
    const runs = this.#runs;
    group.setBox(cellsOf(runsIn(span, runs)));
    const lines = span.parent ? reader.style.textDecorationLine : reader.style.textDecorationsInEffect;
    const own = lines.filter((line) => line !== 'blink').map((line) => ({ line, span }));
    const decorations = own.length === 0 ? outer : [...outer.filter(({ line }) => !lines.includes(line)), ...own];
    const nodes = new NodeRecycler(this.#instance, group, reader.element);
    for (const child of span.children) {
      if (typeof child !== 'number') {
        const { element, style } = child.reader;
        const inner = nodes.addGroup(element);
        this.fill(child, inner, decorations);
        inner.effects = resolvePartEffects(this.#instance, element, style, this.#root);
        inner.link = element.is('a') ? (element.href ?? null) : null;
      } else if (runs[child].clusters.length > 0) {
        const run = runs[child];
        const dashed = reader.style.strokeDasharray.length > 0 ? run.outline : Path.EMPTY;
        const look = resolveShapeStyle(this.#instance, dashed, reader, this.#extent);
        if (reader.style.textShadow.length > 0) this.#castShadows(nodes, run, look, reader);
        for (const one of decorations) if (one.line !== 'line-through') this.#decorate(nodes, run, span, one);
        nodes.addGlyphs(run, look, reader);
        for (const one of decorations) if (one.line === 'line-through') this.#decorate(nodes, run, span, one);
      }
    }
    nodes.finish();
  }

  #castShadows(nodes: NodeRecycler, run: GlyphRun, look: ShapeStyle, reader: ElementReader): void {
    if (this.#instance.scope.clipping) return;
    // In a group of their own, no other shape can be given one of these nodes with its offset and blur.
    const group = nodes.addGroup(reader.element);
    const shadows = new NodeRecycler(this.#instance, group, reader.element);
    for (const shadow of reader.style.textShadow.toReversed()) {
      const node = shadows.addShape(run.outline, { ...look, ...shadowStyle(look, shadow, reader.style.color) }, reader);
      node.pointerEvents = 'none';
      node.transform = translation(shadow.x, shadow.y);
      node.setEffects({ filter: blurOf(shadow) });
    }
    shadows.finish();
  }

  #decorate(nodes: NodeRecycler, run: GlyphRun, holder: Span, { line, span }: Decoration): void {
    const {
      textDecorationColor: color,
      textDecorationThickness: thickness,
      textDecorationStyle,
      fontSize,
    } = span.reader.style;
    const given = typeof thickness === 'object' ? resolveLength(thickness, fontSize) : undefined;
    const fontOf = (of: Span): TextStyle => (this.#styles.get(of) as SpanStyle).text;
    const isVertical = this.#instance.style.writingMode !== 'horizontal-tb';
    const stripe = (isVertical ? columnStripe : fontStripe)(line, fontOf(span), textDecorationStyle, given);
    const isSpread = [holder, span].some(({ reader }) => reader.get('textLength') !== undefined);
    const path = decorationPath(isVertical ? centred(run.clusters, fontOf(holder)) : run.clusters, stripe, isSpread);
    const style = resolveShapeStyle(this.#instance, path, span.reader, this.#extent);
    const fill = color === 'currentcolor' || !style.fill ? style.fill : colorPaint(color);
    nodes.addShape(path, { ...style, fill, fillRule: 'nonzero' }, holder.reader).pointerEvents = 'none';
  }
}

function runsIn({ children }: Span, runs: readonly GlyphRun[], found: GlyphRun[] = []): GlyphRun[] {
  for (const child of children) {
    if (typeof child === 'number') found.push(runs[child]);
    else runsIn(child, runs, found);
  }
  return found;
}

/** Holds the runs alone, so that a scene does not keep all that built it. */
function cellsOf(runs: GlyphRun[]): () => Rect | null {
  const kept = exact(runs);
  return () => kept.reduce<Rect | null>((all, run) => union(all, run.cellBounds), null);
}
