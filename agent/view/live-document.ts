import { TulisError } from '../../core/errors.js';
import { DomMirror } from '../../dom/dom-mirror.js';
import { globalOf } from '../../svg-dom/jsdom/internals.js';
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
  const { createSvgWindow } = await import('../../svg-dom/jsdom/create-window.js');
  const window = createSvgWindow(job.url, job.options.scripts === 'trusted');
  return { document: window.document, mirror: DomMirror.into(window.document, parsed), close: () => window.close() };
}

export function observerOf(document: Document): typeof globalThis.MutationObserver {
  const { MutationObserver } = globalOf(document);
  if (MutationObserver) return MutationObserver;
  throw new TulisError(
    'bad-option',
    'This DOM has no MutationObserver; open the document in the static or interactive mode',
  );
}
