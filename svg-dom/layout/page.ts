import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { ElementInstance } from '../../bridge/build/element-instance.js';
import { ElementReader } from '../../bridge/build/element-reader.js';
import type { DependencySource, Dependent } from '../../bridge/context/dependency-index.js';
import { ViewportBridge } from '../../bridge/elements/viewports.js';
import { svgTraits } from '../../bridge/html/element-traits.js';
import { fillCssBox } from '../../bridge/html/embedded-svg.js';
import { HtmlLayout } from '../../bridge/html/html-layout.js';
import { sameValue } from '../../core/values.js';
import { initialStyle } from '../../css/computed-style.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { compose, IDENTITY, invert, type Matrix, translation } from '../../geometry/matrix.js';
import { EMPTY_RECT, type Rect, rect, type Size } from '../../geometry/rect.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { contentBoxOf, isTransformed } from '../../html/frames.js';
import { resolve } from '../../html/layout/box-model.js';
import type { Screen } from '../session.js';
import { topSvgOf } from './ancestry.js';

/** The page around the `svg` elements of a window. It is laid out only when something is measured, and never drawn. */
export class Page implements Screen, Dependent {
  sources: Set<DependencySource> | undefined;
  readonly #context: BridgeContext;
  readonly #window: DomWindow;
  readonly #zooms = new WeakMap<SourceElement, Matrix>();
  readonly #style = initialStyle();
  #html: HtmlLayout | undefined;
  /** The style rules that the layout is up to date with. A new size of the window makes new ones. */
  #laidOutFor: unknown;

  constructor(context: BridgeContext, window: DomWindow) {
    this.#context = context;
    this.#window = window;
    context.windowSize.isChosen = true;
    context.putBridge(new PageViewportBridge(this));
    const builder = context.getGVTBuilder();
    const stop = context.document.observe((change) => {
      if (change.kind === 'root') builder.clear();
      if (change.kind === 'removed') change.child.walk((element) => builder.discard(element));
      if (this.#laidOutFor && isOnPage(change.element)) this.invalidate();
    });
    context.onDispose(stop);
  }

  invalidate(): void {
    this.#laidOutFor = undefined;
  }

  flush(): void {
    this.#context.setWindowSize({ width: this.#window.innerWidth, height: this.#window.innerHeight });
    this.#context.getUpdateManager()?.flush();
  }

  prepare(svg: SourceElement): void {
    const builder = this.#context.getGVTBuilder();
    const instance = builder.sceneOf(svg)?.instance;
    if (!instance) {
      builder.build(svg);
      return;
    }
    // No instance stands for the HTML around it, so its size and inherited style are checked here.
    const { style } = instance;
    const resized = instance.node !== null && !sameValue(this.sizeOf(svg), instance.viewport);
    builder.instances.refresh(instance, resized, false);
    if (resized || style !== instance.style) builder.settle();
  }

  layOutPage(): HtmlLayout {
    const context = this.#context;
    const { document, styles, dependencies, windowSize } = context;
    // A window loads no images, so those of the page are as large as their attributes and styles say.
    this.#html ??= new HtmlLayout(context, document.root, { isDrawn: false, measurePicture: () => undefined });
    const html = this.#html;
    if (this.#laidOutFor !== styles.rules) {
      const area = rect(0, 0, windowSize.width, windowSize.height);
      dependencies.release(this);
      dependencies.track(this, () =>
        context.userAgent.budget.step(() => html.update(this.#style, area, 0, document.root)),
      );
      this.#laidOutFor = styles.rules;
    }
    return html;
  }

  sizeOf(svg: SourceElement): Size {
    const { width, height } = this.#fixedSizeOf(svg) ?? this.#boxesOf(svg).content;
    return { width, height };
  }

  borderBoxOf(svg: SourceElement): Rect {
    const { border, content } = this.#boxesOf(svg);
    return { ...border, x: border.x - content.x, y: border.y - content.y };
  }

  /** The scene applies the transform of the `svg` again, about a box that has no padding, so that is taken out here. */
  transformOf(svg: SourceElement): Matrix {
    const html = this.layOutPage();
    const [frame] = html.framesOf(svg);
    if (!frame) return this.zoomOf(svg);
    const content = contentBoxOf(frame);
    const undone = isTransformed(frame) ? invert(html.ownTransformOf({ ...frame, rect: content })) : null;
    const around = html.transformOf(undone ? frame : frame.parent);
    return compose(around, translation(content.x, content.y), undone ?? IDENTITY, this.zoomOf(svg));
  }

  zoomOf(svg: SourceElement): Matrix {
    return this.#zooms.get(svg) ?? IDENTITY;
  }

  setZoom(svg: SourceElement, zoom: Matrix): void {
    this.#zooms.set(svg, zoom);
  }

  #boxesOf(svg: SourceElement): { border: Rect; content: Rect } {
    const [frame] = this.layOutPage().framesOf(svg);
    return { border: frame?.rect ?? EMPTY_RECT, content: frame ? contentBoxOf(frame) : EMPTY_RECT };
  }

  /** Most charts give their size in pixels, and then measuring inside them needs no layout of the page. */
  #fixedSizeOf(svg: SourceElement): Size | undefined {
    const context = this.#context;
    const around = context.styles.styleAround(svg);
    const style = context.styles.styleUnder(around, svg);
    const { minWidth, maxWidth, minHeight, maxHeight, boxSizing } = style;
    if (
      minWidth ||
      maxWidth ||
      minHeight ||
      maxHeight ||
      boxSizing !== 'content-box' ||
      !/^(block|inline(-block)?)$/.test(around.display)
    )
      return undefined;
    const traits = svgTraits(new ElementReader(context, svg, style, context.windowSize));
    const [width, height] = [resolve(traits.width ?? null, undefined), resolve(traits.height ?? null, undefined)];
    return width === undefined || height === undefined ? undefined : { width, height };
  }
}

/** Whether an edit of an element can move the page, as none inside an `svg` can. */
function isOnPage(element: SourceElement): boolean {
  if (element.namespaceURI === SVG_NAMESPACE && element.localName !== 'svg') return false;
  return (topSvgOf(element) ?? element) === element;
}

/** Gives an outermost `svg` of the page the size that the page has for it. */
class PageViewportBridge extends ViewportBridge {
  readonly #page: Page;

  constructor(page: Page) {
    super('svg');
    this.#page = page;
  }

  override buildGraphicsNode(instance: ElementInstance, node: CompositeGraphicsNode): void {
    if (instance.parent || instance.scope.detached) super.buildGraphicsNode(instance, node);
    else fillCssBox(instance, this.#page.sizeOf(instance.element));
  }
}
