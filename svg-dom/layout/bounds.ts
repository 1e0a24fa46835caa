import { multiply, translation } from '../../geometry/matrix.js';
import { EMPTY_RECT, intersection, type Rect, transformRect, union } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { clipBounds } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { CssBoxes } from './css-boxes.js';
import type { ElementLayout } from './layout.js';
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
export function boundingBoxOf(layout: ElementLayout, options: BoxOptions = {}): Rect {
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

/** The element's boxes in client coordinates. It has none where it is not rendered. */
export function clientBoxesOf(layout: ElementLayout): Rect[] {
  const { element, top, session } = layout;
  if (element === top?.element) {
    const placement = multiply(session.screen.transformOf(element), layout.ownTransformOf(element));
    return [transformRect(placement, session.screen.borderBoxOf(element))];
  }
  const boxes = new CssBoxes(layout);
  if (boxes.frames.length > 0 || !top) return boxes.clientRects;
  const box = isTextPart(element) ? partBounds(layout) : layout.isRendered ? boundingBoxOf(layout) : null;
  return box ? [transformRect(layout.screenTransform, box)] : [];
}
