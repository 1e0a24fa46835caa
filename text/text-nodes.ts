import { sameValue } from '../core/values.js';
import { IDENTITY, invert, transformPoint } from '../geometry/matrix.js';
import type { Path } from '../geometry/path.js';
import { containsPoint, outset, type Rect, transformRect, union } from '../geometry/rect.js';
import { CompositeGraphicsNode } from '../gvt/composite-graphics-node.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { ImageNode } from '../gvt/image-node.js';
import { ShapeNode } from '../gvt/shape-node.js';
import { cellOf } from './layout/character-geometry.js';
import { glyphTransform, outlineOfClusters } from './layout/outlines.js';
import type { Cluster } from './shaping/shape-text.js';
import type { LineMetrics } from './shaping/text-style.js';

/** Placed clusters of one style. Its outline is made only when it is needed. */
export class GlyphRun {
  readonly clusters: readonly Cluster[];
  readonly #metrics: LineMetrics;
  #outline: Path | undefined;
  #cellBounds: Rect | null | undefined;

  constructor(clusters: readonly Cluster[], metrics: LineMetrics) {
    this.clusters = clusters;
    this.#metrics = metrics;
  }

  get outline(): Path {
    this.#outline ??= outlineOfClusters(this.clusters);
    return this.#outline;
  }

  get cellBounds(): Rect | null {
    this.#cellBounds ??= this.clusters.reduce<Rect | null>(
      (bounds, cluster) => union(bounds, transformRect(cluster.frame, cellOf(cluster, this.#metrics))),
      null,
    );
    return this.#cellBounds;
  }

  /** Whether a point is in the cell of a character. */
  contains(x: number, y: number): boolean {
    return this.clusters.some((cluster) => {
      const inverse = invert(cluster.frame);
      const local = inverse && transformPoint(inverse, x, y);
      return local !== null && containsPoint(cellOf(cluster, this.#metrics), local.x, local.y);
    });
  }

  /** New nodes for its colour glyphs. */
  createPictures(): GraphicsNode[] {
    const nodes: GraphicsNode[] = [];
    for (const cluster of this.clusters) {
      if (!cluster.font.typeface.hasColor) continue;
      for (const glyph of cluster.glyphs) {
        const source = cluster.font.typeface.picture(glyph.id);
        if (!source?.boundsInParent) continue;
        const node = new ImageNode({
          source,
          sourceTransform: IDENTITY,
          viewport: source.boundsInParent,
          smooth: true,
        });
        node.transform = glyphTransform(cluster, glyph);
        node.pointerEvents = 'none';
        nodes.push(node);
      }
    }
    return nodes;
  }

  equals(other: GlyphRun): boolean {
    return sameValue(this.clusters, other.clusters) && sameValue(this.#metrics, other.#metrics);
  }
}

/** A run of glyphs. It paints as a shape does, but its geometry and what a pointer hits are its character cells. */
export class GlyphRunNode extends ShapeNode {
  #run: GlyphRun;

  constructor(run: GlyphRun) {
    super();
    this.#run = run;
  }

  get run(): GlyphRun {
    return this.#run;
  }

  set run(run: GlyphRun) {
    if (sameValue(run, this.#run)) return;
    this.contentWillChange();
    this.#run = run;
  }

  override get path(): Path {
    return this.#run.outline;
  }

  protected override computeGeometryBounds(): Rect | null {
    return this.#run.cellBounds;
  }

  protected override computeStrokeBounds(): Rect | null {
    return this.#stroked(this.#run.cellBounds, 1);
  }

  protected override computeContentBounds(): Rect | null {
    const { join, miterLimit } = this.style.pen;
    return union(
      this.#run.cellBounds,
      this.#stroked(this.path.bounds, Math.max(join === 'miter' ? miterLimit : 1, Math.SQRT2)),
    );
  }

  protected override hitContent(x: number, y: number): GraphicsNode | null {
    const rule = this.pointerEvents === 'auto' ? 'visiblepainted' : this.pointerEvents;
    const { fill, stroke } = this.style;
    if (
      rule === 'none' ||
      (rule.startsWith('visible') && !this.visible) ||
      (rule.endsWith('painted') && !fill && !stroke)
    )
      return null;
    return this.#run.contains(x, y) ? this : null;
  }

  #stroked(bounds: Rect | null, reach: number): Rect | null {
    const { stroke, pen, penSpace } = this.style;
    if (!stroke || !bounds) return bounds;
    const inPenSpace = outset(transformRect(penSpace ?? IDENTITY, bounds), (pen.width / 2) * reach);
    return transformRect(invert(penSpace ?? IDENTITY) ?? IDENTITY, inPenSpace);
  }
}

/** A group whose bounding box is given, rather than that of all it paints: a text's cells, or a `foreignObject`'s box. */
export class BoxedGroupNode extends CompositeGraphicsNode {
  #box: () => Rect | null = () => null;

  /** The box is worked out only if it is asked for. */
  setBox(box: () => Rect | null): void {
    this.invalidateBounds();
    this.#box = box;
  }

  protected override computeGeometryBounds(): Rect | null {
    return this.#box();
  }

  protected override computeStrokeBounds(): Rect | null {
    return union(this.geometryBounds, super.computeStrokeBounds());
  }
}
