import { EM } from '../../formats/pdf/pdf-font.js';
import { pdfText } from '../../formats/pdf/syntax.js';
import { type ShownCode, textObject } from '../../formats/pdf/text-object.js';
import { CompoundPath } from '../../geometry/compound-path.js';
import {
  compose,
  IDENTITY,
  invert,
  type Matrix,
  multiply,
  scaling,
  transformPoint,
  translation,
} from '../../geometry/matrix.js';
import { Path } from '../../geometry/path.js';
import { containsRect, type Rect, rect, touches, transformRect, union } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import type { Glyphs, PlacedCluster } from '../../gvt/glyph-run-node.js';
import type { PdfJob, Sheet } from './pdf-job.js';
import { pathOperators } from './pdf-paths.js';

/** Some readers take no more than eight UTF-16 units for one code. */
const CODE_TEXT = /.{1,4}/gsu;

/** Fills glyphs with the current paint, as text. The operators are in the glyphs' own space, which `matrix` leads from. */
export function fillText(job: PdfJob, sheet: Sheet, glyphs: Glyphs, matrix: Matrix): string {
  const clusters = clustersIn(sheet.area, glyphs, matrix);
  const barred = new Set(clusters.filter(({ font }) => !job.mayEmbed(font)));
  const shapes = new CompoundPath([...barred].flatMap((cluster) => cluster.glyphs));
  const isHidden = (cluster: PlacedCluster): boolean => barred.has(cluster) || cluster.isPicture;
  return (shapes.size > 0 ? `${pathOperators(shapes)} f ` : '') + show(job, clusters, matrix, isHidden);
}

/** Text that paints nothing, but can be found and selected where its glyphs are. */
export function hideText(job: PdfJob, sheet: Sheet, glyphs: Glyphs, matrix: Matrix): string {
  return show(job, clustersIn(sheet.area, glyphs, matrix), matrix, () => true);
}

/** What is cropped away must not be found in the file. */
function clustersIn(area: Rect, glyphs: Glyphs, matrix: Matrix): PlacedCluster[] {
  const clusters = glyphs.placedClusters();
  if (glyphs.cellBounds && containsRect(area, transformRect(matrix, glyphs.cellBounds))) return clusters;
  return clusters.filter((cluster) => {
    const cell = transformRect(
      cluster.transform,
      rect(0, 0, Math.max(cluster.advance, 1), cluster.font.unitsPerEm / 2),
    );
    return touches(area, transformRect(matrix, union(cell, new CompoundPath(cluster.glyphs).bounds) ?? cell));
  });
}

function show(
  job: PdfJob,
  logical: PlacedCluster[],
  matrix: Matrix,
  isHidden: (cluster: PlacedCluster) => boolean,
): string {
  if (logical.length === 0) return '';
  const isTurning = turns(logical);
  const clusters = logical.some(({ direction }) => direction === 'rtl') ? inVisualOrder(logical, isTurning) : logical;
  // A change of font within a word would part it.
  const composed = new Set(clusters.filter((cluster) => !isPlain(cluster)).map(({ font }) => font));
  const object = textObject(
    clusters.flatMap((cluster) => codesOf(job, cluster, isHidden(cluster), !composed.has(cluster.font))),
  );
  const [dx, dy] = multiply(matrix, clusters[0].transform).map(Math.abs);
  if (!isTurning && Math.min(dx, dy) < 1e-3 * Math.max(dx, dy)) return object;
  // Readers look for words only along the sides of the page.
  return `/Span<</ActualText${pdfText(clusters.flatMap(textsOf).join(''))}>>BDC ${object} EMC`;
}

/** Whether the line bends, as on a path. */
function turns(clusters: readonly PlacedCluster[]): boolean {
  const angleOf = ({ transform: [x, y], direction }: PlacedCluster): number =>
    direction === 'ttb' ? Math.atan2(x, -y) : Math.atan2(y, x);
  return clusters.some((cluster) => Math.abs(angleOf(cluster) - angleOf(clusters[0])) > 1e-6);
}

/** Readers expect a line from left to right, and work out its logical order again. */
function inVisualOrder(clusters: readonly PlacedCluster[], isTurning: boolean): PlacedCluster[] {
  const lines: { cluster: PlacedCluster; x: number }[][] = [];
  for (const cluster of clusters) {
    const line = lines.at(-1);
    const first = line?.[0].cluster ?? cluster;
    const { x, y } = transformPoint(invert(first.transform) ?? IDENTITY, cluster.transform[4], cluster.transform[5]);
    const goesOn = isTurning
      ? first.direction === 'rtl' && cluster.direction === 'rtl'
      : Math.abs(y) < first.font.unitsPerEm / 2;
    if (line && goesOn) line.push({ cluster, x: isTurning ? -line.length : x });
    else lines.push([{ cluster, x: 0 }]);
  }
  return lines.flatMap((line) => line.sort((a, b) => a.x - b.x).map(({ cluster }) => cluster));
}

/** The text of each code of a cluster. Readers turn right-to-left text round by characters, so there each has a code. */
function textsOf({ characters, direction }: PlacedCluster): string[] {
  if (characters.length === 1) return [characters];
  return direction === 'rtl' ? [...characters].reverse() : (characters.match(CODE_TEXT) ?? ['']);
}

/** Whether it is one code, and a glyph just as the font has it. Some readers never draw glyph 0. */
function isPlain(cluster: PlacedCluster): boolean {
  const [{ id, path }, another] = cluster.glyphs;
  return !another && id !== 0 && path === cluster.font.outline(id) && textsOf(cluster).length === 1;
}

/** The first code draws all of the cluster, so that no glyph is left without a text. The codes share its width. */
function codesOf(job: PdfJob, cluster: PlacedCluster, isHidden: boolean, isPlain: boolean): ShownCode[] {
  const { font: source, glyphs, transform } = cluster;
  const isVertical = cluster.direction === 'ttb';
  const texts = textsOf(cluster);
  const toGlyphSpace = EM / source.unitsPerEm;
  const width = Math.round(Math.max(0, cluster.advance * toGlyphSpace) / texts.length);
  const toOrigin = multiply(scaling(toGlyphSpace), invert(transform) ?? IDENTITY);
  const parts = glyphs.map(({ id, path, transform }) => ({ id, path, transform: multiply(toOrigin, transform) }));
  // The width of an outline tells a thickened glyph from a plain one.
  const shape = parts.map(({ id, path, transform: [, , , , x, y] }) => [
    id,
    path.bounds?.width,
    Math.round(x),
    Math.round(y),
  ]);
  return texts.map((text, index) => {
    const font = job.fonts.fontOf(isHidden ? null : source, isPlain && !isHidden);
    const isDrawn = index === 0 && !isHidden;
    const code = font.codeOf(`${width} ${isDrawn ? shape : ''} ${text}`, () => {
      // Some readers pass over text that has no extent, even where it is not painted.
      const blank = isHidden ? rectPath(rect(0, 0, width, EM / 2)) : Path.EMPTY;
      const outline = isDrawn ? new CompoundPath(parts) : blank;
      job.countGlyph(outline);
      return { text, width, outline, glyph: isDrawn && isPlain ? glyphs[0].id : undefined };
    });
    const matrix = compose(transform, scaling(source.unitsPerEm), translation((index * width) / EM, 0));
    return { font: job.file.name('Font', font.reference(isVertical)), code, width, matrix, isVertical, isHidden };
  });
}
