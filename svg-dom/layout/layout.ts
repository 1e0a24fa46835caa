import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { ElementInstance } from '../../bridge/build/element-instance.js';
import { ElementReader } from '../../bridge/build/element-reader.js';
import type { Viewport } from '../../bridge/context/viewport-stack.js';
import { resolveTransform } from '../../bridge/effects/transform.js';
import { isOutermost } from '../../dom/element-roles.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import { Session } from '../session.js';
import { ancestorsOf, establishesViewport, isExtensionElement, topSvgOf } from './ancestry.js';

/** Where an element stands at this moment. It is made for one question, and the next edit outdates it. */
export class ElementLayout {
  readonly session: Session;
  readonly context: BridgeContext;
  readonly element: SourceElement;
  /** The `svg` at the top of the element's scene. There is none outside the document, or in hidden HTML. */
  readonly top: ElementInstance | undefined;

  constructor(host: Element) {
    this.session = Session.of(host);
    this.context = this.session.context;
    this.element = this.session.current(host);
    this.top = this.element.isConnected ? sceneTop(this.session, topSvgOf(this.element)) : undefined;
  }

  /** The instance that is drawn where an element stands. */
  drawn(element: SourceElement = this.element): ElementInstance | undefined {
    const instance = element === this.top?.element ? this.top : this.context.bindings.instanceOf(element);
    return this.top && instance?.node ? instance : undefined;
  }

  /** Like `drawn`, but an element in `defs`, a hidden group or the like is built for the occasion. */
  built(element: SourceElement = this.element): ElementInstance | undefined {
    return this.drawn(element) ?? this.#buildApart(element);
  }

  /** Like `built`, for what a bridge has worked out. A STATIC context keeps none of that in its scene. */
  measured(element: SourceElement): ElementInstance | undefined {
    return this.context.isInteractive() ? this.built(element) : this.#buildApart(element);
  }

  #buildApart(element: SourceElement): ElementInstance | undefined {
    if (!this.top) return undefined;
    const builder = this.context.getGVTBuilder();
    const instance = builder.buildElement(element, this.top, { viewport: this.viewportAround(element) });
    return instance?.node ? instance : undefined;
  }

  /** Whether the element is painted where it stands. A STATIC context keeps no bindings to tell. */
  get isRendered(): boolean {
    if (!this.top || this.context.isInteractive()) return this.drawn() !== undefined;
    return [this.element, ...ancestorsOf(this.element)].every(
      (at) =>
        this.context.hasGraphicsNodeBridge(at) &&
        !at.is('symbol') &&
        this.context.styles.styleOf(at).display !== 'none',
    );
  }

  reader(element: SourceElement = this.element): ElementReader {
    const { context } = this;
    return (
      this.drawn(element) ??
      new ElementReader(context, element, context.styles.styleOf(element), this.viewportAround(element))
    );
  }

  viewportAround(element: SourceElement): Viewport {
    const svg = ancestorsOf(element).find((ancestor) => ancestor.is('svg'));
    return (svg && this.built(svg)?.innerViewport) ?? this.top?.viewport ?? UNKNOWN_VIEWPORT;
  }

  /** From an element's user space to its parent's. The user space of an `svg` is that of its children. */
  transformOf(element: SourceElement): Matrix {
    if (isExtensionElement(element)) return this.built(element)?.node?.transform ?? IDENTITY;
    if (element.namespaceURI !== SVG_NAMESPACE) return IDENTITY;
    const inner = element.is('svg') ? this.built(element)?.container?.transform : undefined;
    return multiply(this.ownTransformOf(element), inner ?? IDENTITY);
  }

  ownTransformOf(element: SourceElement): Matrix {
    // An `svg` in the HTML of a `foreignObject` stands where its box does.
    const placement = element.is('svg') && isOutermost(element) && this.drawn(element)?.parent?.placement;
    if (placement) return placement;
    const reader = this.reader(element);
    return resolveTransform((reader.style.transformBox !== 'view-box' && this.built(element)) || reader);
  }

  /** From the element's user space to that of its nearest viewport. */
  get viewportTransform(): Matrix {
    const ancestors = ancestorsOf(this.element);
    return this.#through([this.element, ...ancestors.slice(0, ancestors.findIndex(establishesViewport) + 1)], false);
  }

  get screenTransform(): Matrix {
    return this.screenTransformOf(this.element);
  }

  screenTransformOf(element: SourceElement): Matrix {
    const { top } = this;
    if (!top) return IDENTITY;
    const inScene = this.#through([element, ...ancestorsOf(element)], true);
    return multiply(this.session.screen.transformOf(top.element), inScene);
  }

  /** The `transform` of an outermost `svg` moves its box on the page, and so lies outside its viewport. */
  #through(elements: SourceElement[], toPage: boolean): Matrix {
    const { top } = this;
    let matrix = IDENTITY;
    for (const element of top ? elements : []) {
      const isInner = element === top?.element && !toPage;
      matrix = multiply(isInner ? (top.container?.transform ?? IDENTITY) : this.transformOf(element), matrix);
    }
    return matrix;
  }
}

/** Where nothing else is known, SVG lets 1% be one user unit. */
export const UNKNOWN_VIEWPORT: Viewport = { width: 100, height: 100 };

export function sceneTop({ context, screen }: Session, svg: SourceElement | undefined): ElementInstance | undefined {
  if (!svg || ancestorsOf(svg).some((ancestor) => context.styles.styleOf(ancestor).display === 'none'))
    return undefined;
  screen.prepare(svg);
  const instance = context.getGVTBuilder().sceneOf(svg)?.instance;
  return instance?.node ? instance : undefined;
}
