import type { Budget } from '../../core/budget.js';
import type { Warn } from '../../core/diagnostics.js';
import { isFatal } from '../../core/errors.js';
import type { SourceDocument } from '../../dom/source-document.js';
import { parseXml } from '../../dom/xml/parse-xml.js';
import type { ImageCodecs } from '../../formats/images/image-file.js';
import { decodeDataUrl } from './data-url.js';
import { ResourceCache } from './resource-cache.js';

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
  /** For a kind that may be dropped and read again: about how many bytes one takes once it is drawn. */
  pixelBytes?(value: T): number;
  /** `url` is `null` for a `data:` URL. */
  decode(bytes: Uint8Array, url: URL | null, loader: DocumentLoader): T | Promise<T>;
}

export interface Resource<T = unknown> {
  state: 'pending' | 'ready' | 'failed';
  value?: T;
  error?: unknown;
  code: 'blocked-resource' | 'bad-resource';
  /** @internal What it has taken of the memory limit. */
  bytes: number;
  /** @internal What its pixels take besides. */
  pixelBytes: number;
  /** @internal Whether anything still waits for it. Without this, something does. */
  isWanted?: () => boolean;
}

/** The one door to everything outside a document. It asks for each resource once. */
export class DocumentLoader {
  readonly codecs: Codecs;
  readonly budget: Budget;
  readonly warn: Warn;
  readonly #reader: ResourceReader;
  readonly #cache: ResourceCache;
  readonly #pending = new Set<Resource>();
  /** Those who wait in `settled`. */
  readonly #wakers: (() => void)[] = [];
  readonly #listeners = new Set<(resource: Resource) => void>();

  constructor(reader: ResourceReader, codecs: Codecs, budget: Budget, warn: Warn) {
    this.#reader = reader;
    this.codecs = codecs;
    this.budget = budget;
    this.warn = warn;
    this.#cache = new ResourceCache(budget);
  }

  /** Whether anything that is still wanted is on its way. */
  get hasPending(): boolean {
    for (const resource of this.#pending) if (resource.isWanted?.() ?? true) return true;
    this.#wake();
    return false;
  }

  /**
   * Starts loading, unless that was done before. With `embeddedOnly`, all but `data:` URLs are blocked. Throws where
   * the resource has broken a limit, so that only a document that still uses it fails.
   */
  request<T>(href: string, base: URL | null, kind: ResourceKind<T>, embeddedOnly = false): Resource<T> {
    const isEmbedded = /^data:/i.test(href);
    if (embeddedOnly && !isEmbedded) return blocked('an SVG image may load nothing but data: URLs');
    const url = isEmbedded ? null : resolve(href, base);
    if (url === undefined) {
      return blocked(base ? 'it is not a valid URL' : 'the document has no base URL to resolve it against');
    }
    const address = url?.href ?? href;
    let resource = this.#cache.get(kind.name, address) as Resource<T> | undefined;
    if (!resource) {
      resource = this.#start(kind, url, url ? this.#read(url) : () => decodeDataUrl(href));
      this.#cache.set(kind.name, address, resource, url ? 'pixelBytes' in kind : resource.state !== 'pending');
    }
    if (resource.state === 'failed' && isFatal(resource.error)) {
      // It may have been the deadline, so the next attempt starts afresh.
      this.#cache.delete(kind.name, address);
      throw resource.error;
    }
    return resource;
  }

  /** @internal Whether `request` has been called for a resource. */
  wasRequested(href: string, base: URL | null, kindName: string): boolean {
    return this.#cache.has(kindName, /^data:/i.test(href) ? href : (resolve(href, base)?.href ?? ''));
  }

  /** Waits until nothing is on its way. Rejects when the job is aborted or runs out of time. */
  async settled(): Promise<void> {
    while (this.hasPending) await this.budget.race(new Promise<void>((wake) => this.#wakers.push(wake)));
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

  async #read(url: URL): Promise<Uint8Array> {
    return this.#reader.read(url);
  }

  #start<T>(kind: ResourceKind<T>, url: URL | null, source: Promise<Uint8Array> | (() => Uint8Array)): Resource<T> {
    const { budget } = this;
    const resource: Resource<T> = { state: 'pending', code: 'bad-resource', bytes: 0, pixelBytes: 0 };
    const decode = (bytes: Uint8Array): T | Promise<T> => {
      const before = budget.memory;
      try {
        budget.hold(bytes.length);
        return kind.decode(bytes, url, this);
      } finally {
        resource.bytes = budget.memory - before;
      }
    };
    const succeed = (value: T): void => {
      Object.assign(resource, { state: 'ready', value, pixelBytes: kind.pixelBytes?.(value) ?? 0 });
    };
    const fail = (error: unknown): void => {
      const code = error instanceof BlockedResource ? 'blocked-resource' : 'bad-resource';
      Object.assign(resource, { state: 'failed', error, code });
    };
    try {
      const result = source instanceof Promise ? source.then(decode) : decode(source());
      if (result instanceof Promise) {
        this.#pending.add(resource);
        void result.then(succeed, fail).then(() => this.#settle(resource));
      } else succeed(result);
    } catch (error) {
      fail(error);
    }
    return resource;
  }

  #settle(resource: Resource): void {
    this.#pending.delete(resource);
    this.#wake();
    for (const listener of this.#listeners) listener(resource);
  }

  #wake(): void {
    if (this.#wakers.length > 0) for (const wake of this.#wakers.splice(0)) wake();
  }
}

/** Without its fragment. */
function resolve(href: string, base: URL | null): URL | undefined {
  return URL.canParse(href, base ?? undefined)
    ? Object.assign(new URL(href, base ?? undefined), { hash: '' })
    : undefined;
}

function blocked<T>(reason: string): Resource<T> {
  return { state: 'failed', code: 'blocked-resource', error: new BlockedResource(reason), bytes: 0, pixelBytes: 0 };
}
