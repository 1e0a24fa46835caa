import { getOrCreate } from '../../core/collections.js';
import { srgbToLinear } from '../../core/color.js';
import { type Matrix, multiply } from '../../geometry/matrix.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { Mask } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import type { Paint } from '../../gvt/paint.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { PaintJob, Target } from './paint-job.js';
import { paintNode } from './paint-node.js';

const AS_STORED = Float32Array.from({ length: 256 }, (_, level) => level / 255);
const LINEARISED = AS_STORED.map(srgbToLinear);

/** Multiplies what a layer holds by the mask. */
export function applyMask(job: PaintJob, layer: Target, mask: Mask, matrix: Matrix): void {
  job.withLayer(layer, layer.area, (coverage) => {
    const { surface, area } = coverage;
    surface.save();
    surface.clip(rectPath(mask.region), 'nonzero', matrix, true);
    paintNode(job, coverage, mask.content, multiply(matrix, mask.contentTransform));
    surface.restore();
    // The luminance of white is its alpha, which spares most masks the way through memory.
    if (mask.channel !== 'alpha' && !isAllWhite(mask.content)) {
      job.settings.budget.retain(area.width * area.height);
      const pixels = surface.readPixels(area);
      luminanceToAlpha(pixels, mask.channel === 'luminance' ? AS_STORED : LINEARISED);
      surface.writePixels(area, pixels);
    }
    layer.surface.drawSurface(surface, area, 1, 'destination-in');
  });
}

const whiteness = new WeakMap<GraphicsNode, boolean>();

function isAllWhite(node: GraphicsNode): boolean {
  return getOrCreate(whiteness, node, () => {
    if (node.effects.filter || node.effects.blendMode !== 'normal') return false;
    if (node instanceof CompositeGraphicsNode) return node.children.every(isAllWhite);
    return (
      node instanceof ShapeNode &&
      node.markers.length === 0 &&
      [node.style.fill, node.style.stroke].every(isWhiteOrNone)
    );
  });
}

function isWhiteOrNone(paint: Paint | null): boolean {
  if (!paint || paint.kind === 'pattern') return !paint;
  return (paint.kind === 'color' ? [paint] : paint.stops).every(({ color: { r, g, b } }) => r + g + b === 3 * 255);
}

function luminanceToAlpha(pixels: Uint8ClampedArray, levels: Float32Array): void {
  for (let at = 0; at < pixels.length; at += 4) {
    if (pixels[at + 3] === 0) continue;
    pixels[at + 3] *= 0.2125 * levels[pixels[at]] + 0.7154 * levels[pixels[at + 1]] + 0.0721 * levels[pixels[at + 2]];
  }
}
