import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { DiagnosticLog } from '../../core/diagnostics.js';
import { checkEncodeOptions } from '../../formats/encode.js';
import { type Frame, frames, timelineOf } from '../frames.js';
import { requireOption, requirePositive, type Source } from '../options.js';
import { type ExportedPicture, type ExportOptions, withTimeResolved } from './export-picture.js';
import { ANIMATION_FORMATS, type AnimationFormat, chooseFormat, FRAME_NUMBER } from './formats.js';
import { type Output, pathOf } from './output-file.js';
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
  const isFolder = (name: string): boolean =>
    /[\\/]$/.test(name) || !!statSync(name, { throwIfNoEntry: false })?.isDirectory();
  const isNumbered = path !== undefined && (FRAME_NUMBER.test(basename(path)) ? /\.png$/i.test(path) : isFolder(path));
  const format = chooseFormat(ANIMATION_FORMATS, asked ?? (isNumbered ? 'frames' : undefined), path);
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
  const format = formatOf(pathOf(output), options.format);
  const { fps: askedFps = format === 'gif' ? 25 : 30, plays = 0, quality, onProgress } = options;
  checkEncodeOptions({ quality });
  requirePositive('fps', askedFps);
  requirePositive('duration', options.duration);
  requireOption(askedFps >= SLOWEST, 'fps', 'at least one frame a minute', askedFps);
  requireOption(
    Number.isInteger(plays) && plays >= 0 && plays <= MOST_PLAYS,
    'plays',
    `from 0 to ${MOST_PLAYS}`,
    plays,
  );
  const log = new DiagnosticLog();
  let fps = Math.min(askedFps, FASTEST[format] ?? askedFps);
  if (fps < askedFps)
    log.warn('lowered-fps', `Viewers play ${format} at ${fps} frames a second at most, so that is used`);

  const settings = { ...(await withTimeResolved(source, options)), fps };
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
  let warnings = drawn.first.warnings;
  async function* watched(): AsyncGenerator<Frame> {
    for await (const frame of drawn) {
      warnings = frame.warnings;
      yield frame;
      onProgress?.(frame.index + 1, count);
    }
  }
  const { writeAnimation } = await import('./write-animation.js');
  await writeAnimation(watched(), output, format, { width, height, fps, plays, quality, warn: log.warn }).finally(
    drawn.stop,
  );
  return { width, height, frames: count, duration: count / fps, warnings: [...warnings, ...log.entries] };
}
