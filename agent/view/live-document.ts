import { Console } from 'node:console';
import { TulisError } from '../../core/errors.js';
import { DomMirror } from '../../dom/dom-mirror.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import type { Job } from '../job.js';
import type { Source } from '../options.js';

/** A W3C document and the engine's mirror of it. */
export interface LiveDocument {
  readonly document: Document;
  readonly mirror: DomMirror;
  /** Closes the window, if it was made for this document. */
  close(): void;
}

export function isDocument(source: unknown): source is Document {
  return typeof source === 'object' && source !== null && 'nodeType' in source && source.nodeType === 9;
}

export async function openLiveDocument(source: Source | Document, job: Job): Promise<LiveDocument> {
  if (isDocument(source)) {
    if (!source.documentElement) throw new TulisError('not-svg', 'This is not an SVG document: it is empty');
    return { document: source, mirror: DomMirror.of(source, job.url), close() {} };
  }
  const parsed = await job.parse(source);
  const { JSDOM, VirtualConsole } = await import('jsdom');
  const runScripts = job.options.scripts === 'trusted' ? 'outside-only' : undefined;
  // Standard output may be carrying a picture.
  const virtualConsole = runScripts && new VirtualConsole().forwardTo(new Console(process.stderr));
  const { window } = new JSDOM(`<svg xmlns="${SVG_NAMESPACE}"/>`, {
    contentType: 'image/svg+xml',
    url: job.url?.href,
    runScripts,
    virtualConsole,
  });
  return { document: window.document, mirror: DomMirror.into(window.document, parsed), close: () => window.close() };
}

/** The window that a document belongs to, even one from `DOMParser`, which has no `defaultView`. */
export function realmOf(document: Document): Window & typeof globalThis {
  // jsdom keeps the realm on the implementation behind each wrapper, and offers no other way to it.
  const implementation = Object.getOwnPropertySymbols(document).find((symbol) => symbol.description === 'impl');
  return document.defaultView ?? (implementation && Reflect.get(document, implementation)._globalObject) ?? globalThis;
}

export function observerOf(document: Document): typeof globalThis.MutationObserver {
  const { MutationObserver } = realmOf(document);
  if (MutationObserver) return MutationObserver;
  throw new TulisError(
    'bad-option',
    'This DOM has no MutationObserver; open the document in the static or interactive mode',
  );
}
