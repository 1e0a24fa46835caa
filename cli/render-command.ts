import { extname } from 'node:path';
import { Command, Option } from 'commander';
import { type ImageFormat, render } from '../index.js';
import { addDocumentFlags, type DocumentFlags, optionsFrom, parseNumberFlag } from './document-flags.js';
import { nameOf, requireDistinct, sourceOf, writeOutput } from './files.js';
import { reportFailure, reportWarnings } from './report.js';

interface RenderFlags extends DocumentFlags {
  output?: string;
  format?: ImageFormat;
  quality?: number;
}

const FORMATS: readonly ImageFormat[] = ['png', 'jpeg', 'webp', 'avif'];

const EXAMPLES = `
Examples:
  tulis render logo.svg -o logo.png --width 1200
  tulis render chart.svg -o chart.jpg --background white --scale 2
  cat icon.svg | tulis render - -o - --format webp > icon.webp`;

export function renderCommand(): Command {
  const command = new Command('render')
    .description('draw an SVG file as PNG, JPEG, WebP or AVIF')
    .argument('<input>', 'an .svg or .svgz file, or - for standard input')
    .option('-o, --output <file>', 'where to write, or - for standard output (the default in a pipe)')
    .addOption(
      new Option('-f, --format <format>', "the format (default: by the output's extension, else png)").choices(FORMATS),
    )
    .option('--quality <1-100>', 'for JPEG, WebP and AVIF (default: 90)', parseNumberFlag);
  return addDocumentFlags(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(input: string, flags: RenderFlags): Promise<void> {
  if (flags.output === undefined && process.stdout.isTTY) throw new Error('Name the output with -o FILE');
  const output = flags.output ?? '-';
  const format = flags.format ?? formatOf(output);
  const options = await optionsFrom(flags);
  await requireDistinct(input, output);
  try {
    const picture = await render(await sourceOf(input), options);
    if (!flags.quiet) reportWarnings(nameOf(input), picture.warnings);
    await writeOutput(output, await picture.encode(format, { quality: flags.quality }));
  } catch (error) {
    reportFailure(error, nameOf(input));
  }
}

function formatOf(output: string): ImageFormat {
  const extension = extname(output).slice(1).toLowerCase().replace('jpg', 'jpeg') || 'png';
  const format = FORMATS.find((known) => known === extension);
  if (!format)
    throw new Error(`Cannot tell the format from "${extname(output)}"; use --format with ${FORMATS.join(', ')}`);
  return format;
}
