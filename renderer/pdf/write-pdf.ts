import type { Budget } from '../../core/budget.js';
import type { Color } from '../../core/color.js';
import { pdfAscii, pdfBox, pdfNumbers, pdfText } from '../../formats/pdf/syntax.js';
import { IDENTITY, type Matrix, multiply } from '../../geometry/matrix.js';
import { intersection, type Rect, rect, type Size, transformRect } from '../../geometry/rect.js';
import { rectPath } from '../../geometry/shapes.js';
import { CompositeGraphicsNode } from '../../gvt/composite-graphics-node.js';
import { clipBounds } from '../../gvt/effects.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { colorPaint } from '../../gvt/paint.js';
import type { RootGraphicsNode } from '../../gvt/root-graphics-node.js';
import { ShapeNode } from '../../gvt/shape-node.js';
import type { GraphicsBackend } from '../../raster/surface.js';
import { ScenePainter } from '../scene-painter.js';
import { AS_COLOR } from './pdf-gradients.js';
import { PdfJob } from './pdf-job.js';
import { writeNode } from './pdf-operations.js';
import { clipOperators } from './pdf-paths.js';

/** Readers refuse a longer page, so a larger one is measured in larger units. */
const LONGEST_SIDE = 14_400;

/** Lengths are in points, from the top left corner. */
export interface PdfPage extends Size {
  readonly root: RootGraphicsNode;
  readonly solo: GraphicsNode | null;
  readonly transform: Matrix;
  /** The part of the page that the scene covers. */
  readonly frame: Rect;
  readonly background: Color | null;
  /** Pixels a point, for what must be rasterised. */
  readonly resolution: number;
  readonly title: string;
  /** Where a node's link leads: to a URL that is safe to open, to a node on the page, or nowhere. */
  resolveLink(node: GraphicsNode, href: string): URL | GraphicsNode | null;
}

/** Writes a scene as a PDF of one page. */
export function writePdf(page: PdfPage, backend: GraphicsBackend, budget: Budget): Uint8Array {
  const painter = new ScenePainter(backend, budget, false);
  painter.tree = page.root;
  painter.solo = page.solo;
  try {
    return painter.play((raster) => writePage(new PdfJob(raster), page));
  } finally {
    painter.dispose();
  }
}

function writePage(job: PdfJob, page: PdfPage): Uint8Array {
  const { root, solo } = page;
  const { file } = job;
  const unit = Math.ceil(Math.max(page.width, page.height) / LONGEST_SIDE);
  const toSheet: Matrix = [1 / unit, 0, 0, -1 / unit, 0, page.height / unit];
  const media = rect(0, 0, page.width / unit, page.height / unit);
  const frame = transformRect(toSheet, page.frame);
  const matrix = multiply(toSheet, page.transform);
  const sheet = { area: media, resolution: page.resolution * unit, tone: AS_COLOR };
  const fill = (color: Color | null): string =>
    color ? writeNode(job, sheet, new ShapeNode(rectPath(media), { fill: colorPaint(color) }), IDENTITY) : '';
  const { content, resources } = file.withResources(() => {
    const backdrop = fill(page.background) + fill(solo ? null : root.background);
    return backdrop + clipOperators(rectPath(frame), 'nonzero', IDENTITY) + writeNode(job, sheet, root, matrix);
  });
  const [self, pages] = [file.reserve(), file.reserve()];
  const links = linksIn(job, page, root, matrix, frame).map(({ area, target }) => {
    const spot =
      target instanceof URL ? null : transformRect(multiply(matrix, target.globalTransform), target.strokeBounds);
    const action =
      target instanceof URL
        ? `/A<</S/URI/URI${pdfAscii(target.href)}>>`
        : `/Dest[${self}${spot ? `/XYZ ${pdfNumbers([spot.x, spot.y + spot.height])} null` : '/Fit'}]`;
    return file.add(`<</Type/Annot/Subtype/Link/Border[0 0 0]/Rect${pdfBox(area)}${action}>>`);
  });
  file.set(
    self,
    `<</Type/Page/Parent ${pages}/MediaBox${pdfBox(media)}${unit > 1 ? `/UserUnit ${unit}` : ''}${resources}`,
    `/Group<</S/Transparency/I true/CS/DeviceRGB>>/Contents ${file.addStream('', content)}`,
    `/Annots[${[...new Set(links)].join(' ')}]>>`,
  );
  file.set(pages, `<</Type/Pages/Kids[${self}]/Count 1>>`);
  const info = file.add(`<</Producer(Tulis)${page.title ? `/Title${pdfText(page.title)}` : ''}>>`);
  return file.toBytes(file.add(`<</Type/Catalog/Pages ${pages}>>`), info);
}

interface Link {
  readonly area: Rect;
  readonly target: URL | GraphicsNode;
}

/** The links of a tree, outer ones first, each over what its clips leave of its bounding box. */
function linksIn(job: PdfJob, page: PdfPage, node: GraphicsNode, parentMatrix: Matrix, shown: Rect): Link[] {
  if (!node.visible || (node.link === null && !(node instanceof CompositeGraphicsNode))) return [];
  const matrix = multiply(parentMatrix, node.transform);
  const { clip } = node.effects;
  const visible = clip ? intersection(shown, transformRect(matrix, clipBounds(clip))) : shown;
  if (!visible) return [];
  const children = node instanceof CompositeGraphicsNode ? job.raster.settings.list.childrenOf(node) : [];
  const inner = children.flatMap((child) => linksIn(job, page, child, matrix, visible));
  if (node.link === null) return inner;
  const area = intersection(visible, transformRect(matrix, node.strokeBounds));
  const target = area && page.resolveLink(node, node.link);
  return area && target ? [{ area, target }, ...inner] : inner;
}
