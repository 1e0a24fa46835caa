import { IDENTITY, invert, type Matrix, multiply, scaleFactors } from '../../geometry/matrix.js';
import { intersection, outset, type Rect, rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { CachableRed } from '../images/cachable-red.js';
import { Raster } from '../images/raster.js';
import type { PaintJob, Target } from '../painting/paint-job.js';
import { paintContent, paintNode, pixelsOf } from '../painting/paint-node.js';
import { paintsOnce } from '../painting/paint-shape.js';
import { NO_SHIFT } from './filter-reds.js';
import { premultiplyAll } from './kernels/pixels.js';
import type { CoarseView, Operand } from './operand.js';
import type { SceneOperands } from './plan.js';
import { scaledRect, type Workshop } from './workshop.js';

/** Reading pixels back is slow, and holds native memory until the event loop turns. */
const READ_COST = 12;
const FULL_VIEW: CoarseView = { factor: { x: 1, y: 1 }, shift: NO_SHIFT, crop: null };

type Painter = (job: PaintJob, target: Target, matrix: Matrix) => void;

/** The inputs of a filter on `node` that are painted. `jobOf` gives the pass that is asking for pixels. */
export function sceneOperands(
  workshop: Workshop,
  node: GraphicsNode,
  fromUser: Matrix,
  jobOf: () => PaintJob,
): SceneOperands {
  const { repeatable } = jobOf().settings;

  const imageOf = (paint: Painter, bounds: Rect | null, { factor, shift, crop }: CoarseView): CachableRed => {
    const toCoarse: Matrix = [1 / factor.x, 0, 0, 1 / factor.y, 0, 0];
    const matrix = multiply(multiply(toCoarse, [1, 0, 0, 1, shift.x, shift.y]), fromUser);
    const extent = pixelsOf(bounds, matrix);
    const size = workshop.tileSize;
    const image = workshop.image({
      bounds: crop ? intersection(extent, scaledRect(crop, toCoarse[0], toCoarse[3])) : extent,
      cost: READ_COST,
      compute(area) {
        // Anti-aliasing depends on the surface, so where pixels must repeat, each is always painted on its own tile.
        const sheet = repeatable
          ? rect(Math.floor(area.x / size) * size, Math.floor(area.y / size) * size, size, size)
          : jobOf().layerBoundsFor(area);
        return jobOf().withSurface(sheet, (surface) => {
          const edge = crop && (intersection(transformRect(toCoarse, crop), outset(sheet, 1)) ?? crop);
          if (edge) surface.clip(rectPath(edge), 'nonzero', IDENTITY, true);
          paint(jobOf(), { surface, area }, matrix);
          const raster = new Raster(area, surface.readPixels(area));
          premultiplyAll(raster.words);
          return raster;
        });
      },
    });
    return repeatable ? workshop.cached(image) : image;
  };

  const operandOf = (paint: Painter, bounds: Rect | null): Operand => ({
    image: imageOf(paint, bounds, FULL_VIEW),
    space: 'srgb',
    crop: null,
    repaint: (view) => imageOf(paint, bounds, view),
  });
  const contentOf = (content: GraphicsNode): Operand =>
    operandOf((job, target, matrix) => paintContent(job, target, content, matrix, 1), content.contentBounds);

  return (operation, subregion) => {
    if (operation.kind === 'source') {
      const lone = loneShapeOf(node, fromUser, !repeatable);
      const isOneColor = lone && (lone.shape.style.fill ?? lone.shape.style.stroke)?.kind === 'color';
      return {
        ...contentOf(node),
        isSource: true,
        isOneColor,
        safeFactor: lone && safeFactorOf(lone.shape, lone.matrix),
      };
    }
    if (operation.kind === 'image') return contentOf(new ImageNode(operation.content));
    const everywhere = subregion && transformRect(invert(fromUser) ?? IDENTITY, outset(subregion, 1));
    if (!everywhere) return workshop.nothing;
    if (operation.kind === 'paint') return contentOf(new ShapeNode(rectPath(everywhere), { fill: operation.paint }));
    return operandOf((job, target, matrix) => paintBackground(job, target, node, matrix), everywhere);
  };
}

/** The one fill or stroke that is all that a node paints, with the matrix from that to the pixels. */
function loneShapeOf(
  node: GraphicsNode,
  matrix: Matrix,
  looksIntoGroups: boolean,
): { shape: ShapeNode; matrix: Matrix } | undefined {
  if (node instanceof ShapeNode) return paintsOnce(node) ? { shape: node, matrix } : undefined;
  if (!looksIntoGroups || !(node instanceof CompositeGraphicsNode) || node.children.length !== 1) return undefined;
  const [{ effects, transform }] = node.children;
  const isPlain = !effects.filter && !effects.clip && effects.masks.length === 0;
  return isPlain ? loneShapeOf(node.children[0], multiply(matrix, transform), true) : undefined;
}

/** One smooth shape covers a coarse pixel just as it covers the fine ones on average. Several can leave seams. */
function safeFactorOf(node: ShapeNode, matrix: Matrix): number {
  const { fill, stroke, pen, penSpace, antialias } = node.style;
  if (!antialias || penSpace || (fill ?? stroke)?.kind === 'pattern') return 1;
  // Coverage is coarse for what is not a few pixels across.
  const { width = 0, height = 0 } = node.geometryBounds ?? {};
  const { x, y } = scaleFactors(matrix);
  return stroke ? (pen.width * Math.min(x, y)) / 2 : Math.min(width * x, height * y) / 4;
}

/** Paints what lies behind a node, back to the nearest group that starts a background. Without one there is none. */
function paintBackground(job: PaintJob, target: Target, node: GraphicsNode, matrix: Matrix): void {
  const levels: { before: readonly GraphicsNode[]; matrix: Matrix }[] = [];
  for (let at = node, inner = matrix; at.parent; at = at.parent) {
    const { children, effects } = at.parent;
    inner = multiply(inner, invert(at.transform) ?? IDENTITY);
    levels.unshift({ before: children.slice(0, children.indexOf(at)), matrix: inner });
    if (!effects.newBackground && !effects.isolate) continue;
    if (typeof effects.newBackground === 'object')
      target.surface.clip(rectPath(effects.newBackground), 'nonzero', inner, true);
    for (const level of levels) for (const sibling of level.before) paintNode(job, target, sibling, level.matrix);
    return;
  }
}
