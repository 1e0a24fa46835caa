import { Command } from 'commander';
import { addDocumentFlags } from './document-flags.js';
import { choiceOfFormat, parseCount, parseNumberFlag, parsePositive, parseTime } from './flag-values.js';
import { addPdfFlags } from './pdf-flags.js';
import { checkOutDir, formatOf, PICTURE_FORMATS, type RenderFlags } from './render-flags.js';
import { renderBatch, renderOne } from './render-run.js';
import { addReportFlags, Results } from './results.js';

const EXAMPLES = `
Examples:
  tulis render logo.svg -o logo.png --width 1200
  tulis render chart.svg -o chart.jpg --background white --scale 2
  tulis render card.svg -o card.pdf --time end
  tulis render cover.svg chart.svg -o report.pdf --page a4 --margin 15mm
  tulis render logo.svg -o 'logo-{width}.png' --width 16,32,512
  tulis render logo.svg -o favicon.ico
  tulis render icons 'art/**/*.svg' --out-dir png --height 64
  cat icon.svg | tulis render - -o - --format webp > icon.webp`;

export function renderCommand(): Command {
  const command = new Command('render')
    .description('draw SVG files as PNG, JPEG, WebP, AVIF, TIFF, ICO or PDF')
    .argument(
      '<input...>',
      'an .svg or .svgz file, or - for standard input; several for the pages of a PDF; with --out-dir, also folders and globs',
    )
    .option('-o, --output <file>', 'where to write, or - for standard output (the default in a pipe)')
    .option(
      '-f, --format <format>',
      "png, jpeg, webp, avif, tiff, ico or pdf (default: by the output's extension, else png)",
      choiceOfFormat(...PICTURE_FORMATS),
    )
    .option('--quality <1-100>', 'for JPEG, WebP and AVIF (default: 90)', parseNumberFlag)
    .option('--compression <0-9>', 'the zlib level of a PNG or TIFF (default: a faster method)', parseNumberFlag)
    .option('--colors <2-256>', 'write a PNG with a palette of at most so many colours', parseNumberFlag)
    .option('--no-dither', 'with --colors, take the nearest colour for each pixel')
    .option('-t, --time <seconds>', 'the moment of an animation, or "end" for its final state (default: 0)', parseTime)
    .option('--watch', 'draw again whenever an input, or a file that it refers to, changes');
  addReportFlags(command)
    .optionsGroup('Batches:')
    .option('-d, --out-dir <folder>', 'draw every input into this folder')
    .option('--name <template>', 'the name of each output, with {name}, {width}, {height} and {scale}')
    .option(
      '-j, --jobs <count>',
      'files at a time (default: one for each processor, once that pays; 64 in a queue)',
      parseCount,
    )
    .option('--timeout <seconds>', 'give up on a file after this long', parsePositive)
    .option('--queue <url>', 'have the workers of this Redis draw the batch: see tulis worker')
    .option('--queue-name <name>', 'tells apart several queues on one Redis (default: render)');
  return addDocumentFlags(addPdfFlags(command)).addHelpText('after', EXAMPLES).action(run);
}

function run(inputs: string[], flags: RenderFlags): Promise<void> {
  return Results.of(flags, async (results) => {
    const { outDir } = flags;
    checkOutDir(flags);
    if (outDir === undefined && inputs.length > 1 && formatOf(flags) !== 'pdf')
      throw new Error(
        'Several inputs need --out-dir FOLDER; to name one output, use -o FILE, which only as a PDF holds several',
      );
    if (flags.watch) return (await import('./watch.js')).watch(inputs, flags);
    return outDir === undefined ? renderOne(inputs, flags, results) : renderBatch(inputs, outDir, flags, results);
  });
}
