import { BridgeContext, type DynamicState } from '../../bridge/bridge-context.js';
import type { Job } from '../job.js';
import type { Source } from '../options.js';
import { isPageSource, type PageSource } from '../page-options.js';
import type { ScriptRunner } from '../scripts/script-runner.js';
import { openLiveDocument } from './live-document.js';
import { Stage } from './stage.js';

export type Mode = 'static' | 'interactive' | 'dynamic' | 'auto';

/** A stage whose document is a W3C one, with the SVG DOM. Disposing the stage closes a window that was made for it. */
export interface LiveStage {
  readonly stage: Stage;
  readonly document: Document;
  /** Whether the document's window was made for this stage. */
  readonly ownsWindow: boolean;
  /** There only when scripts are trusted. None has run yet. */
  readonly scripts: ScriptRunner | undefined;
}

export async function openLiveStage(source: Source | PageSource, job: Job, mode: Mode): Promise<LiveStage> {
  const { document, mirror, watch, close } = await openLiveDocument(source, job);
  const { attachSvgDom, prepareView } = await import('../svg-dom.js');
  const { scripts: trust, time } = job.options;
  const context = job.createContext(mirror.document, mirror);
  context.onDispose(close);
  try {
    context.setDynamicState(stateFor(mode, context));
    prepareView(context);
    if (context.isInteractive()) context.followChanges();
    if (context.isDynamic()) watch();
    const runsScripts = trust === 'trusted' && context.isDynamic();
    const scripts = runsScripts
      ? new (await import('../scripts/script-runner.js')).ScriptRunner(context, document)
      : undefined;
    // The job leaves the clock to the scripts, and here there are none after all.
    if (trust === 'trusted' && !scripts && time && time !== 'end') context.getAnimationEngine().setCurrentTime(time);
    const stage = await Stage.build(job, context);
    attachSvgDom(document, stage);
    return { stage, document, scripts, ownsWindow: !isPageSource(source) };
  } catch (error) {
    context.dispose();
    throw error;
  }
}

function stateFor(mode: Mode, context: BridgeContext): DynamicState {
  if (mode === 'dynamic' || (mode === 'auto' && context.isDynamicDocument())) return BridgeContext.DYNAMIC;
  if (mode === 'interactive' || (mode === 'auto' && context.isInteractiveDocument())) return BridgeContext.INTERACTIVE;
  return BridgeContext.STATIC;
}
