import { type Matrix, type Point, translation } from '../../geometry/matrix.js';
import { containsRect, hasArea, type Rect, type Size } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { type Effects, pathClip } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { type BoxSource, type Edges, type NaturalSize, SIDES } from '../box.js';
import { type BoxFrame, contentBoxOf, inset, type TextFrame, walkFrames } from '../frames.js';
import { bordersOf, edges, frameOf } from '../layout/box-model.js';
import { type BoxAreas, hasBackgroundImage, paintBackground, tileBackground, uniformAreas } from './backgrounds.js';
import { paintBorderImage, sliceBorderImage } from './border-image.js';
import { borderLineOf, paintBorders, paintOutline } from './borders.js';
import { concreteSize, imageNode, type LoadedImage, positioned } from './image-layers.js';
import type { NodeCache } from './node-cache.js';
import { deflated, isRounded, NO_RADII, pathOf, roundedBorderBox, snapped } from './rounded-box.js';
import { paintBoxShadows } from './shadows.js';
import { withEffects } from './shapes.js';
import { decorationsIn, outlineOfText, paintText, textIn } from './text.js';
import { paintWidget } from './widgets.js';

/** What painting needs from the document. */
export interface PaintHost {
  /** Whether boxes must be there for a pointer to hit. */
  readonly isInteractive: boolean;
  pictureAt(url: string, user: BoxSource): LoadedImage | undefined;
  /** The drawing of a replaced box that has its own, from the origin. `placement` leads from there to the root's space. */
  drawingOf(source: BoxSource, size: Size, placement: Matrix): GraphicsNode | undefined;
  /** From a frame's transformed border box, whose corner is the origin, to the untransformed one. */
  transformOf(frame: BoxFrame): Matrix;
  effectsOf(source: BoxSource, box: Rect): Effects;
  /** What paints the backdrop of a box, filtered. */
  backdropEffectsOf(source: BoxSource, box: Rect): Partial<Effects>;
  /** Told of each node that is made. */
  adopt(source: BoxSource, node: GraphicsNode): void;
}

/** The space that nodes are made in. */
export interface PaintSpace {
  /** Where its origin lies among the frames: on a whole pixel, so that snapping is the same in both. */
  readonly origin: Point;
  /** From it to the root's. */
  readonly placement: Matrix;
}

export const within = (area: Rect, { origin }: PaintSpace): Rect => ({
  ...area,
  x: area.x - origin.x,
  y: area.y - origin.y,
});

/** The edges of a frame as they are painted. */
export function areasOf({ box, fragment, style, rect }: BoxFrame, space: PaintSpace): BoxAreas {
  const { open = [], captions: [above, below] = [0, 0] } = fragment;
  const border = roundedBorderBox(style, snapped(within(inset(rect, edges(above, 0, below, 0)), space)), open);
  const closed = ({ top, right, bottom, left }: Edges): Edges =>
    edges(top, open.includes('Right') ? 0 : right, bottom, open.includes('Left') ? 0 : left);
  const content = deflated(border, closed(frameOf(box, fragment.room.width)));
  return {
    'border-box': border,
    'padding-box': deflated(border, closed(bordersOf(box))),
    'content-box': { ...content, rect: snapped(content.rect) },
  };
}

const NONE: readonly GraphicsNode[] = [];

const isShown = ({ box }: BoxFrame): boolean => box.source.style.visibility === 'visible';

/** Makes the nodes of single frames. Their order is for `StackingPainter`. */
export class BoxPainter {
  readonly #host: PaintHost;
  readonly #cache: NodeCache;

  constructor(host: PaintHost, cache: NodeCache) {
    this.#host = host;
    this.#cache = cache;
  }

