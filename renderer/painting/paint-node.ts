import { invert, type Matrix, multiply } from '../../geometry/matrix.js';
import { containsRect, intersection, outset, type Rect, rect, roundOut, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { NO_EFFECTS } from '../../gvt/effects.js';
import { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { paintChildren } from './marks/paint-children.js';
import { applyClipCoverage, clipSurface, isPathClip } from './paint-clip.js';
import { paintFiltered } from './paint-filter.js';
import { type PaintJob, PIXEL_MARGIN, type Target } from './paint-job.js';
import { applyMask } from './paint-mask.js';
import { paintShape, paintsOnce } from './paint-shape.js';

/** Recording a shape of fewer pixels takes about as long as drawing it. */
const SMALL_LEAF = 2048;

/** Paints a node with its effects. `parentMatrix` leads from its parent's space to the device. */
export function paintNode(job: PaintJob, target: Target, node: GraphicsNode, parentMatrix: Matrix): void {
  const { effects } = node;
  if (!node.visible || effects.opacity === 0 || !node.boundsInParent) return;
  job.countNodes(1);
  const matrix = multiply(parentMatrix, node.transform);
  if (effects === NO_EFFECTS) {
    paintContent(job, target, node, matrix, 1);
    return;
  }

  const { filter, clip, masks, opacity, blendMode } = effects;
  let area = intersection(target.area, pixelsOf(node.paintedBounds, matrix));
  for (const mask of masks) area = intersection(area, pixelsOf(mask.region, matrix));
  if (!area) return;
  const { surface } = target;
  const clipsDirectly = clip !== null && isPathClip(clip);
  if (clipsDirectly) {
    surface.save();
    clipSurface(job, target, clip, matrix);
  }
  if (needsLayer(node) || (clip && !clipsDirectly)) {
    job.withLayer(target, area, (layer) => {
      if (filter) paintFiltered(job, layer, node, filter, matrix);
      else paintContent(job, layer, node, matrix, 1);
      if (clip && !clipsDirectly) applyClipCoverage(job, layer, clip, matrix);
      for (const mask of masks) applyMask(job, layer, mask, matrix);
      surface.drawSurface(layer.surface, layer.area, opacity, blendMode);
      job.noteDrawn(surface, layer.surface.bounds.width * layer.surface.bounds.height);
    });
  } else if (filter) {
    paintFiltered(job, { surface, area }, node, filter, matrix);
  } else {
    paintContent(job, { surface, area }, node, matrix, opacity);
  }
  if (clipsDirectly) surface.restore();
}

/** The device pixels that painting inside `bounds` can touch. */
export function pixelsOf(bounds: Rect | null, matrix: Matrix): Rect | null {
  return bounds && roundOut(outset(transformRect(matrix, bounds), PIXEL_MARGIN));
}

function needsLayer(node: GraphicsNode): boolean {
  const { filter, clip, masks, opacity, blendMode, isolate } = node.effects;
  if (masks.length > 0 || blendMode !== 'normal') return true;
  if (filter) return opacity < 1;
  // Where nothing overlaps within the node, its opacity can go into the paint.
  if (node instanceof ShapeNode) return opacity < 1 && !paintsOnce(node);
  if (node instanceof ImageNode) return opacity < 1 && node.content.source instanceof GraphicsNode;
  return opacity < 1 || isolate || (clip !== null && !isPathClip(clip));
}

/** Paints a node without its effects. `matrix` leads from its own space to the device. */
export function paintContent(job: PaintJob, target: Target, node: GraphicsNode, matrix: Matrix, opacity: number): void {
  if (node instanceof ShapeNode) {
    paintShape(job, target, node, matrix, opacity);
    noteLeaf(job, target, node, matrix);
  } else if (node instanceof CompositeGraphicsNode) {
    const inverse = invert(matrix);
    if (!inverse) return;
    const visible = transformRect(inverse, outset(target.area, PIXEL_MARGIN));
    paintChildren(job, target, job.settings.route?.get(node) ?? node.childrenIn(visible), matrix);
  } else if (node instanceof ImageNode) {
    paintImage(job, target, node, matrix, opacity);
    noteLeaf(job, target, node, matrix);
  }
}

function noteLeaf(job: PaintJob, { surface }: Target, { contentBounds }: GraphicsNode, m: Matrix): void {
  const pixels = contentBounds ? contentBounds.width * contentBounds.height * Math.abs(m[0] * m[3] - m[1] * m[2]) : 0;
  if (pixels > SMALL_LEAF) job.noteDrawn(surface, Math.min(pixels, surface.bounds.width * surface.bounds.height));
}

function paintImage(job: PaintJob, target: Target, node: ImageNode, matrix: Matrix, opacity: number): void {
  const { source, sourceTransform, viewport, smooth } = node.content;
  if (!source) return;
  const { surface } = target;
  const isScene = source instanceof GraphicsNode;
  const extent = transformRect(
    sourceTransform,
    isScene ? source.boundsInParent : rect(0, 0, source.width, source.height),
  );
  const overflows = extent !== null && !containsRect(outset(viewport, viewport.width * 1e-9), extent);
  if (overflows) {
    surface.save();
    surface.clip(rectPath(viewport), 'nonzero', matrix, true);
  }
  const sourceMatrix = multiply(matrix, sourceTransform);
  if (isScene) paintNode(job, target, source, sourceMatrix);
  else surface.drawImage(source, sourceMatrix, opacity, smooth && job.settings.hints.smoothImages);
  if (overflows) surface.restore();
}
