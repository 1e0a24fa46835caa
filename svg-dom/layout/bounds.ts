import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { multiply, translation } from '../../geometry/matrix.js';
import { EMPTY_RECT, intersection, type Rect, type Size, transformRect, union } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { clipBounds } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { isExtensionElement, topSvgOf } from './ancestry.js';
import type { Layout } from './layout.js';
import { outlineOf } from './outline.js';
import { isTextPart, partBounds } from './text.js';

/** What a bounding box takes in. */
export interface BoxOptions {
  readonly noFill?: boolean;
  readonly stroke?: boolean;
  readonly markers?: boolean;
  readonly clipped?: boolean;
}

/** Containers whose content has geometry although they draw nothing. */
const HIDDEN_CONTAINERS = ['g', 'defs', 'symbol', 'clipPath'];

/** The bounding box in the element's user space. */
export function boundingBoxOf(layout: Layout, options: BoxOptions = {}): Rect {
  const { element, top, context } = layout;
  if (!top || (options.noFill && !options.stroke && !options.markers)) return EMPTY_RECT;
  if (isTextPart(element)) return partBounds(layout) ?? EMPTY_RECT;
  const instance = layout.built();
  if (!instance?.node) {
    if (!HIDDEN_CONTAINERS.includes(element.localName)) return EMPTY_RECT;
    const content = context.getGVTBuilder().buildContent(element, top, { viewport: layout.viewportAround(element) });
    return boundsOf(content, options) ?? EMPTY_RECT;
  }
  const bounds = boundsOf((element.is('svg') && instance.container) || instance.node, options);
  if (!element.is('use')) return bounds ?? (options.noFill ? null : outlineOf(instance).bounds) ?? EMPTY_RECT;
  // The offset of a `use` is part of its node's transform, but lies inside its user space.
  const { x, y } = instance.style;
  const offset = translation(instance.geometry('x', x, 'x') ?? 0, instance.geometry('y', y, 'y') ?? 0);
  return transformRect(offset, bounds) ?? EMPTY_RECT;
}

function boundsOf(node: GraphicsNode, options: BoxOptions): Rect | null {
  let bounds = options.stroke ? node.strokeBounds : options.noFill ? null : node.geometryBounds;
  const within = (inner: GraphicsNode): Rect | null => transformRect(inner.transform, boundsOf(inner, options));
  if (node instanceof CompositeGraphicsNode && (options.markers || options.clipped)) {
    bounds = node.children.map(within).reduce(union, null);
  }
  if (node instanceof ShapeNode && options.markers) {
    bounds = node.markers
      .map(({ content, transform }) => transformRect(transform, within(content)))
      .reduce(union, bounds);
  }
  const { clip } = node.effects;
  return clip && options.clipped ? intersection(bounds, clipBounds(clip)) : bounds;
}

/** The element's box in client coordinates, if it is rendered. */
export function clientBoxOf(layout: Layout): Rect | undefined {
  const { element, top, session } = layout;
  if (!top) return undefined;
  if (element === top.element) {
    const placement = multiply(session.screen.transformOf(element), layout.ownTransformOf(element));
    return transformRect(placement, session.screen.borderBoxOf(element));
  }
  if ((element.namespaceURI !== SVG_NAMESPACE && !isExtensionElement(element)) || isTextPart(element)) {
    return transformRect(layout.screenTransform, partBounds(layout)) ?? undefined;
  }
  return layout.isRendered ? transformRect(layout.screenTransform, boundingBoxOf(layout)) : undefined;
}

/** The client box of HTML outside any `svg`, if it has a fixed size. */
export function pageBoxOf(layout: Layout): Rect | undefined {
  const { width = 0, height = 0 } = cssBoxOf(layout) ?? {};
  if (width + height === 0) return undefined;
  return transformRect(layout.session.screen.transformOf(layout.element), { x: 0, y: 0, width, height });
}

/** The untransformed size of an element that CSS lays out. */
export function cssBoxOf(layout: Layout): Size | null {
  const { element, top, session } = layout;
  if (element === top?.element) return session.screen.sizeOf(element);
  if (element.namespaceURI === SVG_NAMESPACE) return null;
  if (topSvgOf(element)) return partBounds(layout);
  // The page is not laid out, but a container's fixed size is what a chart would measure.
  const { width, height, display } = layout.context.styles.styleOf(element);
  const fixed = (side: typeof width): number => (side && typeof side === 'object' && side.percent === 0 ? side.px : 0);
  return display === 'none' || display === 'inline' ? null : { width: fixed(width), height: fixed(height) };
}
