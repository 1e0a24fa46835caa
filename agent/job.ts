import { BridgeContext } from '../bridge/bridge-context.js';
import type { Budget } from '../core/budget.js';
import { type Diagnostic, DiagnosticLog } from '../core/diagnostics.js';
import type { DomMirror } from '../dom/dom-mirror.js';
import type { SourceDocument } from '../dom/source-document.js';
import { decodeText } from '../dom/xml/decode-text.js';
import type { GraphicsBackend } from '../raster/surface.js';
import type { RendererOptions } from '../renderer/static-renderer.js';
import { createServices, type ServiceSource, Services } from './container.js';
import { checkOptions, type Options, type Source } from './options.js';
import { isPageSource, type PageSource, urlOfPage, withPageOptions } from './page-options.js';
import { documentUrlOf, readSource } from './read-source.js';

/** The checked options and the services of one call of the public API. */
export class Job {
  readonly options: Options;
  readonly url: URL | null;
  readonly log: DiagnosticLog;
  readonly #services: ServiceSource;
  readonly budget: Budget;
  onWarning: ((warning: Diagnostic) => void) | undefined;

  constructor(source: unknown, given: Options) {
    checkOptions(given);
    const options = withPageOptions(source, given);
    this.options = options;
    this.url = documentUrlOf(isPageSource(source) ? urlOfPage(source) : source, options);
    this.log = new DiagnosticLog((warning) => this.onWarning?.(warning));
    this.#services = createServices(options, this.url, this.log);
    this.budget = this.#services.get(Services.budget);
    this.budget.checkpoint();
  }

  get backend(): GraphicsBackend {
    return this.#services.get(Services.graphicsBackend);
  }

  get rendererOptions(): RendererOptions {
    return { backend: this.backend, budget: this.budget };
  }

  async parse(source: Source | PageSource): Promise<SourceDocument> {
    if (isPageSource(source)) return (await import('./page-source.js')).mirrorOf(source, this.url).document;
    const read = await readSource(source, this.budget, this.#services.get(Services.files));
    const { pathname = '' } = (source instanceof URL ? source : this.url) ?? {};
    const markup = /\.(mmd|mermaid)$/i.test(pathname) ? await this.#layOutDiagram(read) : read;
    return this.#services.get(Services.documentLoader).parseDocument(markup, this.url);
  }

  async #layOutDiagram(read: string | Uint8Array): Promise<string | Uint8Array> {
    this.budget.check('inputBytes', read.length);
    // SVG is drawn whatever its name, even if it is compressed.
    if (read[0] === 0x1f) return read;
    const text = typeof read === 'string' ? read : decodeText(read, this.log.warn);
    if (/^\s*</.test(text)) return read;
    const { languages, colorScheme, signal } = this.options;
    const { fonts } = this.#services.get(Services.userAgent);
    const config = colorScheme === 'dark' ? { theme: 'dark' } : {};
    const svg = await (await import('./mermaid.js')).mermaidToSvg(text, {
      // Labels are measured in the fonts that they are drawn in.
      configure: (container) => void container.rebind(Services.fonts).toConstantValue(fonts),
      languages,
      colorScheme,
      signal,
      config,
    });
    // Loading mermaid is no work of the document's.
    this.budget.restart();
    return svg;
  }

  createContext(document: SourceDocument, mirror?: DomMirror): BridgeContext {
    const { options } = this;
    const context = new BridgeContext(
      document,
      this.#services.get(Services.userAgent),
      this.#services.get(Services.documentLoader),
      {
        extensions: options.extensions,
        mirror,
      },
    );
    // Scripts have to live through the time before, so whoever runs them moves the clock.
    if (options.time && options.time !== 'end' && options.scripts !== 'trusted')
      context.getAnimationEngine().setCurrentTime(options.time);
    return context;
  }
}

/**
 * A context for composing the parts by hand, with the default services. It is STATIC until told otherwise.
 *
 * @example
 * const context = await createBridgeContext(svg);
 * renderer.setTree(await context.getGVTBuilder().buildWhenLoaded());
 */
export async function createBridgeContext(source: Source, options: Options = {}): Promise<BridgeContext> {
  const job = new Job(source, options);
  return job.createContext(await job.parse(source));
}
