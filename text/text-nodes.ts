import { sameValue } from '../core/values.js';
import { IDENTITY, invert, transformPoint } from '../geometry/matrix.js';
import type { Path } from '../geometry/path.js';
import { containsPoint, type Rect, transformRect, union } from '../geometry/rect.js';
import { CompositeGraphicsNode } from '../gvt/composite-graphics-node.js';
import type { Glyphs, PlacedCluster } from '../gvt/glyph-run-node.js';
import type { GraphicsNode } from '../gvt/graphics-node.js';
import { ImageNode } from '../gvt/image-node.js';
import { cellOf } from './layout/character-geometry.js';
import { glyphTransform, outlineOfClusters, placeCluster } from './layout/outlines.js';
import type { Cluster } from './shaping/shape-text.js';
import type { LineMetrics } from './shaping/text-style.js';

/** Placed clusters of one style. Its outline is made only when it is needed. */
export class GlyphRun implements Glyphs {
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

  placedClusters(): PlacedCluster[] {
    return this.clusters.filter(({ glyphs }) => glyphs.length > 0).map(placeCluster);
  }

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
