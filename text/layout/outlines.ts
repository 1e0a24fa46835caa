import { clamp } from '../../core/values.js';
import { CompoundPath, type PathPart } from '../../geometry/compound-path.js';
import { type Matrix, multiply } from '../../geometry/matrix.js';
import { Path } from '../../geometry/path.js';
import type { PlacedCluster } from '../../gvt/glyph-run-node.js';
import type { Glyph } from '../fonts/shape-run.js';
import type { Cluster } from '../shaping/shape-text.js';

const SYNTHETIC_SLANT = 0.25;

/** From a glyph's own space to user space. */
export function glyphTransform({ frame, scale, upright, font }: Cluster, { x, y }: Glyph): Matrix {
  const slant = font.syntheticSlant ? SYNTHETIC_SLANT * scale : 0;
  return multiply(
    frame,
    upright ? [0, -scale, -scale, -slant, -y * scale, -x * scale] : [scale, 0, slant, -scale, x * scale, -y * scale],
  );
}

/** Empty for a colour glyph, which is painted apart. */
export function glyphOutline({ font: { typeface, syntheticBold }, scale }: Cluster, { id }: Glyph): Path {
  if (typeface.picture(id)) return Path.EMPTY;
  if (!syntheticBold) return typeface.outline(id);
  // As in Skia, stems grow by a 24th of an em in small text, and by a 32nd in large text.
  const largeness = clamp((scale * typeface.unitsPerEm - 9) / 27, 0, 1);
  return typeface.outline(id, typeface.unitsPerEm * (1 / 24 + (1 / 32 - 1 / 24) * largeness));
}

/** All glyphs of some clusters as one path. */
export function outlineOfClusters(clusters: readonly Cluster[]): Path {
  const parts: PathPart[] = [];
  for (const cluster of clusters) {
    for (const glyph of cluster.glyphs)
      parts.push({ path: glyphOutline(cluster, glyph), transform: glyphTransform(cluster, glyph) });
  }
  return new CompoundPath(parts);
}

/** A cluster that has glyphs, for an output that keeps text as text. */
export function placeCluster(cluster: Cluster): PlacedCluster {
  const { characters, glyphs, scale, upright } = cluster;
  const { typeface } = cluster.font;
  const isOwnBox = glyphs.length === 1 || upright;
  const spacing = upright ? 0 : Math.max(0, cluster.spacing) / scale;
  return {
    font: typeface,
    characters,
    glyphs: glyphs.map((glyph) => ({
      id: glyph.id,
      path: glyphOutline(cluster, glyph),
      transform: glyphTransform(cluster, glyph),
    })),
    transform: glyphTransform(cluster, isOwnBox ? glyphs[0] : { id: 0, x: 0, y: 0 }),
    advance:
      isOwnBox && cluster.advance !== 0 ? typeface.glyphAdvance(glyphs[0].id) + spacing : cluster.advance / scale,
    direction: upright ? 'ttb' : cluster.level & 1 ? 'rtl' : 'ltr',
    isPicture: glyphs.every(({ id }) => typeface.picture(id) !== null),
  };
}
