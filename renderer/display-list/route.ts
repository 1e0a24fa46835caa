import type { GraphicsNode } from '../../gvt/graphics-node.js';

/** For some groups, the children to paint in place of all. */
export type Route = ReadonlyMap<GraphicsNode, readonly GraphicsNode[]>;

/** The way from the top of a tree to one node. It shows nothing when the node is not in the tree. */
export function routeTo(node: GraphicsNode | null, tree: GraphicsNode | null): Route | undefined {
  if (!node || !tree || node === tree) return undefined;
  const route = new Map<GraphicsNode, GraphicsNode[]>([[tree, []]]);
  for (let at = node; at.parent; at = at.parent) route.set(at.parent, [at]);
  return route;
}
