import { setTarget } from '../../css/target.js';
import type { SourceDocument } from '../../dom/source-document.js';
import { IDENTITY, invert, type Matrix, multiply, translation } from '../../geometry/matrix.js';
import { hasArea, type Rect, rect, type Size, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { colorPaint } from '../../gvt/paint.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { NaturalSize } from '../../html/box.js';
import type { BridgeContext } from '../bridge-context.js';
import { ElementReader } from '../build/element-reader.js';
import { svgTraits } from '../html/element-traits.js';
import { contentSize, declaredSize } from './document-size.js';
import { type AspectRatio, fitViewBox, parseViewBox } from './view-box.js';
import { viewOf } from './views.js';

/** A document that is shown as an image: https://svgwg.org/svg2-draft/embedded.html#ImageElement */
export class SvgImage {
  /** The image's own context. */
  readonly #context: BridgeContext;
  readonly #fragment: string;

  constructor(from: BridgeContext, document: SourceDocument, fragment: string) {
    this.#context = from.primary.createSubBridgeContext(document, { isImage: true });
    this.#fragment = fragment;
  }

  get size(): Size {
    this.#choose();
    const context = this.#context;
    return (
      declaredSize(context, context.document.root) ??
      context.dependencies.share(context.document, `size ${this.#fragment}`, () => contentSize(this.#build(null)))
    );
  }

  get hasViewBox(): boolean {
    return hasArea(parseViewBox(this.#context.document.root.get('viewBox') ?? ''));
  }

  /** What CSS knows of its size, which may be only a ratio, or nothing. */
  get natural(): NaturalSize {
    const context = this.#context;
    const { root } = context.document;
    return svgTraits(new ElementReader(context, root, context.styles.styleOf(root), context.windowSize)).natural ?? {};
  }

  /** The box is the image's viewport, so what lies beyond its `viewBox` shows in the margins. */
  place(box: Rect, aspectRatio: AspectRatio | undefined): { source: GraphicsNode | null; sourceTransform: Matrix } {
    const context = this.#context;
    const { root } = context.document;
    this.#choose();
    if (context.windowSize.set(box)) context.styles.reset();
    const size = declaredSize(context, root);
    const style = context.styles.styleOf(root);
    const view = viewOf(new ElementReader(context, root, style, context.windowSize));
    const page = size && rect(0, 0, size.width, size.height);
    let sourceTransform = page ? fitViewBox(page, box, aspectRatio) : translation(box.x, box.y);
    if (page && hasArea(view.viewBox)) {
      const fromPage = invert(fitViewBox(view.viewBox, page, view.aspectRatio)) ?? IDENTITY;
      sourceTransform = multiply(fitViewBox(view.viewBox, box, aspectRatio ?? view.aspectRatio), fromPage);
    }
    const toSource = invert(sourceTransform);
    if (!toSource || (page && !hasArea(page))) return { source: null, sourceTransform: IDENTITY };
    const { backgroundColor } = style;
    const canvas = backgroundColor === 'currentcolor' || backgroundColor.a > 0 ? transformRect(toSource, box) : null;
    // Most images look the same in any box, and so are built once.
    const window = context.windowSize.wasRead ? `${box.width} ${box.height}` : '';
    const key = `${window} ${JSON.stringify(canvas)} ${this.#fragment}`;
    return { source: context.dependencies.share(context.document, key, () => this.#build(canvas)), sourceTransform };
  }

  #choose(): void {
    const context = this.#context;
    context.viewFragment = this.#fragment;
    if (setTarget(context.document, this.#fragment)) context.styles.reset();
  }

  /** `canvas` is the area that the root's background fills. */
  #build(canvas: Rect | null): GraphicsNode | null {
    const context = this.#context;
    const { root } = context.document;
    const built = context.references.enter(root, () => {
      const drawing = context.getGVTBuilder().buildImage(root);
      if (!canvas) return drawing;
      const reader = new ElementReader(context, root, context.styles.styleOf(root), context.windowSize);
      const background = new ShapeNode(rectPath(canvas), {
        fill: colorPaint(reader.color(reader.style.backgroundColor)),
      });
      return new CompositeGraphicsNode(drawing ? [background, drawing] : [background]);
    });
    return built ?? null;
  }
}
