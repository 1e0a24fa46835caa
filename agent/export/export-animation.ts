import { DiagnosticLog } from '../../core/diagnostics.js';
import { checkEncodeOptions } from '../../formats/encode.js';
import { type Frame, frames, timelineOf } from '../frames.js';
import { requireOption, requirePositive, type Source } from '../options.js';
import { AnimationBudget } from './animation-budget.js';
import { type ExportedPicture, type ExportOptions, requireOptions } from './export-picture.js';
import { ANIMATION_FORMATS, type AnimationFormat, chooseFormat } from './formats.js';
import { frameFilesOf, isNumbered, warnOfOldFrames } from './frame-files.js';
import { filesOf, type Output, pathOf } from './output-file.js';
import { refuseToReplace, refuseWarnings } from './safeguards.js';
import { started } from './started.js';

export interface ExportAnimationOptions extends ExportOptions {
  /** The default follows the file's name, and is GIF where that says nothing. */
  format?: AnimationFormat;
  /** The default is about 30, and 25 for GIF, which counts in hundredths of a second. */
  fps?: number;
  /** Seconds. The default is to the document's end, or one seamless loop. */
  duration?: number;
  /** How often a GIF, APNG or WebP plays. The default is 0, for ever. */
  plays?: number;
  /** From 1 to 100. The default is 100 for WebP, which is lossless, and 80 for video. */
  quality?: number;
  /** From 2 to 256, the default: the most colours in a frame of a GIF, transparency included. */
  colors?: number;
  /** Whether a GIF dithers the colours that its palette lacks. The default is true. */
  dither?: boolean;
  /**
   * From 0 to 100: by how many levels a GIF's pixel may be off where that makes the file smaller. The default is 3 for
   * edges and gradients and 0 for fills, and 0 for all while the animation has had no more colours than a table holds.
   */
  lossy?: number;
  /** Seconds for which the last frame stays, on top of its own time. */
  hold?: number;
  /** Milliseconds for the whole export. */
  timeout?: number;
}

export interface ExportedAnimation extends ExportedPicture {
  /** Frames drawn. Those that are alike are stored as one. */
  frames: number;
  duration: number;
}

/** Browsers show a frame of 10 ms or less for 100 ms. */
const FASTEST: Partial<Record<AnimationFormat, number>> = { gif: 50, apng: 90, webp: 90 };
/** One frame a minute. Longer delays do not fit every format. */
const SLOWEST = 1 / 60;
const MOST_PLAYS = 65_535;

function formatOf(path: string | undefined, asked: AnimationFormat | undefined): AnimationFormat {
  const implied = path !== undefined && isNumbered(path) ? 'frames' : undefined;
  const format = chooseFormat(ANIMATION_FORMATS, asked ?? implied, path);
  requireOption(format !== 'frames' || path !== undefined, 'The output of numbered frames', 'a path', 'a stream');
  return format;
}

/**
 * Draws a document's animation into a file or a stream. Memory does not grow with the number of frames, and a file is
 * replaced only once all of it is there.
 *
 * @example await exportAnimation(svg, 'spinner.webp', { width: 256, fps: 30 });
 */
export async function exportAnimation(
  source: Source,
  output: Output,
  options: ExportAnimationOptions = {},
): Promise<ExportedAnimation> {
  requireOptions(options);
  const format = formatOf(pathOf(output), options.format);
  checkAnimationOptions(format, options);
  const budget = new AnimationBudget(options);
  try {
    return await drawAndWrite(source, output, format, { ...options, ...budget.options }, budget);
  } catch (error) {
    throw budget.explain(error);
  } finally {
    budget.dispose();
  }
}

function checkAnimationOptions(format: AnimationFormat, options: ExportAnimationOptions): void {
  const { fps = 1, plays = 0, quality, colors, dither, lossy = 0, hold = 0 } = options;
  checkEncodeOptions({ quality, colors, dither });
  requirePositive('fps', fps);
  requirePositive('duration', options.duration);
  requireOption(fps >= SLOWEST, 'fps', 'at least one frame a minute', fps);
  const isCount = Number.isInteger(plays) && plays >= 0 && plays <= MOST_PLAYS;
  requireOption(isCount, 'plays', `from 0 to ${MOST_PLAYS}`, plays);
  requireOption(lossy >= 0 && lossy <= 100, 'lossy', 'from 0 to 100', lossy);
  requireOption(Number.isFinite(hold) && hold >= 0, 'hold', 'a number, 0 or more', hold);
  requireOption(format === 'gif' || !(colors || lossy), 'With colors or lossy, the format', 'gif', format);
}

async function drawAndWrite(
  source: Source,
  output: Output,
  format: AnimationFormat,
  options: ExportAnimationOptions,
  budget: AnimationBudget,
): Promise<ExportedAnimation> {
  const { fps: askedFps = format === 'gif' ? 25 : 30, plays = 0, hold = 0, strict, onProgress } = options;
  const log = new DiagnosticLog((warning) => strict && refuseWarnings([warning]));
  let fps = Math.min(askedFps, FASTEST[format] ?? askedFps);
  if (fps < askedFps)
    log.warn('lowered-fps', `Viewers play ${format} at ${fps} frames a second at most, so that is used`);

  const settings = { ...options, fps };
  if (settings.duration === undefined && settings.time === undefined) {
    const { animated, loops, seamless, start, duration } = await timelineOf(source, settings);
    if (!animated) log.warn('not-animated', 'Nothing in the document moves, so there is one frame');
    if (loops && !seamless) log.warn('not-seamless', "The document's loops do not end together, so a replay will jump");
    // An introduction that is played only once would make a jump each time the file loops.
    if (loops) settings.time = start;
    // So would a loop that is not a whole number of frames, and these formats need no standard rate.
    const loop = duration - start;
    if (loops && options.fps === undefined && FASTEST[format] && loop * fps >= 1) {
      fps = settings.fps = Math.round(loop * fps) / loop;
    }
  }

  const drawn = await started(frames(source, settings));
  const { width, height, count } = drawn.first;
  const held = Math.round(hold * fps);
  let warnings = drawn.first.warnings;
  async function* watched(): AsyncGenerator<Frame> {
    for await (const frame of drawn) {
      warnings = frame.warnings;
      if (strict) refuseWarnings(warnings);
      budget.check(frame);
      yield frame;
      for (let again = 0; frame.index === count - 1 && again < held; again++) yield { ...frame, dirty: [] };
      onProgress?.(frame.index + 1, count);
    }
  }
  try {
    budget.check(drawn.first);
    const numbered = format === 'frames' ? pathOf(output) : undefined;
    refuseToReplace(source, options.protect, numbered ? frameFilesOf(numbered, count + held) : filesOf(output));
    if (numbered) warnOfOldFrames(numbered, count + held, log.warn);
    const { quality, colors, dither, lossy, signal } = options;
    const encoding = { width, height, fps, plays, quality, colors, dither, lossy, warn: log.warn };
    await (await import('./write-animation.js')).writeAnimation(watched(), output, format, encoding, signal);
  } finally {
    await drawn.stop();
  }
  return { width, height, frames: count, duration: (count + held) / fps, warnings: [...warnings, ...log.entries] };
}
