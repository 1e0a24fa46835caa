import { BridgeContext, type DynamicState } from '../../bridge/bridge-context.js';
import { Job } from '../job.js';
import { type Options, requireOneOf, type Source } from '../options.js';
import { isDocument, observerOf, openLiveDocument } from './live-document.js';
import { Stage } from './stage.js';
import { SvgView } from './svg-view.js';

export interface OpenOptions extends Options {
  /** `static` only draws; `interactive` adds hit testing; `dynamic`, the default, also follows every edit. */
  mode?: 'static' | 'interactive' | 'dynamic' | 'auto';
}

/**
 * Opens a document as a live view, with its first frame painted.
 *
 * @example
 * const view = await open(svg);
 * view.document.querySelector('circle').setAttribute('cx', '40');
 * const { dirty } = await view.update();
 */
export async function open(source: Source | Document, options: OpenOptions = {}): Promise<SvgView> {
  const job = new Job(isDocument(source) && source.URL?.startsWith('file:') ? new URL(source.URL) : source, options);
  requireOneOf('mode', options.mode, 'static', 'interactive', 'dynamic', 'auto');
  const live = await openLiveDocument(source, job);
  const context = job.createContext(live.mirror.document, live.mirror);
  try {
    context.setDynamicState(stateFor(options.mode ?? 'dynamic', context));
    if (context.isDynamic()) live.mirror.watch(observerOf(live.document));
    const stage = await Stage.build(job, context);
    await stage.paint();
    return new SvgView(stage, live);
  } catch (error) {
    context.dispose();
    live.close();
    throw error;
  }
}

function stateFor(mode: NonNullable<OpenOptions['mode']>, context: BridgeContext): DynamicState {
  if (mode === 'dynamic' || (mode === 'auto' && context.isDynamicDocument())) return BridgeContext.DYNAMIC;
  if (mode === 'interactive' || (mode === 'auto' && context.isInteractiveDocument())) return BridgeContext.INTERACTIVE;
  return BridgeContext.STATIC;
}
