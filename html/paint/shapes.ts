import type { Color } from '../../core/color.js';
import type { Path } from '../../geometry/path.js';
import { DEFAULT_PEN, type Pen } from '../../geometry/pen.js';
import type { Effects } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { colorPaint, type Paint } from '../../gvt/paint.js';
import { ShapeNode, type ShapeStyle } from '../../gvt/shape-node.js';

/** A shape that is only to be seen. A pointer hits the box that it adorns. */
export function shape(path: Path, style: Partial<ShapeStyle>): ShapeNode {
  const node = new ShapeNode(path, style);
  node.pointerEvents = 'none';
  return node;
}

export const filled = (path: Path, fill: Color | Paint): ShapeNode =>
  shape(path, { fill: 'kind' in fill ? fill : colorPaint(fill) });

export const stroked = (path: Path, color: Color, pen: Partial<Pen>): ShapeNode =>
  shape(path, { fill: null, stroke: colorPaint(color), pen: { ...DEFAULT_PEN, ...pen } });

export function withEffects<Node extends GraphicsNode>(node: Node, effects: Partial<Effects>): Node {
  node.setEffects(effects);
  return node;
}
