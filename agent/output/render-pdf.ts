import type { BridgeContext } from '../../bridge/bridge-context.js';
import { fitViewBox } from '../../bridge/elements/view-box.js';
import type { Budget } from '../../core/budget.js';
import { type Diagnostic, quote } from '../../core/diagnostics.js';
import { TulisError } from '../../core/errors.js';
import { scaling } from '../../geometry/matrix.js';
import { type Size, transformRect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { platform } from '../../platform/index.js';
import type { Bytes } from '../../platform/platform.js';
import type { PdfWriter } from '../../renderer/pdf/write-pdf.js';
import { Job } from '../job.js';
import { backgroundOf, type Options, requireOneOf, requireOption, type Source } from '../options.js';
import {
  checkMetadata,
  inPixels,
  type PageLayout,
  type PdfOptions,
  type PdfSettings,
  pageLayoutOf,
} from './pdf-options.js';
import { buildStill } from './scene.js';

const POINTS_A_PIXEL = 72 / 96;
const DEFAULT_DPI = 300;
/** Unless `dpi` is given, a large page is rasterised with no more pixels than this, or than it has at 96 dpi. */
const PAGE_PIXELS = 9_000_000;
/** Any other scheme could start a program or read a file on the reader's machine. */
const SAFE_SCHEMES = ['http:', 'https:', 'mailto:', 'tel:'];

export interface Pdf {
  bytes: Bytes;
  /** The size of the first page in points, of which an inch has 72. */
  width: number;
  height: number;
  /** The size of each page in points. */
  pages: Size[];
  warnings: Diagnostic[];
}

/**
 * Draws each document as a page of one PDF, at its physical size or fitted to the paper. `dpi` is the resolution of
 * what must be rasterised.
 *
 * @example await writeFile('report.pdf', (await renderPdf([cover, chart], { page: 'a4', margin: '15mm' })).bytes);
 */
export async function renderPdf(source: Source | readonly Source[], given: PdfOptions = {}): Promise<Pdf> {
  requireOption(typeof given === 'object' && given !== null, 'The options', 'an object', given);
  const isList = Array.isArray(source);
  const sources: readonly Source[] = isList ? [...source] : [source];
  requireOption(sources.length > 0, 'The list of documents', 'at least one long', 'empty');
  const options = inPixels(given);
  const layOutPage = pageLayoutOf(options);
  requireOneOf('text', options.text, 'embed', 'outline');
  checkMetadata(options.metadata);
  const writer = new (await import('../../renderer/pdf/write-pdf.js')).PdfWriter();
  const pages: DrawnPage[] = [];
  for (const one of sources) {
    try {
      pages.push(await drawPage(writer, one, options, layOutPage));
    } catch (error) {
      if (isList && error instanceof TulisError) error.page = pages.length + 1;
      throw error;
    }
  }
  const title = options.metadata?.title ?? pages[0].title;
  return {
    bytes: platform.handOver(writer.finish({ ...options.metadata, title }, pages[pages.length - 1].budget)),
    ...pages[0].size,
    pages: pages.map(({ size }) => size),
    warnings: pages.flatMap(({ warnings }, at) =>
      isList ? warnings.map((one) => ({ ...one, page: at + 1 })) : warnings,
    ),
  };
}

interface DrawnPage {
  readonly size: Size;
  readonly title: string;
  readonly warnings: Diagnostic[];
  readonly budget: Budget;
}

async function drawPage(
  writer: PdfWriter,
  source: Source,
  options: Options & PdfSettings,
  layOutPage: PageLayout,
): Promise<DrawnPage> {
  const job = new Job(source, options);
  const { context, root, layout } = await buildStill(job, source, { ...options, dpi: undefined }, bindIfLinked);
  try {
    // A picture is rounded to whole pixels, but a page must not be.
    const { page: paper, box: drawing } = layOutPage(layout.exactSize);
    const size = { width: paper.width * POINTS_A_PIXEL, height: paper.height * POINTS_A_PIXEL };
    const box = transformRect(scaling(POINTS_A_PIXEL), drawing);
    const transform = fitViewBox(layout.own, box);
    const dpi =
      options.dpi ?? Math.min(DEFAULT_DPI, 96 * Math.max(1, Math.sqrt(PAGE_PIXELS / (drawing.width * drawing.height))));
    const page = {
      ...size,
      root,
      solo: layout.solo,
      box,
      transform,
      frame: transformRect(transform, layout.own),
      background: backgroundOf(options),
      resolution: dpi / 72,
      hasWords: options.text !== 'outline',
      warn: job.log.warn,
      resolveLink: (node: GraphicsNode, href: string) => resolveLink(context, node, href.trim()),
    };
    writer.addPage(page, job.backend, job.budget);
    const title = context.document.root.children.find((child) => child.is('title'))?.textContent.trim() ?? '';
    return { size, title, warnings: job.log.entries, budget: job.budget };
  } finally {
    context.dispose();
  }
}

/** Links need elements tied to their nodes, to find a target on the page and to say where a bad one is. */
function bindIfLinked(context: BridgeContext): void {
  context.document.root.walk((element) => {
    if (element.is('a') && !context.isInteractive()) context.setInteractive(true);
  });
}

function resolveLink(context: BridgeContext, node: GraphicsNode, href: string): URL | GraphicsNode | null {
  const { document, references, bindings } = context;
  if (href.startsWith('#')) {
    const element = references.byId(document, href.slice(1));
    const target = element && context.getGraphicsNode(element);
    if (target) return target;
  } else if (URL.canParse(href, document.url ?? undefined)) {
    const url = new URL(href, document.url ?? undefined);
    if (SAFE_SCHEMES.includes(url.protocol)) return url;
  }
  const reason = `it leads neither to something on the page nor to a URL of ${SAFE_SCHEMES.join(' ')}`;
  context.warn('dropped-link', `The link ${quote(href)} is left out of the PDF: ${reason}`, bindings.elementOf(node));
  return null;
}
