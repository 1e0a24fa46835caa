import { TulisError } from '../../core/errors.js';
import { DomMirror } from '../../dom/dom-mirror.js';
import { installEditShortcuts } from '../../svg-dom/jsdom/edit-shortcuts.js';
import { globalOf } from '../../svg-dom/jsdom/internals.js';
import type { Job } from '../job.js';
import type { Source } from '../options.js';

/** A W3C document and the engine's mirror of it. */
export interface LiveDocument {
  readonly document: Document;
  readonly mirror: DomMirror;
  /** Has the mirror follow the document's edits. */
  watch(): void;
  /** Closes the window, if it was made for this document. */
  close(): void;
}

export function isDocument(source: unknown): source is Document {
  return typeof source === 'object' && source !== null && 'nodeType' in source && source.nodeType === 9;
}

export async function openLiveDocument(source: Source | Document, job: Job): Promise<LiveDocument> {
  if (isDocument(source)) {
    if (!source.documentElement) throw new TulisError('not-svg', 'This is not an SVG document: it is empty');
    const mirror = DomMirror.of(source, job.url);
    return { document: source, mirror, watch: () => mirror.watch(observerOf(source)), close() {} };
  }
  const parsed = await job.parse(source);
  const { createSvgWindow } = await import('../../svg-dom/jsdom/create-window.js');
  const window = createSvgWindow(job.url, job.options.scripts === 'trusted');
  const { document } = window;
  const mirror = DomMirror.into(document, parsed);
  const watch = (): void => {
    mirror.watch(window.MutationObserver);
    installEditShortcuts(document, mirror);
  };
  return { document, mirror, watch, close: () => window.close() };
}

function observerOf(document: Document): typeof globalThis.MutationObserver {
  const { MutationObserver } = globalOf(document);
  if (MutationObserver) return MutationObserver;
  throw new TulisError(
    'bad-option',
    'This DOM has no MutationObserver; open the document in the static or interactive mode',
  );
}
