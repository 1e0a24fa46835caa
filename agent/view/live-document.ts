import { TulisError } from '../../core/errors.js';
import { DomMirror } from '../../dom/dom-mirror.js';
import { installEditShortcuts } from '../../svg-dom/jsdom/edit-shortcuts.js';
import { globalOf } from '../../svg-dom/jsdom/internals.js';
import type { Job } from '../job.js';
import type { Source } from '../options.js';
import { isPageSource, type PageSource } from '../page-options.js';
import { chargeForDom } from './dom-cost.js';

/** A W3C document and the engine's mirror of it. */
export interface LiveDocument {
  readonly document: Document;
  readonly mirror: DomMirror;
  /** Has the mirror follow the document's edits. */
  watch(): void;
  /** Closes the window, if it was made for this document. */
  close(): void;
}

export async function openLiveDocument(source: Source | PageSource, job: Job): Promise<LiveDocument> {
  if (isPageSource(source)) {
    const mirror = (await import('../page-source.js')).mirrorOf(source, job.url);
    const document = mirror.document.host as Document;
    return { document, mirror, watch: () => mirror.watch(observerOf(document)), close() {} };
  }
  const parsed = await job.parse(source);
  const { createSvgWindow } = await import('../../svg-dom/jsdom/create-window.js');
  const window = createSvgWindow(job.url, job.options.scripts === 'trusted');
  const { document } = window;
  const { budget } = job;
  budget.allowForDom();
  const mirror = budget.step(() => DomMirror.into(document, parsed, (node) => chargeForDom(node, budget)));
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
