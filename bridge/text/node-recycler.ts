import type { SourceElement } from '../../dom/source-element.js';
import type { Path } from '../../geometry/path.js';
import { GlyphRunNode } from '../../gvt/glyph-run-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode, type ShapeStyle } from '../../gvt/shape-node.js';
import { glyphOutline } from '../../text/layout/outlines.js';
import { BoxedGroupNode, type GlyphRun } from '../../text/text-nodes.js';
import type { ElementInstance } from '../build/element-instance.js';
import type { ElementReader } from '../build/element-reader.js';
import { BitmapGlyphs } from './bitmap-glyphs.js';

/** Outlines are shared, so this many segments of them cost about as much as an element. */
const SEGMENTS_AN_ELEMENT = 64;

/**
 * Refills the group of one element of a text or label. It uses the nodes that are there again, so that what has not
 * changed is not repainted.
 */
export class NodeRecycler {
  readonly #whole: ElementInstance;
  readonly #group: BoxedGroupNode;
  readonly #element: SourceElement;
  readonly #nodes: GraphicsNode[] = [];

  constructor(whole: ElementInstance, group: BoxedGroupNode, element: SourceElement) {
    this.#whole = whole;
    this.#group = group;
    this.#element = element;
  }

  addGroup(element: SourceElement): BoxedGroupNode {
    return this.#next(BoxedGroupNode, () => new BoxedGroupNode(), element);
  }

  addShape(path: Path, style: ShapeStyle, { style: { visibility } }: ElementReader): ShapeNode {
    this.#spend(path.verbs.length / SEGMENTS_AN_ELEMENT);
    const node = this.#next(ShapeNode, () => new ShapeNode());
    node.path = path;
    node.style = style;
    node.visible = visibility === 'visible';
    return node;
  }

  addGlyphs(run: GlyphRun, style: ShapeStyle, reader: ElementReader): void {
    const { visibility, pointerEvents } = reader.style;
    let segments = 0;
    for (const cluster of run.clusters)
      for (const glyph of cluster.glyphs) segments += glyphOutline(cluster, glyph).verbs.length;
    this.#spend(segments / SEGMENTS_AN_ELEMENT);
    const node = this.#next(GlyphRunNode, () => new GlyphRunNode(run), reader.element);
    node.run = run;
    // Fonts overlap their contours, and count on the nonzero rule.
    node.style =
      style.fillRule === 'nonzero' && style.antialias ? style : { ...style, fillRule: 'nonzero', antialias: true };
    node.visible = visibility === 'visible';
    node.pointerEvents = pointerEvents;
    if (!node.visible || !style.fill) return;
    this.#whole.context.part(BitmapGlyphs).count(run);
    for (const picture of run.createPictures()) {
      picture.setEffects({ opacity: style.fillOpacity });
      this.add(picture);
    }
  }

  add(node: GraphicsNode): void {
    this.#nodes.push(node);
  }

  finish(): void {
    this.#group.setChildren(this.#nodes);
    this.#bind(this.#element, this.#group);
  }

  #next<Node extends GraphicsNode>(
    type: abstract new (...parameters: never[]) => Node,
    create: () => Node,
    element = this.#element,
  ): Node {
    const old = this.#group.children[this.#nodes.length];
    const node = old?.constructor === type && owners.get(old) === element ? (old as Node) : create();
    if (this.#whole.context.isInteractive()) owners.set(node, element);
    this.#bind(element, node);
    this.#nodes.push(node);
    return node;
  }

  #bind(element: SourceElement, node: GraphicsNode): void {
    const { context, isCopy, scope } = this.#whole;
    if (element !== this.#whole.element && !isCopy && !scope.detached) context.bind(element, node);
  }

  #spend(elements: number): void {
    this.#whole.context.userAgent.budget.spend('elements', elements, this.#element);
  }
}

const owners = new WeakMap<GraphicsNode, SourceElement>();
