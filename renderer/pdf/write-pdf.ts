import type { Budget } from '../../core/budget.js';
import type { Color } from '../../core/color.js';
import { quote, type Warn } from '../../core/diagnostics.js';
import { informationOf, type PdfMetadata } from '../../formats/pdf/metadata.js';
import { PdfFile } from '../../formats/pdf/pdf-file.js';
import { PdfFonts } from '../../formats/pdf/pdf-fonts.js';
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
  /** The part of the page that is the document's viewport. */
  readonly box: Rect;
  readonly hasWords: boolean;
  readonly warn: Warn;
  /** Where a node's link leads: to a URL that is safe to open, to a node on the page, or nowhere. */
  resolveLink(node: GraphicsNode, href: string): URL | GraphicsNode | null;
}

/** Writes scenes as the pages of one PDF, which share their fonts and images. */
export class PdfWriter {
  readonly #file = new PdfFile();
  readonly #fonts = new PdfFonts(this.#file);
  readonly #tree = this.#file.reserve();
  readonly #pages: string[] = [];

  addPage(page: PdfPage, backend: GraphicsBackend, budget: Budget): void {
    const painter = new ScenePainter(backend, budget, false);
    painter.tree = page.root;
    painter.solo = page.solo;
    try {
      this.#pages.push(
        painter.play((raster) => writePage(new PdfJob(this.#file, this.#fonts, raster), page, this.#tree)),
      );
    } finally {
      painter.dispose();
    }
  }

  finish(metadata: PdfMetadata, budget: Budget): Uint8Array {
    const file = this.#file;
    budget.allowFor(this.#pages.length);
    budget.step(() => this.#fonts.finish(budget));
    file.set(this.#tree, `<</Type/Pages/Kids[${this.#pages.join(' ')}]/Count ${this.#pages.length}>>`);
    const language = metadata.language ? `/Lang${pdfText(metadata.language)}` : '';
    return file.toBytes(
      file.add(`<</Type/Catalog/Pages ${this.#tree}${language}>>`),
      file.add(informationOf(metadata)),
    );
  }
}

function writePage(job: PdfJob, page: PdfPage, parent: string): string {
  const { root, solo } = page;
  const { file } = job;
  const unit = Math.ceil(Math.max(page.width, page.height) / LONGEST_SIDE);
  const toSheet: Matrix = [1 / unit, 0, 0, -1 / unit, 0, page.height / unit];
  const media = rect(0, 0, page.width / unit, page.height / unit);
  const frame = transformRect(toSheet, page.frame);
  const matrix = multiply(toSheet, page.transform);
  const sheet = { area: media, resolution: page.resolution * unit, tone: AS_COLOR, hasWords: page.hasWords };
  const fill = (area: Rect, color: Color | null): string =>
    color ? writeNode(job, sheet, new ShapeNode(rectPath(area), { fill: colorPaint(color) }), IDENTITY) : '';
  const { content, resources } = file.withResources(() => {
    const backdrop =
      fill(media, page.background) + fill(transformRect(toSheet, page.box), solo ? null : root.background);
    return (
      backdrop +
      clipOperators(rectPath(frame), 'nonzero', IDENTITY) +
      writeNode(job, { ...sheet, area: frame }, root, matrix)
    );
  });
  for (const { name } of job.barredFonts)
    page.warn('font-not-embedded', `The font ${quote(name)} does not allow embedding, so it is drawn as outlines`);
  const self = file.reserve();
  const links = linksIn(job, page, root, matrix, frame).map(({ area, target }) => {
    const spot =
      target instanceof URL ? null : transformRect(multiply(matrix, target.globalTransform), target.strokeBounds);
    const action =
      target instanceof URL
        ? `/A<</S/URI/URI${pdfAscii(target.href)}>>`
        : `/Dest[${self}${spot ? `/XYZ ${pdfNumbers([spot.x, spot.y + spot.height])} null` : '/Fit'}]`;
    return file.add(`<</Type/Annot/Subtype/Link/Border[0 0 0]/Rect${pdfBox(area)}${action}>>`);
  });
  return file.set(
    self,
    `<</Type/Page/Parent ${parent}/MediaBox${pdfBox(media)}${unit > 1 ? `/UserUnit ${unit}` : ''}${resources}`,
    `/Group<</S/Transparency/I true/CS/DeviceRGB>>/Contents ${file.addStream('', content)}`,
    `/Annots[${[...new Set(links)].join(' ')}]>>`,
  );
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
