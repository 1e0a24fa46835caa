import { Command } from 'commander';
import { type AnimationFormat, exportAnimation } from '../index.js';
import { addDocumentFlags, type DocumentFlags, optionsFrom } from './document-flags.js';
import { nameOf, outputOf, protectedFiles, sourceOf } from './files.js';
import { choiceOfFormat, parseNumberFlag, parsePositive, parseSeconds, parseTime } from './flag-values.js';
import { progressBar } from './report.js';
import { addReportFlags, type ReportFlags, Results } from './results.js';

interface AnimateFlags extends DocumentFlags, ReportFlags {
  output?: string;
  format?: AnimationFormat;
  fps?: number;
  duration?: number;
  time?: number | 'end';
  plays?: number;
  quality?: number;
  colors?: number;
  dither: boolean;
  lossy?: number;
  hold?: number;
  timeout?: number;
}

const EXAMPLES = `
Examples:
  tulis animate spinner.svg -o spinner.webp --width 256
  tulis animate logo.svg -o logo.gif --background white --plays 1
  tulis animate intro.svg -o intro.mp4 --fps 60 --duration 5
  tulis animate icon.svg -o frames/%04d.png`;

export function animateCommand(): Command {
  const command = new Command('animate')
    .description('export an animation as GIF, APNG, WebP, numbered PNGs, or with ffmpeg as MP4 or WebM')
    .argument('<input>', 'an .svg or .svgz file, or - for standard input')
    .option('-o, --output <file>', 'where to write: a file, a name with %04d or a folder for numbered PNGs, or -')
    .option(
      '-f, --format <format>',
      "gif, apng, webp, mp4, webm or frames (default: by the output's name, else gif)",
      choiceOfFormat('gif', 'apng', 'webp', 'mp4', 'webm', 'frames'),
    )
    .option('--fps <number>', 'frames a second (default: 30, and 25 for GIF)', parsePositive)
    .option('--duration <seconds>', 'how long (default: to the end, or one seamless loop)', (text) =>
      parseSeconds(text),
    )
    .option('-t, --time <seconds>', 'where to begin (default: 0, or where the loop begins)', parseTime)
    .option('--plays <count>', 'how often a GIF, APNG or WebP plays (default: 0, for ever)', parseNumberFlag)
    .option('--quality <1-100>', 'for WebP (default: 100, lossless) and video (default: 80)', parseNumberFlag)
    .option('--colors <2-256>', "the most colours in a GIF's frame (default: 256)", parseNumberFlag)
    .option('--no-dither', 'in a GIF, take the nearest colour for each pixel')
    .option(
      '--lossy <0-100>',
      "levels by which a GIF's pixel may be off, for a smaller file (default: 3, and 0 for fills)",
      parseNumberFlag,
    )
    .option('--hold <seconds>', 'keep the last frame for this much longer', (text) => parseSeconds(text))
    .option('--timeout <seconds>', 'give up after this long', parsePositive);
  return addDocumentFlags(addReportFlags(command)).addHelpText('after', EXAMPLES).action(run);
}

function run(input: string, flags: AnimateFlags): Promise<void> {
  return Results.of(flags, async (results) => {
    const { format, fps, duration, time, plays, quality, colors, dither, lossy, hold, strict } = flags;
    const output = outputOf(flags.output, flags);
    const file = typeof output === 'string' ? output : undefined;
    const options = {
      ...(await optionsFrom(flags)),
      ...{ format, fps, duration, time, plays, quality, colors, dither, lossy, hold, strict },
      timeout: flags.timeout && flags.timeout * 1000,
      protect: protectedFiles(input, flags),
      onProgress: progressBar('frames', flags.quiet),
    };
    try {
      results.succeed(0, nameOf(input), file, await exportAnimation(await sourceOf(input), output, options));
    } catch (error) {
      results.fail(0, nameOf(input), file, error);
    }
  });
}
