import { sameValue } from '../../core/values.js';
import { invert, multiply } from '../../geometry/matrix.js';
import type { Path } from '../../geometry/path.js';
import { containsRect, outset, type Rect, rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { type Clip, type Effects, NO_EFFECTS, pathClip } from '../../gvt/effects.js';
import { GlyphRunNode, type Glyphs } from '../../gvt/glyph-run-node.js';
import { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import type { Paint } from '../../gvt/paint.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { Outlining } from '../../raster/shape-command.js';
import type { LayerPicture, Mark, Operation } from './operations.js';
import type { Route } from './route.js';

const NOTHING: Operation = { kind: 'sequence', steps: [] };

interface Recording {
  readonly revision: number;
  readonly content: Operation;
  effects: Effects;
  whole: Operation;
  picture: LayerPicture | null;
}

/** The one walk of a scene: it gives each node's operations, which the rasteriser, PDF and hosts' surfaces all play. */
export class DisplayList {
  readonly #isCached: boolean;
  readonly #route: Route | undefined;

  /** A still is played once, so it is cheaper for it to cache nothing. */
  constructor(isCached: boolean, route?: Route) {
    this.#isCached = isCached;
    this.#route = route;
  }

  /** A node with its effects, in its own space. */
  operationOf(node: GraphicsNode): Operation {
    const { effects } = node;
    if (effects === NO_EFFECTS) return this.contentOf(node);
    const recording = this.#recordingOf(node);
    if (recording.effects !== effects) recordEffects(recording, node);
    return recording.whole;
  }

  /** A node without its effects. */
  contentOf(node: GraphicsNode): Operation {
    return this.#isCached ? this.#recordingOf(node).content : recordContent(node);
  }

  /** The children to play, back to front. With `area`, some that do not reach into it are left out. */
  childrenOf(group: CompositeGraphicsNode, area?: Rect): readonly GraphicsNode[] {
    return this.#route?.get(group) ?? (area ? group.childrenIn(area) : group.children);
  }

  #recordingOf(node: GraphicsNode): Recording {
    const { revision } = node;
    const known = node.recording as Recording | undefined;
    if (known?.revision === revision) return known;
    const content = recordContent(node);
    const recording = { revision, content, effects: NO_EFFECTS, whole: content, picture: null };
    if (this.#isCached) node.recording = recording;
    return recording;
  }
}

export function isShown(node: GraphicsNode): boolean {
  return node.visible && node.effects.opacity > 0 && node.boundsInParent !== null;
}

/** Whether the shape is a single mark. */
export function paintsOnce({ style, markers }: ShapeNode): boolean {
  return markers.length === 0 && !(style.fill && style.stroke);
}

function hasNoUnion(clip: Clip): boolean {
  if (clip.kind === 'path') return true;
  if (clip.kind === 'transform') return hasNoUnion(clip.clip);
  return clip.kind === 'intersection' && clip.clips.every(hasNoUnion);
}

/** In the order of https://drafts.fxtf.org/compositing-1/#compositingandblendingorder */
function recordEffects(recording: Recording, node: GraphicsNode): void {
  const { effects } = node;
  const { filter, clip, masks, opacity, blendMode } = effects;
  const stencil = clip && !hasNoUnion(clip) ? clip : null;
  let whole: Operation = filter ? { kind: 'filter', node, filter } : recording.content;
  if (stencil || needsLayer(node)) {
    const old = recording.picture;
    const isSame = old && sameValue([recording.effects.filter, old.stencil, old.masks], [filter, stencil, masks]);
    recording.picture = isSame ? old : { content: whole, stencil, masks };
    whole = { kind: 'layer', node, picture: recording.picture, opacity, blendMode };
  } else {
    recording.picture = null;
    if (opacity < 1) whole = { kind: 'fade', opacity, content: whole };
  }
  recording.whole = clip && !stencil ? { kind: 'clip', clip, content: whole } : whole;
  recording.effects = effects;
}

function needsLayer(node: GraphicsNode): boolean {
  const { filter, masks, opacity, blendMode, isolate } = node.effects;
  if (masks.length > 0 || blendMode !== 'normal') return true;
  if (filter) return opacity < 1;
  if (node instanceof ShapeNode) return opacity < 1 && !paintsOnce(node);
  if (node instanceof ImageNode) return opacity < 1 && node.content.source instanceof GraphicsNode;
  return opacity < 1 || isolate;
}

function recordContent(node: GraphicsNode): Operation {
  if (node instanceof ShapeNode) return recordShape(node);
  if (node instanceof CompositeGraphicsNode) return { kind: 'children', group: node };
  return node instanceof ImageNode ? recordImage(node) : NOTHING;
}

function markOf(
  path: Path,
  outlining: Outlining,
  paint: Paint,
  opacity: number,
  antialias: boolean,
  glyphs: Glyphs | null = null,
): Mark {
  const isText = glyphs !== null && typeof outlining === 'string';
  return { kind: 'mark', path, outlining, paint, opacity, antialias, glyphs, isText, drawnWith: null, coverage: null };
}

function recordShape(node: ShapeNode): Operation {
  const { path, style, markers } = node;
  const glyphs = node instanceof GlyphRunNode ? node.run : null;
  const fill =
    style.fill && style.fillOpacity > 0
      ? markOf(path, style.fillRule, style.fill, style.fillOpacity, style.antialias, glyphs)
      : null;
  const stroke = recordStroke(node, glyphs);
  if (markers.length === 0 && !(fill && stroke)) return fill ?? stroke ?? NOTHING;
  const steps: Operation[] = [];
  for (const step of style.paintOrder) {
    const mark = step === 'fill' ? fill : step === 'stroke' ? stroke : null;
    if (mark) steps.push(mark);
    if (step === 'markers')
      for (const { content, transform } of markers) steps.push({ kind: 'shared', node: content, transform });
  }
  return { kind: 'sequence', steps };
}

/** A stroke that does not scale is drawn in the space that its pen is measured in. */
function recordStroke({ path, style }: ShapeNode, glyphs: Glyphs | null): Operation | null {
  const { stroke, strokeOpacity, pen, penSpace, antialias } = style;
  if (!stroke || !(strokeOpacity > 0 && pen.width > 0)) return null;
  const transform = penSpace && invert(penSpace);
  if (!penSpace || !transform) return markOf(path, pen, stroke, strokeOpacity, antialias, glyphs);
  const paint = stroke.kind === 'color' ? stroke : { ...stroke, transform: multiply(penSpace, stroke.transform) };
  return {
    kind: 'transform',
    transform,
    content: markOf(path.transformed(penSpace), pen, paint, strokeOpacity, antialias),
  };
}

function recordImage({ content: { source, sourceTransform: transform, viewport, smooth } }: ImageNode): Operation {
  if (!source) return NOTHING;
  const isScene = source instanceof GraphicsNode;
  const content: Operation = isScene
    ? { kind: 'shared', node: source, transform }
    : { kind: 'transform', transform, content: { kind: 'image', image: source, smooth } };
  const extent = transformRect(transform, isScene ? source.boundsInParent : rect(0, 0, source.width, source.height));
  const overflows = extent !== null && !containsRect(outset(viewport, viewport.width * 1e-9), extent);
  return overflows ? { kind: 'clip', clip: pathClip(rectPath(viewport)), content } : content;
}
