import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { RootGraphicsNode } from '../../gvt/root-graphics-node.js';
import { letMemoryGo } from '../event-loop.js';
import type { Job } from '../job.js';
import { buildScene, type PictureLayout } from '../layout.js';
import type { Options, Source } from '../options.js';

export interface StillScene {
  /** The caller's to dispose. */
  readonly context: BridgeContext;
  readonly root: RootGraphicsNode;
  readonly layout: PictureLayout;
}

/** Builds a document as it is at `options.time`. `prepare` runs just before that. */
export async function buildStill(
  job: Job,
  source: Source,
  options: Options,
  prepare?: (context: BridgeContext) => void,
): Promise<StillScene> {
  await letMemoryGo();
  const context =
    options.scripts === 'trusted'
      ? await (await import('../scripts/scripted-stage.js')).runScripts(source, job)
      : job.createContext(await job.parse(source));
  try {
    prepare?.(context);
    return { context, ...(await buildScene(context, options)) };
  } catch (error) {
    context.dispose();
    throw error;
  }
}
