import type { Matrix } from '../../geometry/matrix.js';
import { intersection, type Rect } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { place } from '../../raster/placement.js';
import { type PaintSettings, pixelsOf } from './paint-job.js';

type Caches = Pick<PaintSettings, 'layers' | 'filters' | 'patterns'>;

/** Drops the layers, filter results and pattern tiles that an area of the device was painted from. */
export function forgetArea(caches: Caches, node: GraphicsNode, parentMatrix: Matrix, area: Rect): void {
  const seen = new Set<GraphicsNode>();
  const forgetShared = (shared: GraphicsNode): void => {
    if (seen.has(shared)) return;
    seen.add(shared);
    caches.layers?.forget(shared);
    caches.filters.forget(shared);
    caches.patterns.forget(shared);
    for (const part of [...childrenOf(shared), ...sharedBy(shared)]) forgetShared(part);
  };
  const forget = (at: GraphicsNode, outer: Matrix): void => {
    if (!intersection(area, pixelsOf(at.boundsInParent, outer))) return;
    const matrix = place(outer, at.transform);
    caches.layers?.forget(at, area, matrix);
    for (const shared of sharedBy(at)) forgetShared(shared);
    if (at.effects.filter) caches.filters.forget(at, area, matrix);
    // A filter paints its content in pixels of its own.
    for (const child of childrenOf(at)) (at.effects.filter ? forgetShared : forget)(child, matrix);
  };
  forget(node, parentMatrix);
}

const childrenOf = (node: GraphicsNode): readonly GraphicsNode[] =>
  node instanceof CompositeGraphicsNode ? node.children : [];

function sharedBy(node: GraphicsNode): GraphicsNode[] {
  const shared = node.effects.masks.map(({ content }) => content);
  if (node instanceof ImageNode && node.content.source instanceof GraphicsNode) shared.push(node.content.source);
  if (!(node instanceof ShapeNode)) return shared;
  for (const paint of [node.style.fill, node.style.stroke]) if (paint?.kind === 'pattern') shared.push(paint.content);
  return [...shared, ...node.markers.map(({ content }) => content)];
}
