import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { Job } from '../job.js';
import type { Source } from '../options.js';
import type { PageSource } from '../page-options.js';
import { secondsOf } from '../start-time.js';
import { openLiveStage } from '../view/live-stage.js';
import type { Stage } from '../view/stage.js';

/** For an export: a stage at the job's time, whose scripts have lived through all the time before. */
export async function openScriptedStage(
  source: Source | PageSource,
  job: Job,
): Promise<{ stage: Stage; advanceTo(seconds: number): Promise<void> }> {
  const { stage, scripts } = await openLiveStage(source, job, 'dynamic');
  const advanceTo = async (seconds: number): Promise<void> => scripts?.advanceTo(seconds);
  try {
    await scripts?.load();
    await advanceTo(secondsOf(stage.context, job.options.time));
    return { stage, advanceTo };
  } catch (error) {
    stage.dispose();
    throw error;
  }
}

/** For a still picture: a context whose document is as its scripts leave it at the job's time. */
export async function runScripts(source: Source | PageSource, job: Job): Promise<BridgeContext> {
  const { stage } = await openScriptedStage(source, job);
  stage.context.onDispose(() => stage.renderer.dispose());
  try {
    stage.flush();
    stage.renderer.setTree(null);
    return stage.context;
  } catch (error) {
    stage.dispose();
    throw error;
  }
}
