import type { Budget } from '../../core/budget.js';
import { getOrCreate, RecentCache } from '../../core/collections.js';
import type { Warn } from '../../core/diagnostics.js';
import { isFatal } from '../../core/errors.js';
import type { SourceDocument } from '../../dom/source-document.js';
import { parseXml } from '../../dom/xml/parse-xml.js';
import type { ImageCodecs } from '../../formats/images/image-file.js';
import { decodeDataUrl } from './data-url.js';

/** The host's way to the outside. It alone decides what may be read, and rejects with `BlockedResource` otherwise. */
export interface ResourceReader {
  read(url: URL): Promise<Uint8Array>;
}

/** The decoders that the host supplies. */
export interface Codecs extends ImageCodecs {
  /** Throws when the result would be longer than `mostBytes`. */
  gunzip(bytes: Uint8Array, mostBytes: number): Uint8Array;
}

export class BlockedResource extends Error {}

/** How bytes become one type of resource. */
export interface ResourceKind<T> {
  /** What messages call it. */
  readonly name: string;
  /** `url` is `null` for a `data:` URL. */
  decode(bytes: Uint8Array, url: URL | null, loader: DocumentLoader): T | Promise<T>;
}

export interface Resource<T = unknown> {
  state: 'pending' | 'ready' | 'failed';
  value?: T;
  error?: unknown;
  code: 'blocked-resource' | 'bad-resource';
}

/** The one door to everything outside a document. It asks for each resource once. */
export class DocumentLoader {
  readonly codecs: Codecs;
  readonly budget: Budget;
  readonly warn: Warn;
  readonly #reader: ResourceReader;
  readonly #external = new Map<string, Resource>();
  /** A live document can go through any number of these, so only recent ones are kept. */
  readonly #embedded = new RecentCache<string, Map<string, Resource>>(64);
  readonly #pending = new Map<Resource, Promise<void>>();
  readonly #slowEmbedded = new Map<string, Map<string, Resource>>();
  readonly #listeners = new Set<(resource: Resource) => void>();

  constructor(reader: ResourceReader, codecs: Codecs, budget: Budget, warn: Warn) {
    this.#reader = reader;
    this.codecs = codecs;
    this.budget = budget;
    this.warn = warn;
  }

  get hasPending(): boolean {
    return this.#pending.size > 0;
  }

  /** Starts loading, unless that was done before. With `embeddedOnly`, all but `data:` URLs are blocked. */
  request<T>(href: string, base: URL | null, kind: ResourceKind<T>, embeddedOnly = false): Resource<T> {
    if (/^data:/i.test(href)) {
      const kinds = this.#slowEmbedded.get(href) ?? getOrCreate(this.#embedded, href, () => new Map());
      const resource = getOrCreate(kinds, kind.name, () =>
        this.#start(() => kind.decode(decodeDataUrl(href), null, this)),
      );
      // Were it dropped before its user asks again, the two would go on for ever.
      if (resource.state === 'pending') this.#slowEmbedded.set(href, kinds);
      return resource as Resource<T>;
    }
    if (embeddedOnly) return blocked('an SVG image may load nothing but data: URLs');
    if (!URL.canParse(href, base ?? undefined)) {
      return blocked(base ? 'it is not a valid URL' : 'the document has no base URL to resolve it against');
    }
    const url = new URL(href, base ?? undefined);
    url.hash = '';
    return getOrCreate(this.#external, `${kind.name} ${url}`, () =>
      this.#start(async () => kind.decode(await this.#reader.read(url), url, this)),
    ) as Resource<T>;
  }

  /** @internal Whether `request` has been called for a resource. */
  wasRequested(href: string, base: URL | null, kindName: string): boolean {
    if (/^data:/i.test(href)) return this.#embedded.get(href)?.has(kindName) ?? false;
    if (!URL.canParse(href, base ?? undefined)) return false;
    return this.#external.has(`${kindName} ${Object.assign(new URL(href, base ?? undefined), { hash: '' })}`);
  }

  /** Waits until nothing is on its way. Rejects when the job is aborted or runs out of time. */
  async settled(): Promise<void> {
    while (this.hasPending) await this.budget.race(Promise.all([...this.#pending.values()]));
  }

  /** Calls the listener when a resource that was pending arrives or fails. Gives a function that stops that. */
  onSettled(listener: (resource: Resource) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Parses XML text, or bytes that may be compressed. */
  parseDocument(source: string | Uint8Array, url: URL | null): SourceDocument {
    const { budget, warn } = this;
    budget.check('inputBytes', source.length);
    budget.allowForInput(source.length);
    const isGzip = typeof source !== 'string' && source[0] === 0x1f && source[1] === 0x8b;
    return parseXml(isGzip ? this.codecs.gunzip(source, budget.limits.decompressedBytes) : source, {
      url,
      budget,
      warn,
    });
  }

  #start<T>(load: () => T | Promise<T>): Resource<T> {
    const resource: Resource<T> = { state: 'pending', code: 'bad-resource' };
    const succeed = (value: T): void => {
      Object.assign(resource, { state: 'ready', value });
    };
    const fail = (error: unknown): void => {
      Object.assign(
        resource,
        { state: 'failed', error },
        error instanceof BlockedResource && { code: 'blocked-resource' },
      );
      if (isFatal(error)) throw error;
    };
    try {
      const result = load();
      if (!(result instanceof Promise)) {
        succeed(result);
        return resource;
      }
      const done = result.then(succeed, fail).then(() => {
        this.#pending.delete(resource);
        for (const listener of this.#listeners) listener(resource);
      });
      // A fatal error stays pending, for `settled` to throw.
      done.catch(() => {});
      this.#pending.set(resource, done);
    } catch (error) {
      fail(error);
    }
    return resource;
  }
}

function blocked<T>(reason: string): Resource<T> {
  return { state: 'failed', code: 'blocked-resource', error: new BlockedResource(reason) };
}
