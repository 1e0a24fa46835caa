import { sameValue } from '../../core/values.js';
import { IDENTITY, invert, type Matrix, multiply, scaleFactors } from '../../geometry/matrix.js';
import { intersection, outset, type Rect, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { place } from '../../raster/placement.js';
import { paintsOnce } from '../display-list/display-list.js';
import type { CachableRed } from '../images/cachable-red.js';
import { takePixels } from '../images/resident-raster.js';
import { type PaintJob, pixelsOf, type Target } from '../painting/paint-job.js';
import { playContent, playNode } from '../painting/play.js';
import { NO_SHIFT } from './filter-reds.js';
import type { CoarseView, Operand } from './operand.js';
import { type OperandFactory, scaledRect } from './operand-factory.js';
import type { SceneOperands } from './plan.js';

/** Units of `limits.filterWork` for each pixel, beside what its nodes count. */
const PAINT_COST = 1;
const FULL_VIEW: CoarseView = { factor: { x: 1, y: 1 }, shift: NO_SHIFT, crop: null };

type Painter = (job: PaintJob, target: Target, matrix: Matrix) => void;

/** The inputs of a filter on one node that are painted. */
export class SceneImages {
  /** Those of the node's content, when the filter was planned. */
  readonly #bounds: Rect | null;
  #wasLone = false;
  readonly #factory: OperandFactory;
  readonly #node: GraphicsNode;
  readonly #fromUser: Matrix;
  readonly #jobOf: () => PaintJob;
  /** From the node's space to the pixels of each image. */
  readonly #matrices = new Map<CachableRed, Matrix>();

  /** `jobOf` gives the pass that is asking for pixels. */
  constructor(factory: OperandFactory, node: GraphicsNode, fromUser: Matrix, jobOf: () => PaintJob) {
    this.#bounds = node.contentBounds;
    this.#factory = factory;
    this.#node = node;
    this.#fromUser = fromUser;
    this.#jobOf = jobOf;
  }

  /** Whether a new plan would be this one, as it is unless either is for a lone shape or for other bounds. */
  get isPlanCurrent(): boolean {
    const node = this.#node;
    return !this.#wasLone && !loneShapeOf(node, this.#fromUser) && sameValue(this.#bounds, node.contentBounds);
  }

  readonly operandOf: SceneOperands = (operation, subregion) => {
    const node = this.#node;
    if (operation.kind === 'source') {
      const lone = loneShapeOf(node, this.#fromUser);
      this.#wasLone = lone !== undefined;
      const isOneColor = lone && (lone.shape.style.fill ?? lone.shape.style.stroke)?.kind === 'color';
      const safeFactor = lone && safeFactorOf(lone.shape, lone.matrix);
      const { image, space, crop, repaint } = this.#contentOf(node);
      return { image, space, crop, repaint, isSource: true, isOneColor, safeFactor };
    }
    if (operation.kind === 'image') return this.#contentOf(new ImageNode(operation.content));
    const everywhere = subregion && transformRect(invert(this.#fromUser) ?? IDENTITY, outset(subregion, 1));
    if (!everywhere) return this.#factory.nothing;
    if (operation.kind === 'paint')
      return this.#contentOf(new ShapeNode(rectPath(everywhere), { fill: operation.paint }));
    return this.#painted((job, target, matrix) => paintBackground(job, target, node, matrix), everywhere);
  };

  /** For each painted image, the pixels that show a region of the node's space. */
  pixelsShowing(region: Rect): Map<CachableRed, Rect | null> {
    return new Map([...this.#matrices].map(([image, matrix]) => [image, pixelsOf(region, matrix)]));
  }

  #contentOf(content: GraphicsNode): Operand {
    return this.#painted((job, target, matrix) => playContent(job, target, content, matrix), content.contentBounds);
  }

  #painted(paint: Painter, bounds: Rect | null): Operand {
    const repaint = (view: CoarseView): CachableRed => this.#imageOf(paint, bounds, view);
    return { image: repaint(FULL_VIEW), space: 'srgb', crop: null, repaint };
  }

  #imageOf(paint: Painter, bounds: Rect | null, { factor, shift, crop }: CoarseView): CachableRed {
    const toCoarse: Matrix = [1 / factor.x, 0, 0, 1 / factor.y, 0, 0];
    const matrix = place(place(toCoarse, [1, 0, 0, 1, shift.x, shift.y]), this.#fromUser);
    const extent = pixelsOf(bounds, matrix);
    const image = this.#factory.image({
      bounds: crop ? intersection(extent, scaledRect(crop, toCoarse[0], toCoarse[3])) : extent,
      cost: PAINT_COST,
      compute: (area) =>
        takePixels(
          this.#jobOf().paintCanvas(area, (layer) => {
            if (crop) layer.canvas.clip(rectPath(crop), 'nonzero', toCoarse, true);
            paint(this.#jobOf(), layer, matrix);
          }),
        ),
    });
    this.#matrices.set(image, matrix);
    return image;
  }
}

/** The one fill or stroke that is all that a node paints, with the matrix from that to the pixels. */
function loneShapeOf(node: GraphicsNode, matrix: Matrix): { shape: ShapeNode; matrix: Matrix } | undefined {
  if (node instanceof ShapeNode) return paintsOnce(node) ? { shape: node, matrix } : undefined;
  if (!(node instanceof CompositeGraphicsNode) || node.children.length !== 1) return undefined;
  const [{ effects, transform }] = node.children;
  const isPlain = !effects.filter && !effects.clip && effects.masks.length === 0;
  return isPlain ? loneShapeOf(node.children[0], multiply(matrix, transform)) : undefined;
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
      target.canvas.clip(rectPath(effects.newBackground), 'nonzero', inner, true);
    for (const level of levels) for (const sibling of level.before) playNode(job, target, sibling, level.matrix);
    return;
  }
}
