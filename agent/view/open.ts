import { letMemoryGo } from '../event-loop.js';
import { Job } from '../job.js';
import { requireOneOf, type Source } from '../options.js';
import type { PageSource } from '../page-options.js';
import { secondsOf } from '../start-time.js';
import { type Mode, openLiveStage } from './live-stage.js';
import type { StageOptions } from './stage.js';
import { SvgView } from './svg-view.js';

export interface OpenOptions extends StageOptions {
  /** `static` only draws; `interactive` adds input; `dynamic`, the default, also follows every edit and the clock. */
  mode?: Mode;
}

/**
 * Opens a document as a live view, paused, with its first frame painted.
 *
 * @example
 * const view = await open(svg);
 * view.document.querySelector('circle').setAttribute('cx', '40');
 * const { dirty } = await view.update();
 */
export async function open(source: Source | PageSource, options: OpenOptions = {}): Promise<SvgView> {
  const job = new Job(source, options);
  requireOneOf('mode', options.mode, 'static', 'interactive', 'dynamic', 'auto');
  requireOneOf('overflow', options.overflow, 'hidden', 'visible');
  await letMemoryGo();
  const live = await openLiveStage(source, job, options.mode ?? 'dynamic');
  const view = new SvgView(live);
  try {
    await live.scripts?.load();
    await live.scripts?.advanceTo(secondsOf(live.stage.context, options.time));
    await live.stage.paint();
    return view;
  } catch (error) {
    view.dispose();
    throw error;
  }
}
