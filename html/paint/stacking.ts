// https://drafts.csswg.org/css-position-4/#painting-order
import { compose, IDENTITY, multiply, translation } from '../../geometry/matrix.js';
import { outset, rectFromEdges } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { type Clip, intersectClips, NO_EFFECTS, pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { scrolls } from '../box.js';
import { type BoxFrame, clipsOverflow, effectStyleOf, isTransformed, isTurned } from '../frames.js';
import { most } from '../layout/box-model.js';
import { areasOf, BoxPainter, type PaintHost, type PaintSpace, within } from './box-painter.js';
import { isItem, isStackingContext, zIndexOf } from './layers.js';
import { NodeCache, updateChildren } from './node-cache.js';
import { pathOf, snapped } from './rounded-box.js';

/** A node with the frames whose overflow cuts it off, outermost first. */
interface Item {
  readonly node: GraphicsNode;
  readonly clips: readonly BoxFrame[];
}

/** What is painted of the boxes in one flow, by step. */
interface Steps {
  readonly backgrounds: Item[];
  readonly floats: Item[];
  readonly foreground: Item[];
  readonly outlines: Item[];
}

interface StackingContext extends PaintSpace {
  readonly root: BoxFrame;
  /** The positioned boxes and inner contexts, in the order of the document. */
  readonly layers: { readonly z: number; readonly items: Item[] }[];
}

const FAR = 1e6;

/** The old `clip`, which counts from the corner of the border box. */
function clipRectangleOf({ box, style: { clip }, rect }: BoxFrame, x: number, y: number): Clip | null {
  if (!clip || box.level !== 'absolute') return null;
  const [top, right, bottom, left] = [0, rect.width, rect.height, 0].map((edge, side) => clip[side]?.px ?? edge);
  return pathClip(rectPath(rectFromEdges(x + left, y + top, x + Math.max(left, right), y + Math.max(top, bottom))));
}

/** Turns frames into nodes in the order in which CSS paints them. It keeps those nodes for the next time. */
export class StackingPainter {
  readonly #host: PaintHost;
  readonly #cache = new NodeCache();
  readonly #boxes: BoxPainter;

  constructor(host: PaintHost) {
    this.#host = host;
    this.#boxes = new BoxPainter(host, this.#cache);
  }

  /** The root's own effects and clip are left to the caller. */
  paint(root: BoxFrame, group: CompositeGraphicsNode): void {
    this.#fill(group, { root, origin: { x: 0, y: 0 }, placement: IDENTITY, layers: [] });
    this.#cache.sweep();
  }

  /** Tells whether anything in the group blends with the rest. */
  #fill(group: CompositeGraphicsNode, context: StackingContext): boolean {
    const { root, layers } = context;
    const own = this.#boxes.decorations(root, context).map((node) => ({ node, clips: [] }));
    const flow = this.#paintFlow(root, context);
    layers.sort((a, b) => a.z - b.z);
    const items = [
      ...own,
      ...layers.flatMap(({ z, items }) => (z < 0 ? items : [])),
      ...flow,
      ...layers.flatMap(({ z, items }) => (z < 0 ? [] : items)),
    ];
    updateChildren(group, this.#nest(items, 0, context));
    return items.some(({ node }) => node.effects.blendMode !== 'normal');
  }

  /** Puts each run of items that the same frame cuts off into a group. */
  #nest(items: readonly Item[], depth: number, context: StackingContext): GraphicsNode[] {
    const nodes: GraphicsNode[] = [];
    for (let start = 0, end = 1; start < items.length; start = end++) {
      const frame = items[start].clips[depth];
      if (!frame) {
        nodes.push(items[start].node);
        continue;
      }
      while (items[end]?.clips[depth] === frame) end++;
      const group = this.#cache.keep(frame.box.source, 'overflow', null, () => new CompositeGraphicsNode());
      updateChildren(group, this.#nest(items.slice(start, end), depth + 1, context));
      const area = areasOf(frame, context)['padding-box'];
      const [dx, dy] = [frame.style.overflowX, frame.style.overflowY].map((rule) =>
        rule === 'visible' && !scrolls(frame.style) ? FAR : 0,
      );
      group.setEffects({ clip: pathClip(dx || dy ? rectPath(outset(area.rect, dx, dy)) : pathOf(area)) });
      nodes.push(group);
    }
    return nodes;
  }

  /** The frames of a context that cut off what is placed in `container`. */
  #clipsIn(container: BoxFrame | null, { root }: StackingContext): BoxFrame[] {
    const clips: BoxFrame[] = [];
    for (let at = container; at?.parent; at = at.container) {
      if (clipsOverflow(at)) clips.unshift(at);
      if (at === root) return clips;
    }
    // The chain has passed the context by, so the clips beyond it are already around the whole of that.
    return root.parent ? clips.filter((frame) => isBelow(frame, root)) : clips;
  }

  /** All that is in a frame, but for its own decorations, and for the layers that it gives to the context. */
  #paintFlow(frame: BoxFrame, context: StackingContext): Item[] {
    const steps: Steps = { backgrounds: [], floats: [], foreground: [], outlines: [] };
    this.#paintContent(frame, context, steps, frame === context.root ? [] : this.#clipsIn(frame.container, context));
    return [...steps.backgrounds, ...steps.floats, ...steps.foreground, ...steps.outlines];
  }

  /** `around` are the clips of the frame itself. */
  #paintContent(frame: BoxFrame, context: StackingContext, steps: Steps, around: readonly BoxFrame[]): void {
    const boxes = this.#boxes;
    const clips = frame.parent && clipsOverflow(frame) ? [...around, frame] : around;
    if (frame.box.kind === 'replaced') add(steps.foreground, boxes.replaced(frame, context), around);
    for (const child of frame.children) {
      if (!('box' in child)) {
        add(steps.foreground, boxes.text(child, frame, context), clips);
        continue;
      }
      const { level, kind } = child.box;
      if (isStackingContext(child)) {
        const items: Item[] = [];
        context.layers.push({ z: zIndexOf(child) ?? 0, items });
        add(items, this.#paintContext(child, context), this.#clipsIn(child.container, context));
      } else if (effectStyleOf(child).position !== 'static') {
        const items: Item[] = [];
        context.layers.push({ z: 0, items });
        this.#paintWhole(child, context, items, this.#clipsIn(child.container, context));
      } else if (level === 'float' || (level === 'inline' && kind !== 'inline') || isItem(child)) {
        this.#paintWhole(child, context, level === 'float' ? steps.floats : steps.foreground, clips);
      } else {
        add(kind === 'inline' ? steps.foreground : steps.backgrounds, boxes.decorations(child, context), clips);
        this.#paintContent(child, context, steps, clips);
      }
    }
    if (frame.box.kind === 'table' && frame.box.collapsed)
      for (const cell of cellsOf(frame).sort((a, b) => widestBorderOf(a) - widestBorderOf(b)))
        add(steps.backgrounds, boxes.collapsedBorders(cell, context), around);
    add(steps.outlines, boxes.outline(frame, context), around);
  }

  #paintWhole(frame: BoxFrame, context: StackingContext, items: Item[], clips: readonly BoxFrame[]): void {
    add(items, this.#boxes.decorations(frame, context), clips);
    for (const item of this.#paintFlow(frame, context)) items.push(item);
  }

  /** A group whose origin is the corner of the border box, which is what clips, masks and filters count from. */
  #paintContext(root: BoxFrame, outer: StackingContext): GraphicsNode[] {
    const { source } = root.box;
    const origin = { x: Math.round(root.rect.x), y: Math.round(root.rect.y) };
    const own = isTransformed(root) ? this.#host.transformOf(root) : IDENTITY;
    const transform = compose(translation(origin.x - outer.origin.x, origin.y - outer.origin.y), own);
    const context = { root, origin, placement: multiply(outer.placement, transform), layers: [] };
    const [a, b, c, d] = context.placement;
    const box = snapped(within(root.rect, context));
    const group = this.#cache.keep(source, 'context', null, () => new CompositeGraphicsNode());
    const blends = this.#fill(group, context);
    const effects = isTurned(root) ? NO_EFFECTS : this.#host.effectsOf(source, box);
    const rectangle = clipRectangleOf(root, box.x, box.y);
    const clip = rectangle ? intersectClips(rectangle, effects.clip) : effects.clip;
    group.effects = { ...effects, clip, isolate: effects.isolate || blends };
    group.transform = transform;
    if (root.style.backfaceVisibility === 'hidden' && a * d < b * c) return [];
    if (!root.style.backdropFilter) return [group];
    // The backdrop is no part of what the box's own filter sees, but it is cut and faded with it.
    const backdrop = this.#cache.keep(source, 'behind', null, () => new CompositeGraphicsNode());
    backdrop.setChildren([this.#boxes.backdrop(root, context)]);
    backdrop.transform = transform;
    backdrop.setEffects({ clip, masks: effects.masks, opacity: effects.opacity });
    return [backdrop, group];
  }
}

function add(items: Item[], nodes: readonly GraphicsNode[], clips: readonly BoxFrame[]): void {
  for (const node of nodes) items.push({ node, clips });
}

const isBelow = ({ parent }: BoxFrame, outer: BoxFrame): boolean =>
  parent !== null && (parent === outer || isBelow(parent, outer));

const widestBorderOf = ({ box }: BoxFrame): number =>
  most(box.collapsed?.owners?.map((owner) => owner?.width ?? 0) ?? []);

function cellsOf({ children }: BoxFrame): BoxFrame[] {
  return children.flatMap((child) => {
    if (!('box' in child) || child.box.level === 'caption') return [];
    return child.box.level === 'cell' ? child : cellsOf(child);
  });
}
