import type { Container } from 'inversify';
import { BridgeContext } from '../bridge/bridge-context.js';
import type { Budget } from '../core/budget.js';
import { type Diagnostic, DiagnosticLog } from '../core/diagnostics.js';
import type { DomMirror } from '../dom/dom-mirror.js';
import type { SourceDocument } from '../dom/source-document.js';
import type { RendererOptions } from '../renderer/static-renderer.js';
import { createContainer, Services } from './container.js';
import { documentUrlOf, readSource } from './node/read-source.js';
import { checkOptions, type Options, type Source } from './options.js';

/** The checked options and the services of one call of the public API. */
export class Job {
  readonly options: Options;
  readonly url: URL | null;
  readonly log: DiagnosticLog;
  readonly services: Container;
  readonly budget: Budget;
  onWarning: ((warning: Diagnostic) => void) | undefined;

  constructor(source: unknown, options: Options) {
    checkOptions(options);
    this.options = options;
    this.url = documentUrlOf(source, options);
    this.log = new DiagnosticLog((warning) => this.onWarning?.(warning));
    this.services = createContainer(options, this.url, this.log);
    this.budget = this.services.get(Services.budget);
    this.budget.checkpoint();
  }

  get rendererOptions(): RendererOptions {
    return { backend: this.services.get(Services.graphicsBackend), budget: this.budget };
  }

  async parse(source: Source): Promise<SourceDocument> {
    return this.services.get(Services.documentLoader).parseDocument(await readSource(source, this.budget), this.url);
  }

  createContext(document: SourceDocument, mirror?: DomMirror): BridgeContext {
    const { services, options } = this;
    const context = new BridgeContext(
      document,
      services.get(Services.userAgent),
      services.get(Services.documentLoader),
      {
        extensions: options.extensions,
        mirror,
      },
    );
    // Scripts have to live through the time before, so whoever runs them moves the clock.
    if (options.time && options.scripts !== 'trusted') context.getAnimationEngine().setCurrentTime(options.time);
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
