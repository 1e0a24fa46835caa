import type { ElementInstance } from '../../bridge/build/element-instance.js';
import { hitOf, hostOn } from '../../bridge/interaction/hit.js';
import type { SourceElement } from '../../dom/source-element.js';
import { IDENTITY, invert, multiply, type Point, transformPoint } from '../../geometry/matrix.js';
import { containsPoint, containsRect, intersection, type Rect, rect, transformRect } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { Session } from '../session.js';
import { ancestorsOf, isExtensionElement, topSvgOf } from './ancestry.js';
import { type ElementLayout, sceneTop } from './layout.js';

/** The elements under a point of the client area, from front to back. What is drawn comes before the boxes of `svg`. */
export function* elementsAt(session: Session, x: number, y: number): Generator<Element> {
  session.flush();
  const { context, screen } = session;
  const boxes: SourceElement[] = [];
  for (const svg of topSvgsIn(context.document.root).reverse()) {
    const top = sceneTop(session, svg);
    const inverse = top?.node && invert(multiply(screen.transformOf(svg), top.node.transform));
    if (!inverse || !top.container) continue;
    const point = transformPoint(inverse, x, y);
    const { width, height } = screen.sizeOf(svg);
    const inBox = containsPoint(rect(0, 0, width, height), point.x, point.y);
    if (inBox && top.style.pointerEvents !== 'none' && top.style.visibility === 'visible') boxes.push(svg);
    if (!inBox && (!svg.parent || top.style.overflow !== 'visible')) continue;
    for (const node of leavesAt(top.container, point)) {
      const element = hostOn(hitOf(context, node)?.path ?? []);
      if (element) yield element;
    }
  }
  for (const { host } of [...boxes, ...boxes.flatMap(ancestorsOf)]) yield host as Element;
}

export function topSvgsIn(root: SourceElement): SourceElement[] {
  const found: SourceElement[] = [];
  for (const open = [root]; open.length > 0; ) {
    const element = open.pop() as SourceElement;
    if (element.is('svg')) found.push(element);
    else for (const child of element.children.toReversed()) open.push(child);
  }
  return found;
}

function* leavesAt(node: GraphicsNode, { x, y }: Point): Generator<GraphicsNode> {
  const front = node.nodeHitAt(x, y);
  if (!front) return;
  yield front;
  if (!(node instanceof CompositeGraphicsNode)) return;
  const local = transformPoint(invert(node.transform) ?? IDENTITY, x, y);
  for (const child of node.childrenIn(rect(local.x, local.y, 0, 0)).toReversed()) yield* leavesAt(child, local);
}

export type Overlap = (area: Rect, box: Rect) => boolean;

export const intersects: Overlap = (area, box) => intersection(area, box) !== null;
export const encloses: Overlap = containsRect;

/** Whether an element that draws something overlaps an area of the viewport of `svg`, judged by its painted box. */
export function overlaps(svg: ElementLayout, element: SourceElement, area: Rect, overlap: Overlap): boolean {
  const instance = topSvgOf(element) === svg.top?.element ? svg.drawn(element) : undefined;
  const outer = svg.drawn();
  if (!instance?.node || !outer || !svg.element.contains(element) || !isTarget(instance)) return false;
  const box = transformRect(instance.matrixTo(outer), instance.node.strokeBounds);
  return box !== null && overlap(area, box);
}

/** A group is none, unless what it draws are not its children. */
function isTarget({ element, container, selection, style }: ElementInstance): boolean {
  const isWhole = element.is('use') || element.is('text') || (selection !== null && isExtensionElement(element));
  return style.pointerEvents !== 'none' && (!container || isWhole);
}