  /** The shadows, background and borders. */
  decorations(frame: BoxFrame, space: PaintSpace): readonly GraphicsNode[] {
    const { box, style, fragment } = frame;
    const { source } = box;
    if (box.isAnonymous || !isShown(frame)) return NONE;
    const isHidden =
      box.level === 'cell' && style.emptyCells === 'hide' && !box.collapsed && fragment.children.length === 0;
    const isHit = this.#host.isInteractive && style.pointerEvents !== 'none';
    const hasBackground =
      style.backgroundColor === 'currentcolor' || style.backgroundColor.a > 0 || hasBackgroundImage(style);
    const borders = bordersOf(box);
    const hasBorders = !box.collapsed && (borders.width + borders.height > 0 || style.borderImageSource !== null);
    if (isHidden || !(isHit || hasBackground || hasBorders || style.boxShadow.length > 0 || source.widgets))
      return NONE;
    const areas = areasOf(frame, space);
    const tilings = tileBackground(style, areas, (url) => this.#host.pictureAt(url, source));
    const borderImage =
      style.borderImageSource &&
      sliceBorderImage(style, areas['border-box'].rect, borders, (url) => this.#host.pictureAt(url, source));
    const texts = style.backgroundClip.includes('text') ? textIn(frame) : undefined;
    const cells: Rect[] = [];
    if (hasBackground && (box.kind === 'row' || box.kind === 'section')) {
      const isOwn = ({ box, parent }: BoxFrame): boolean =>
        box.level === 'cell' && (parent === frame || parent?.parent === frame);
      walkFrames(frame, (inner) => isOwn(inner) && cells.push(snapped(within(inner.rect, space))));
    }
    const inputs = [
      style,
      areas,
      tilings,
      borderImage,
      cells,
      source.widgets,
      fragment.open,
      texts?.map((text) => keyOf(text, space)),
    ];
    return this.#keep(source, 'box', inputs, () => {
      const border = areas['border-box'];
      const nodes = paintBoxShadows(style, border, false);
      const text = texts && outlineOfText(texts, space.origin);
      // The background of a row shows only in its cells.
      for (const cell of cells)
        nodes.push(...paintBackground(style, uniformAreas({ rect: cell, radii: NO_RADII }), tilings));
      if (!source.widgets?.some(({ name }) => name !== 'arrow')) {
        if (cells.length === 0) nodes.push(...paintBackground(style, areas, tilings, text));
        nodes.push(...paintBoxShadows(style, areas['padding-box'], true));
        const lines = SIDES.map((side) => ({
          ...borderLineOf(style, side),
          ...(fragment.open?.includes(side) && { width: 0 }),
        }));
        if (borderImage) nodes.push(...paintBorderImage(borderImage, style.color));
        else if (hasBorders) nodes.push(...paintBorders(border, lines));
      }
      for (const widget of source.widgets ?? []) nodes.push(...paintWidget(widget, border.rect, style, box.text));
      if (!isHit) return nodes;
      // A pointer hits all of a box, painted or not.
      const target = new ShapeNode(pathOf(border), { fill: null });
      target.pointerEvents = 'visiblefill';
      return [...nodes, target];
    });
  }

