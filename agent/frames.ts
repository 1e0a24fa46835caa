import type { Timeline } from '../anim/timing/extent.js';
import { BridgeContext } from '../bridge/bridge-context.js';
import { TulisError } from '../core/errors.js';
import type { Rect } from '../geometry/rect.js';
import { letMemoryGo } from './event-loop.js';
import { Job } from './job.js';
import { type Options, requireOption, requirePositive, type Source } from './options.js';
import { holdPage } from './output/held-page.js';
import type { PageSource } from './page-options.js';
import type { Picture } from './picture.js';
import { Stage } from './view/stage.js';

/** A document must not decide by itself on hours of work. */
const LONGEST_OWN_DURATION = 600;

export interface FramesOptions extends Options {
  /** Frames a second. The default is 30. */
  fps?: number;
  /** In seconds. The default reaches to the document's end, or to the end of its first loop. */
  duration?: number;
}

export interface Frame extends Picture {
  /** Seconds on the document's timeline. */
  time: number;
  /** The rectangles that may differ from the frame before. For the first, the whole picture. */
  dirty: Rect[];
  index: number;
  /** How many frames there are in all. */
  count: number;
}

/**
 * Draws a document at a steady rate, from `time` on. Each frame repaints only what has changed.
 *
 * @example for await (const frame of frames(svg, { fps: 25, duration: 2 })) await save(await frame.encode('png'));
 */
export async function* frames(source: Source | PageSource, options: FramesOptions = {}): AsyncGenerator<Frame, void> {
  const job = new Job(source, options);
  const { fps = 30, duration, time: asked = 0 } = options;
  requirePositive('fps', fps);
  requireOption(
    duration === undefined || (Number.isFinite(duration) && duration >= 0),
    'duration',
    'a number, 0 or more',
    duration,
  );
  const { stage, advanceTo } = await openStage(source, job);
  try {
    // Each frame is copied out, and a failure ends the run, so a second buffer would serve nobody.
    stage.renderer.setDoubleBuffered(false);
    const engine = stage.context.getAnimationEngine();
    const start = asked === 'end' ? engine.currentTime : asked;
    const count = duration === undefined ? naturalCount(engine.getTimeline(), start, fps) : framesIn(duration, fps);
    const seek = (index: number): void => engine.setCurrentTime(start + index / fps);
    // Scripts cannot be taken back in time.
    holdPage(stage.context, count, options.scripts === 'trusted' ? undefined : seek);
    for (let index = 0; index < count; index++) {
      await letMemoryGo();
      const time = start + index / fps;
      job.budget.restart();
      await advanceTo(time);
      const dirty = await stage.paint();
      yield { ...stage.snapshot(), time, dirty, index, count };
    }
  } finally {
    stage.dispose();
  }
}

/**
 * Works out when a document's animation ends, or how long its loop is.
 *
 * @example const { loops, duration } = await timelineOf(spinner);
 */
export async function timelineOf(source: Source | PageSource, options: Options = {}): Promise<Timeline> {
  const { stage } = await openStage(source, new Job(source, options));
  try {
    return stage.context.getAnimationEngine().getTimeline();
  } finally {
    stage.dispose();
  }
}

async function openStage(
  source: Source | PageSource,
  job: Job,
): Promise<{ stage: Stage; advanceTo(seconds: number): Promise<void> }> {
  if (job.options.scripts === 'trusted')
    return (await import('./scripts/scripted-stage.js')).openScriptedStage(source, job);
  const context = job.createContext(await job.parse(source));
  try {
    context.setDynamicState(BridgeContext.DYNAMIC);
    const stage = await Stage.build(job, context);
    return { stage, advanceTo: async (seconds) => context.getAnimationEngine().advanceTo(seconds) };
  } catch (error) {
    context.dispose();
    throw error;
  }
}

/** Those that start before the end. */
const framesIn = (seconds: number, fps: number): number => Math.ceil(seconds * fps - 1e-6);

/** A loop stops one frame short of its first picture; an animation that ends shows its final state. */
function naturalCount({ loops, start, duration }: Timeline, from: number, fps: number): number {
  if (duration - from > LONGEST_OWN_DURATION)
    throw new TulisError(
      'bad-option',
      `The animation lasts ${duration} seconds; give a duration to say how much of it to draw`,
    );
  if (loops) return Math.max(1, Math.round(Math.max(duration - from, duration - start) * fps));
  return framesIn(Math.max(0, duration - from), fps) + 1;
}
