import { resolveLength } from '../../../css/values/numeric.js';
import type { SourceElement } from '../../../dom/source-element.js';
import { type Rect, rect, union } from '../../../geometry/rect.js';
import { ellipsePath, rectPath } from '../../../geometry/shapes.js';
import { pathClip } from '../../../gvt/effects.js';
import { ImageNode } from '../../../gvt/image-node.js';
import { DEFAULT_SHAPE_STYLE } from '../../../gvt/shape-node.js';
import type { Fragment, TextPiece } from '../../../text/html/box.js';
import { frameOf, resolve } from '../../../text/html/box-model.js';
import { browserStripe, decorationPath } from '../../../text/layout/decorations.js';
import { type Cluster, shapeText } from '../../../text/shaping/shape-text.js';
import { lineMetrics } from '../../../text/shaping/text-style.js';
import { type BoxedGroupNode, GlyphRun } from '../../../text/text-nodes.js';
import type { ElementInstance } from '../../build/element-instance.js';
import { DocumentFonts } from '../document-fonts.js';
import { NodeRecycler } from '../node-recycler.js';
import { resolvePartEffects } from '../part-instance.js';
import { boxOutline, boxShapes, filledWith, snapped } from './box-shapes.js';
import type { HtmlBox } from './box-tree.js';
import { ListCounters } from './list-markers.js';

/** Between a bullet and its item. */
const MARKER_GAP = 7;

/** Turns laid-out boxes into nodes, all in the user space of the `foreignObject`. */
export class HtmlPainter {
  readonly #boxes = new Map<SourceElement, Rect>();
  readonly #anonymousBoxes = new Map<SourceElement, Rect>();
  readonly #instance: ElementInstance;
  readonly #counters = new ListCounters();

  constructor(instance: ElementInstance) {
    this.#instance = instance;
  }

  /** The border box of an element, or the bounds of its pieces, or else of the blocks that have split it. */
  boxOf(element: SourceElement): Rect | undefined {
    return this.#boxes.get(element) ?? this.#anonymousBoxes.get(element);
  }

  paint(parent: NodeRecycler, fragment: Fragment, left: number, top: number): void {
    const box = fragment.box as HtmlBox;
    const { reader } = box;
    const { element, style } = reader;
    const offset = (toward: 'left' | 'top', away: 'right' | 'bottom'): number =>
      style.position === 'relative'
        ? (resolve(style[toward], undefined) ?? -(resolve(style[away], undefined) ?? 0))
        : 0;
    const border = rect(left + offset('left', 'right'), top + offset('top', 'bottom'), fragment.width, fragment.height);
    const boxes = box.isAnonymous ? this.#anonymousBoxes : this.#boxes;
    boxes.set(element, union(boxes.get(element) ?? null, border) as Rect);
    if (box.isAnonymous) {
      this.#paintContent(parent, fragment, border);
      return;
    }
    const group = parent.addGroup(element);
    const nodes = new NodeRecycler(this.#instance, group, element);
    group.setBox(() => border);
    this.#paintBox(nodes, box, fragment, border);
    if (style.overflow === 'visible' || fragment.children.length === 0) this.#paintContent(nodes, fragment, border);
    else this.#paintClipped(nodes.addGroup(element), fragment, border);
    nodes.finish();
    group.effects = resolvePartEffects(this.#instance, element, style, group);
    group.link = element.localName === 'a' ? (element.href ?? null) : null;
  }

  #paintClipped(group: BoxedGroupNode, fragment: Fragment, border: Rect): void {
    const { reader } = fragment.box as HtmlBox;
    const nodes = new NodeRecycler(this.#instance, group, reader.element);
    this.#paintContent(nodes, fragment, border);
    nodes.finish();
    group.setEffects({ clip: pathClip(boxOutline(reader, snapped(border), 1)) });
  }

  #paintBox(nodes: NodeRecycler, box: HtmlBox, fragment: Fragment, border: Rect): void {
    const { reader, image } = box;
    const { style, context } = reader;
    for (const { path, style: look } of boxShapes(reader, snapped(border), fragment.open)) {
      const dashes = look.pen.dashes.length > 0 ? (border.width + border.height) / look.pen.width : 0;
      context.userAgent.budget.check('dashes', dashes, reader.element);
      nodes.addShape(path, look, reader).pointerEvents = 'none';
    }
    // A pointer hits all of a box, painted or not.
    if (context.isInteractive() && style.pointerEvents !== 'none') {
      nodes.addShape(rectPath(border), { ...DEFAULT_SHAPE_STYLE, fill: null }, reader).pointerEvents = 'visiblefill';
    }
    if (image && style.visibility === 'visible') {
      const frame = frameOf(box);
      const viewport = snapped(
        rect(border.x + frame.left, border.y + frame.top, border.width - frame.width, border.height - frame.height),
      );
      const node = new ImageNode(image.stretchedTo(viewport));
      node.pointerEvents = 'none';
      nodes.add(node);
    }
    if (style.display === 'list-item' && style.listStyleType !== 'none')
      this.#paintMarker(nodes, box, fragment, border);
  }

  #paintContent(nodes: NodeRecycler, { children, inset }: Fragment, border: Rect): void {
    for (const child of children) {
      if ('fragment' in child)
        this.paint(nodes, child.fragment, border.x + inset.x + child.x, border.y + inset.y + child.y);
      else this.#paintText(nodes, child, border.x + inset.x, border.y + inset.y);
    }
  }