  /** The borders that a cell shares with its neighbours, which lie over its edges. */
  collapsedBorders({ box, rect }: BoxFrame, space: PaintSpace): readonly GraphicsNode[] {
    const { owners, inside } = box.collapsed ?? {};
    if (!owners || !inside || box.source.style.visibility !== 'visible') return NONE;
    const lines = owners.map((owner) => {
      const border = borderLineOf((owner ?? box).source.style, owner?.side ?? 'Top');
      return {
        ...border,
        width: owner?.width ?? 0,
        line: border.line.replace('inset', 'ridge').replace('outset', 'groove'),
      };
    });
    const outer = snapped(inset(within(rect, space), edges(-inside.top, -inside.right, -inside.bottom, -inside.left)));
    return this.#keep(box.source, 'borders', [lines, outer], () =>
      paintBorders({ rect: outer, radii: NO_RADII }, lines),
    );
  }

  outline(frame: BoxFrame, space: PaintSpace): readonly GraphicsNode[] {
    const { style, box } = frame;
    if (style.outlineStyle === 'none' || !isShown(frame) || !(frame.rect.width || frame.rect.height)) return NONE;
    const border = areasOf(frame, space)['border-box'];
    return this.#keep(box.source, 'outline', [style, border], () => paintOutline(style, border));
  }

  text(text: TextFrame, holder: BoxFrame, space: PaintSpace): readonly GraphicsNode[] {
    const { source } = text.piece.box;
    if (source.style.visibility !== 'visible') return NONE;
    const decorations = decorationsIn(holder);
    // Only what is inherited shows in text, so a new background keeps it.
    const inputs = [source.style.forChild(), decorations, keyOf(text, space)];
    return this.#keep(source, 'text', inputs, () => paintText(text, space.origin, source.style, decorations));
  }

  /** The picture in a replaced box. https://drafts.csswg.org/css-images/#the-object-fit */
  replaced(frame: BoxFrame, space: PaintSpace): readonly GraphicsNode[] {
    const { box, style } = frame;
    const { source } = box;
    const area = areasOf(frame, space)['content-box'];
    const { x, y } = area.rect;
    const [a, b, c, d, e, f] = space.placement;
    const drawing = this.#host.drawingOf(source, contentBoxOf(frame), [
      a,
      b,
      c,
      d,
      a * x + c * y + e,
      b * x + d * y + f,
    ]);
    if (drawing) {
      const group = this.#cache.keep(source, 'drawing', null, () => new CompositeGraphicsNode());
      group.setChildren([drawing]);
      group.transform = translation(x, y);
      const clips = style.overflowX !== 'visible' || style.overflowY !== 'visible';
      const local = { ...area, rect: { ...area.rect, x: 0, y: 0 } };
      return [withEffects(group, { clip: clips ? pathClip(pathOf(local)) : null })];
    }
    const picture =
      source.url && isShown(frame) && hasArea(area.rect) ? this.#host.pictureAt(source.url, source) : undefined;
    if (!picture) return NONE;
    const placed = snapped(
      positioned(fittedSize(picture.natural, area.rect, style.objectFit), area.rect, style.objectPosition),
    );
    const content = picture.stretchedTo(placed);
    const clip = isRounded(area) || !containsRect(area.rect, placed) ? pathClip(pathOf(area)) : null;
    return this.#keep(source, 'picture', [content, clip], () => [withEffects(imageNode(content), { clip })]);
  }

  /** What lies behind a box, seen through its `backdrop-filter`. */
  backdrop(frame: BoxFrame, space: PaintSpace): GraphicsNode {
    const border = areasOf(frame, space)['border-box'];
    const { source } = frame.box;
    const node = this.#cache.keep(
      source,
      'backdrop',
      border,
      () => new ShapeNode(rectPath(border.rect), { fill: null }),
    );
    node.pointerEvents = 'none';
    node.visible = isShown(frame);
    return withEffects(node, { ...this.#host.backdropEffectsOf(source, border.rect), clip: pathClip(pathOf(border)) });
  }

  #keep(source: BoxSource, role: string, inputs: unknown, create: () => GraphicsNode[]): readonly GraphicsNode[] {
    return this.#cache.keep(source, role, [inputs, source.link], () => {
      const nodes = create();
      for (const node of nodes) this.#host.adopt(source, node);
      return nodes;
    });
  }
}

/** All that decides where the glyphs of a text are. */
const keyOf = ({ piece, x, y }: TextFrame, { origin }: PaintSpace): unknown => [
  piece.clusters,
  piece.rule,
  x - origin.x,
  y + piece.baseline - origin.y,
];

function fittedSize(natural: NaturalSize, area: Size, fit: string): Size {
  if (fit === 'fill') return area;
  const own = concreteSize(natural, area, {});
  const fits = own.width <= area.width && own.height <= area.height;
  return fit === 'none' || (fit === 'scale-down' && fits)
    ? own
    : concreteSize(natural, area, fit === 'cover' ? fit : 'contain');
}
