import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { ElementInstance } from '../../bridge/build/element-instance.js';
import { fitViewBox, parseViewBox, readAspectRatio } from '../../bridge/elements/view-box.js';
import { ViewportBridge } from '../../bridge/elements/viewports.js';
import { sameValue } from '../../core/values.js';
import { parseLength, resolveLength } from '../../css/values/numeric.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import { hasArea, type Rect, rect, rectFromEdges, type Size } from '../../geometry/rect.js';
import type { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { DomWindow } from '../idl/realm.js';
import type { Screen } from '../session.js';
import { ancestorsOf } from './ancestry.js';
import { edge, isOutOfFlow, placeInPage, widthWithin } from './page-boxes.js';

/** What CSS gives a replaced element that says nothing of its size. */
const DEFAULT_SIZE: Size = { width: 300, height: 150 };

/**
 * The page around the `svg` elements of a window. It has no flow: each one is sized as a browser would size it in a
 * plain block, and stands where it would if nothing came before it.
 */
export class Page implements Screen {
  readonly #context: BridgeContext;
  readonly #window: DomWindow;
  readonly #zooms = new WeakMap<SourceElement, Matrix>();

  constructor(context: BridgeContext, window: DomWindow) {
    this.#context = context;
    this.#window = window;
    context.windowSize.isChosen = true;
    context.putBridge(new PageViewportBridge(this));
    const builder = context.getGVTBuilder();
    const stop = context.document.observe((change) => {
      if (change.kind === 'root') builder.clear();
      if (change.kind === 'removed') change.child.walk((element) => builder.discard(element));
    });
    context.onDispose(stop);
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

  sizeOf(svg: SourceElement): Size {
    const room = this.#roomAround(svg);
    const whole = svg.parent ? undefined : room;
    const viewBox = parseViewBox(svg.get('viewBox') ?? '');
    const ratio = hasArea(viewBox) ? viewBox.width / viewBox.height : undefined;
    const height = this.#side(svg, 'height', room.height) ?? whole?.height;
    const natural = ratio ? (height === undefined ? room.width : height * ratio) : DEFAULT_SIZE.width;
    const wanted = this.#side(svg, 'width', room.width) ?? whole?.width ?? natural;
    const most = this.#context.styles.styleOf(svg).maxWidth;
    const width = most && typeof most === 'object' ? Math.min(wanted, resolveLength(most, room.width)) : wanted;
    return { width, height: height ?? (ratio ? width / ratio : DEFAULT_SIZE.height) };
  }

  borderBoxOf(svg: SourceElement): Rect {
    const style = this.#context.styles.styleOf(svg);
    const { width, height } = this.sizeOf(svg);
    return rectFromEdges(
      -edge(style, 'Left'),
      -edge(style, 'Top'),
      width + edge(style, 'Right'),
      height + edge(style, 'Bottom'),
    );
  }

  transformOf(element: SourceElement): Matrix {
    const placement = placeInPage(this.#context, element, (box, inner) => this.#contentSizeOf(box, inner));
    return multiply(placement, this.zoomOf(element));
  }

  zoomOf(svg: SourceElement): Matrix {
    return this.#zooms.get(svg) ?? IDENTITY;
  }

  setZoom(svg: SourceElement, zoom: Matrix): void {
    this.#zooms.set(svg, zoom);
  }

  /** `inner` is what the box holds, with its margins. */
  #contentSizeOf(box: SourceElement, inner: Size): Size {
    if (box.is('svg')) return this.sizeOf(box);
    const room = this.#roomAround(box);
    const style = this.#context.styles.styleOf(box);
    const shrinks = isOutOfFlow(style) || style.display.startsWith('inline');
    return {
      width: this.#side(box, 'width', room.width) ?? (shrinks ? inner.width : widthWithin(room.width, style)),
      height: this.#side(box, 'height', room.height) ?? inner.height,
    };
  }

  /** What percentages refer to. A height is known only where every ancestor down from one of fixed height has one. */
  #roomAround(svg: SourceElement): { width: number; height: number | undefined } {
    let { width } = this.#context.windowSize;
    let height: number | undefined = this.#context.windowSize.height;
    for (const ancestor of ancestorsOf(svg).reverse()) {
      width = this.#side(ancestor, 'width', width) ?? widthWithin(width, this.#context.styles.styleOf(ancestor));
      height = this.#side(ancestor, 'height', height);
    }
    return { width, height };
  }

  #side(element: SourceElement, name: 'width' | 'height', room: number | undefined): number | undefined {
    const { styles } = this.#context;
    const style = styles.styleOf(element);
    const attribute = element.is('svg') ? element.get(name) : undefined;
    const length = style[name] ?? (attribute && parseLength(attribute, styles.unitsOf(style)));
    if (!length || typeof length === 'string' || (length.percent !== 0 && room === undefined)) return undefined;
    return Math.max(0, resolveLength(length, room ?? 0));
  }
}

/** Gives an outermost `svg` of the page the size that the page has for it. */
class PageViewportBridge extends ViewportBridge {
  readonly #page: Page;

  constructor(page: Page) {
    super('svg');
    this.#page = page;
  }

  override buildGraphicsNode(instance: ElementInstance, node: CompositeGraphicsNode): void {
    if (instance.parent || instance.scope.detached) {
      super.buildGraphicsNode(instance, node);
      return;
    }
    const size = this.#page.sizeOf(instance.element);
    const viewBox = instance.parsed('viewBox', parseViewBox);
    const box = rect(0, 0, size.width, size.height);
    const fits = hasArea(viewBox) && hasArea(box);
    node.children[0].transform = fits ? fitViewBox(viewBox, box, readAspectRatio(instance)) : IDENTITY;
    instance.viewport = size;
    instance.innerViewport = hasArea(viewBox) ? { width: viewBox.width, height: viewBox.height } : size;
  }
}
