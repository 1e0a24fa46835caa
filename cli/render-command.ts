import { Command, Option } from 'commander';
import { exportPicture, type PictureFormat } from '../index.js';
import {
  addDocumentFlags,
  type DocumentFlags,
  extensionModulesOf,
  optionsFrom,
  plainOptionsFrom,
} from './document-flags.js';
import { nameOf, outputOf, sourceOf } from './files.js';
import { choiceOfFormat, parseCount, parseNumberFlag, parsePositive, parseTime } from './flag-values.js';
import { progressBar, reportFailure, reportWarnings } from './report.js';

interface RenderFlags extends DocumentFlags {
  output?: string;
  format?: PictureFormat;
  quality?: number;
  compression?: number;
  time?: number | 'end';
  outDir?: string;
  jobs?: number;
  timeout?: number;
}

const EXAMPLES = `
Examples:
  tulis render logo.svg -o logo.png --width 1200
  tulis render chart.svg -o chart.jpg --background white --scale 2
  tulis render card.svg -o card.pdf --time end
  tulis render icons 'art/**/*.svg' --out-dir png --height 64
  cat icon.svg | tulis render - -o - --format webp > icon.webp`;

export function renderCommand(): Command {
  const command = new Command('render')
    .description('draw SVG files as PNG, JPEG, WebP, AVIF or PDF')
    .argument('<input...>', 'an .svg or .svgz file, or - for standard input; with --out-dir, also folders and globs')
    .option('-o, --output <file>', 'where to write, or - for standard output (the default in a pipe)')
    .option(
      '-f, --format <format>',
      "png, jpeg, webp, avif or pdf (default: by the output's extension, else png)",
      choiceOfFormat('png', 'jpeg', 'webp', 'avif', 'pdf'),
    )
    .option('--quality <1-100>', 'for JPEG, WebP and AVIF (default: 90)', parseNumberFlag)
    .option('--compression <0-9>', "a PNG's zlib level (default: a faster method)", parseNumberFlag)
    .option('-t, --time <seconds>', 'the moment of an animation, or "end" for its final state (default: 0)', parseTime)
    .optionsGroup('Batches:')
    .addOption(new Option('-d, --out-dir <folder>', 'draw every input into this folder').conflicts('output'))
    .option('-j, --jobs <count>', 'files at a time (default: one for each processor)', parseCount)
    .option('--timeout <seconds>', 'give up on a file after this long', parsePositive);
  return addDocumentFlags(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(inputs: string[], flags: RenderFlags): Promise<void> {
  const { format, quality, compression, time, outDir, timeout } = flags;
  const encoding = { format, quality, compression, time };
  if (outDir !== undefined) {
    const { renderBatch } = await import('./batch.js');
    const options = { ...(await plainOptionsFrom(flags)), ...encoding };
    return renderBatch(inputs, options, { ...flags, outDir, extensionModules: extensionModulesOf(flags) });
  }
  if (inputs.length > 1) throw new Error('Several inputs need --out-dir FOLDER; to name one output, use -o FILE');
  const [input] = inputs;
  const output = await outputOf(input, flags.output);
  const options = { ...(await optionsFrom(flags)), ...encoding, onProgress: progressBar('rows', flags.quiet) };
  if (timeout) options.limits = { ...options.limits, milliseconds: timeout * 1000 };
  try {
    const { warnings } = await exportPicture(await sourceOf(input), output, options);
    if (!flags.quiet) reportWarnings(nameOf(input), warnings);
  } catch (error) {
    reportFailure(error, nameOf(input));
  }
}
