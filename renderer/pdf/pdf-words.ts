// The words of text that is drawn as pixels or as shapes.
import { pdfNumbers } from '../../formats/pdf/syntax.js';
import { isInvertible, type Matrix, multiply } from '../../geometry/matrix.js';
import { intersection, transformRect } from '../../geometry/rect.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { clipBounds } from '../../gvt/effects.js';
import { GlyphRunNode, type Glyphs } from '../../gvt/glyph-run-node.js';
import { GraphicsNode } from '../../gvt/graphics-node.js';
import { ImageNode } from '../../gvt/image-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import { isShown } from '../display-list/display-list.js';
import type { PdfJob, Sheet } from './pdf-job.js';
import { hideText } from './pdf-text.js';

export function writeWords(job: PdfJob, sheet: Sheet, glyphs: Glyphs | null, matrix: Matrix): string {
  const text = glyphs && sheet.hasWords && isInvertible(matrix) ? hideText(job, sheet, glyphs, matrix) : '';
  return text && job.counted(`q ${pdfNumbers(matrix)} cm ${text} Q\n`);
}

/** The words of all the text in a node. `matrix` leads from the node's own space. */
export function writeWordsIn(job: PdfJob, sheet: Sheet, node: GraphicsNode, matrix: Matrix): string {
  if (!sheet.hasWords) return '';
  const within = (child: GraphicsNode, parentMatrix: Matrix, shown = sheet.area): string => {
    job.raster.countNodes(1);
    if (!isShown(child)) return '';
    const { clip } = child.effects;
    const own = multiply(parentMatrix, child.transform);
    const area = clip ? intersection(shown, transformRect(own, clipBounds(clip))) : shown;
    return area ? writeWordsIn(job, { ...sheet, area }, child, own) : '';
  };
  if (node instanceof GlyphRunNode)
    return isFilled(node) || isStroked(node) ? writeWords(job, sheet, node.run, matrix) : '';
  if (node instanceof ShapeNode)
    return node.markers.map(({ content, transform }) => within(content, multiply(matrix, transform))).join('');
  if (node instanceof CompositeGraphicsNode)
    return job.raster.settings.list
      .childrenOf(node)
      .map((child) => within(child, matrix))
      .join('');
  if (!(node instanceof ImageNode)) return '';
  const { source, sourceTransform, viewport } = node.content;
  const area = intersection(sheet.area, transformRect(matrix, viewport));
  return area && source instanceof GraphicsNode ? within(source, multiply(matrix, sourceTransform), area) : '';
}

export const isFilled = ({ style }: ShapeNode): boolean => style.fill !== null && style.fillOpacity > 0;
const isStroked = ({ style }: ShapeNode): boolean => style.stroke !== null && style.strokeOpacity > 0;
