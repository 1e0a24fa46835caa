import { Command, InvalidArgumentError } from 'commander';
import { addDocumentFlags, type DocumentFlags, optionsFrom } from '../document-flags.js';
import { reportFailure, reportWarnings } from '../report.js';

interface ViewFlags extends DocumentFlags {
  port: number;
}

const EXAMPLES = `
Examples:
  tulis view spinner.svg
  tulis view game.svg --scripts --port 8080`;

export function viewCommand(): Command {
  const command = new Command('view')
    .description('show an SVG file in a browser as Tulis paints it, with playback and input')
    .argument('<file>', 'an .svg or .svgz file; it is opened again whenever it changes')
    .option('-p, --port <number>', 'the port on 127.0.0.1; 0 takes any free one', parsePort, 0);
  return addDocumentFlags(command).addHelpText('after', EXAMPLES).action(run);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('It must be from 0 to 65535.');
  return Number(text);
}

async function run(file: string, flags: ViewFlags): Promise<void> {
  if (file === '-') throw new Error('The viewer needs a file that it can watch, not standard input');
  const options = await optionsFrom(flags);
  const [{ Session }, { serve }, { watchFile }] = await Promise.all([
    import('./session.js'),
    import('./server.js'),
    import('./watch-file.js'),
  ]);
  const session = await Session.open(file, options).catch((error) => reportFailure(error, file));
  if (!session) return;
  if (!flags.quiet) reportWarnings(file, session.warnings);
  watchFile(
    file,
    () => session.reload(),
    (error) => reportFailure(error, file),
  );
  process.stdout.write(`${await serve(session, flags.port)}\n`);
  if (!flags.quiet) process.stderr.write('Open that address in a browser. Ctrl+C stops the viewer.\n');
}
