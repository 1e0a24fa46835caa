import { Container, type ServiceIdentifier } from 'inversify';
import { type Clock, systemClock } from '../anim/clock.js';
import { type Codecs, DocumentLoader, type ResourceReader } from '../bridge/resources/document-loader.js';
import type { UserAgent } from '../bridge/user-agent.js';
import { Budget } from '../core/budget.js';
import { getOrCreate } from '../core/collections.js';
import type { DiagnosticLog } from '../core/diagnostics.js';
import { platform } from '../platform/index.js';
import type { Files } from '../platform/platform.js';
import { rasterBackend } from '../raster/rasteriser.js';
import type { GraphicsBackend } from '../raster/surface.js';
import type { FontResolver } from '../text/font-resolver.js';
import { codecsWith } from './codecs.js';
import { createFontResolver } from './fonts/create-font-resolver.js';
import type { Options } from './options.js';
import { PolicyReader } from './resource-reader.js';

const token = <T>(name: string): ServiceIdentifier<T> => Symbol.for(`tulis.${name}`);

/**
 * The tokens of the services that a host can rebind.
 *
 * @example render(svg, { configure: (container) => container.rebind(Services.resourceReader).toConstantValue(reader) })
 */
export const Services = {
  budget: token<Budget>('budget'),
  clock: token<Clock>('clock'),
  fonts: token<FontResolver>('fonts'),
  files: token<Files>('files'),
  userAgent: token<UserAgent>('userAgent'),
  resourceReader: token<ResourceReader>('resourceReader'),
  codecs: token<Codecs>('codecs'),
  documentLoader: token<DocumentLoader>('documentLoader'),
  graphicsBackend: token<GraphicsBackend>('graphicsBackend'),
} as const;

/** Up to this many pixels, a size that the host asks for gets no more than the default time. */
const ORDINARY_PIXELS = 4_000_000;

function createBudget({ limits, signal, width, height, scale = 1, dpi = 96 }: Options): Budget {
  const budget = new Budget(limits, signal, platform.processorTime);
  const side = 1000 * scale * (dpi / 96);
  budget.allowFor(((width ?? height ?? side) * (height ?? width ?? side)) / ORDINARY_PIXELS);
  return budget;
}

/** Finds the services of one job. */
export interface ServiceSource {
  get<T>(service: ServiceIdentifier<T>): T;
}

type Factories = Map<ServiceIdentifier, (services: ServiceSource) => unknown>;

/** A container takes longer to set up than an icon does to draw, so only a host that rebinds something gets one. */
function sourceOf(factories: Factories, configure: Options['configure']): ServiceSource {
  if (configure) {
    const container = new Container({ defaultScope: 'Singleton' });
    for (const [service, create] of factories) container.bind(service).toDynamicValue(create);
    configure(container);
    return container;
  }
  const made = new Map<ServiceIdentifier, unknown>();
  const source: ServiceSource = {
    get: <T>(service: ServiceIdentifier<T>): T =>
      getOrCreate(made, service, () => factories.get(service)?.(source)) as T,
  };
  return source;
}

/** The composition root. Each job has services of its own, and `Job` alone asks for them. */
export function createServices(options: Options, documentUrl: URL | null, log: DiagnosticLog): ServiceSource {
  const factories: Factories = new Map();
  const provide = <T>(service: ServiceIdentifier<T>, create: (services: ServiceSource) => T): void => {
    factories.set(service, create);
  };
  provide(Services.budget, () => createBudget(options));
  provide(Services.clock, () => options.clock ?? systemClock);
  provide(Services.fonts, () => createFontResolver(options.fonts ?? {}, log.warn));
  provide(Services.codecs, () => codecsWith(options.codecs));
  provide(Services.graphicsBackend, () => rasterBackend);
  provide(Services.files, () => platform.files);
  provide(Services.resourceReader, (services) => {
    const { resources = {} } = options;
    return new PolicyReader(resources, documentUrl, services.get(Services.budget), services.get(Services.files));
  });
  provide(Services.userAgent, (services) => ({
    languages: options.languages ?? ['en'],
    colorScheme: options.colorScheme ?? 'light',
    userStyleSheet: options.stylesheet,
    fonts: services.get(Services.fonts),
    clock: services.get(Services.clock),
    budget: services.get(Services.budget),
    warn: log.warn,
  }));
  provide(Services.documentLoader, (services) => {
    const { budget, warn } = services.get(Services.userAgent);
    return new DocumentLoader(services.get(Services.resourceReader), services.get(Services.codecs), budget, warn);
  });
  return sourceOf(factories, options.configure);
}