  #paintText(nodes: NodeRecycler, piece: TextPiece, x: number, y: number): void {
    const { reader, text, decorators, kind } = piece.box as HtmlBox;
    // Browsers put each baseline on a whole CSS pixel.
    const clusters = piece.clusters.map(
      (cluster): Cluster => ({ ...cluster, frame: [1, 0, 0, 1, x + cluster.frame[4], Math.round(y + piece.baseline)] }),
    );
    const decorate = (isAbove: boolean): void => {
      for (const holder of decorators) {
        const { textDecorationLine, textDecorationStyle, textDecorationThickness: thickness, fontSize } = holder.style;
        for (const line of textDecorationLine) {
          if (line === 'blink' || (line === 'line-through') !== isAbove) continue;
          const font = holder.context.part(DocumentFonts).textStyleOf(holder);
          const stripe = browserStripe(
            line,
            font,
            textDecorationStyle,
            typeof thickness === 'object' ? resolveLength(thickness, fontSize) : undefined,
          );
          nodes.addShape(
            decorationPath(clusters, stripe),
            filledWith(holder.color(holder.style.textDecorationColor)),
            reader,
          ).pointerEvents = 'none';
        }
      }
    };
    const { color, opacity } = reader.style;
    decorate(false);
    // The text of an inline box is not inside that box's group, and so does not fade with it.
    nodes.addGlyphs(
      new GlyphRun(clusters, lineMetrics(text)),
      { ...filledWith(color), fillOpacity: kind === 'inline' ? opacity : 1 },
      reader,
    );
    decorate(true);
  }

  #paintMarker(nodes: NodeRecycler, box: HtmlBox, fragment: Fragment, border: Rect): void {
    const { reader, text } = box;
    const { listStyleType: type, color, direction } = reader.style;
    const { ascent } = lineMetrics(text);
    const baseline = Math.round(border.y + (fragment.firstBaseline ?? ascent));
    const beside = (gap: number, width: number): number =>
      direction === 'ltr' ? border.x - gap - width : border.x + border.width + gap;
    if (type === 'disc' || type === 'circle' || type === 'square') {
      const room = Math.floor((ascent * 2) / 3);
      const size = (room + 1) >> 1;
      const [x, y] = [
        Math.round(beside(MARKER_GAP + room - size, size)),
        baseline - ascent + ((3 * (ascent - room)) >> 1),
      ];
      const path =
        type === 'square'
          ? rectPath(rect(x, y, size, size))
          : ellipsePath(x + size / 2, y + size / 2, size / 2, size / 2);
      const look = filledWith(color);
      nodes.addShape(path, type === 'circle' ? { ...look, fill: null, stroke: look.fill } : look, reader);
      return;
    }
    const label = this.#counters.markerOf(reader.element, type);
    const clusters = shapeText(label, [{ start: 0, end: label.length, style: text }], { start: 0, end: label.length });
    let x = beside(
      0,
      clusters.reduce((width, { advance }) => width + advance, 0),
    );
    for (const cluster of direction === 'ltr'
      ? clusters
      : [...clusters.slice(-2).reverse(), ...clusters.slice(0, -2)]) {
      cluster.frame = [1, 0, 0, 1, x, baseline];
      x += cluster.advance;
    }
    nodes.addGlyphs(new GlyphRun(clusters, lineMetrics(text)), filledWith(color), reader);
  }
}
