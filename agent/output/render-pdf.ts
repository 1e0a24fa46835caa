import type { BridgeContext } from '../../bridge/bridge-context.js';
import { fitViewBox } from '../../bridge/elements/view-box.js';
import { type Diagnostic, quote } from '../../core/diagnostics.js';
import { rect, transformRect } from '../../geometry/rect.js';
import type { GraphicsNode } from '../../gvt/graphics-node.js';
import { Services } from '../container.js';
import { Job } from '../job.js';
import { backgroundOf, type Options, type Source } from '../options.js';
import { buildStill } from './scene.js';

const POINTS_A_PIXEL = 72 / 96;
const DEFAULT_DPI = 300;
/** Unless `dpi` is given, a large page is rasterised with no more pixels than this, or than it has at 96 dpi. */
const PAGE_PIXELS = 9_000_000;
/** Any other scheme could start a program or read a file on the reader's machine. */
const SAFE_SCHEMES = ['http:', 'https:', 'mailto:', 'tel:'];

export interface Pdf {
  bytes: Uint8Array;
  /** The size of the page in points, of which an inch has 72. */
  width: number;
  height: number;
  warnings: Diagnostic[];
}

/**
 * Draws a document as a PDF of one page, at its physical size. `dpi` is the resolution of what must be rasterised.
 *
 * @example await writeFile('chart.pdf', (await renderPdf(svg)).bytes);
 */
export async function renderPdf(source: Source, options: Options = {}): Promise<Pdf> {
  const job = new Job(source, options);
  const { writePdf } = await import('../../renderer/pdf/write-pdf.js');
  const { context, root, layout } = await buildStill(job, source, { ...options, dpi: undefined }, bindIfLinked);
  try {
    // A picture is rounded to whole pixels, but a page must not be.
    const { own, exactSize } = layout;
    const [width, height] = [exactSize.width * POINTS_A_PIXEL, exactSize.height * POINTS_A_PIXEL];
    const transform = fitViewBox(own, rect(0, 0, width, height));
    const dpi =
      options.dpi ??
      Math.min(DEFAULT_DPI, 96 * Math.max(1, Math.sqrt(PAGE_PIXELS / (exactSize.width * exactSize.height))));
    const page = {
      root,
      solo: layout.solo,
      width,
      height,
      transform,
      frame: transformRect(transform, own),
      background: backgroundOf(options),
      resolution: dpi / 72,
      title: context.document.root.children.find((child) => child.is('title'))?.textContent.trim() ?? '',
      resolveLink: (node: GraphicsNode, href: string) => resolveLink(context, node, href.trim()),
    };
    const bytes = job.budget.step(() => writePdf(page, job.services.get(Services.graphicsBackend), job.budget));
    return { bytes, width, height, warnings: job.log.entries };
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
