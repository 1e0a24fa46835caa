import { Command } from 'commander';
import { listIds } from '../index.js';
import { addDocumentFlags, type DocumentFlags, optionsFrom } from './document-flags.js';
import { nameOf, sourceOf, standardOutput } from './files.js';
import { parseSeconds } from './flag-values.js';
import { printable, printJson, reportFailure, reportWarnings } from './report.js';

interface IdsFlags extends DocumentFlags {
  time?: number;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  tulis ids drawing.svg
  tulis ids sprite.svg --json`;

export function idsCommand(): Command {
  const command = new Command('ids')
    .description('list the ids of an SVG file: id, element, x, y, width and height, with tabs between')
    .argument('<input>', 'an .svg or .svgz file, or - for standard input')
    .option('-t, --time <seconds>', 'the moment of an animation (default: 0)', (text) => parseSeconds(text))
    .option('--json', 'print the list and the warnings as JSON');
  return addDocumentFlags(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(input: string, flags: IdsFlags): Promise<void> {
  const options = { ...(await optionsFrom(flags)), time: flags.time };
  try {
    const listing = await listIds(await sourceOf(input), options);
    const output = standardOutput();
    if (flags.json) return printJson(listing);
    if (!flags.quiet) reportWarnings(nameOf(input), listing.warnings);
    const lines = listing.ids.map(({ id, element, box }) => {
      const numbers = box ? [box.x, box.y, box.width, box.height].map((number) => Number(number.toFixed(3))) : [];
      return `${[printable(id), printable(element), ...numbers].join('\t')}\n`;
    });
    output.write(lines.join(''));
  } catch (error) {
    reportFailure(error, nameOf(input));
  }
}
