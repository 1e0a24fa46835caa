import { Command, InvalidArgumentError } from 'commander';
import { TulisError } from '../../index.js';
import { statusOf } from '../batch/file-names.js';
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
  // Bad flags end the command here, since no save can mend them.
  await optionsFrom(flags);
  const [{ Session }, { serve }, { WatchedFile }] = await Promise.all([
    import('./session.js'),
    import('./server.js'),
    import('./watched-file.js'),
  ]);
  const watched = new WatchedFile(file, flags);
  const session = new Session(watched);
  try {
    await session.open();
  } catch (error) {
    const canBeMended = statusOf(file)?.isFile() && !(error instanceof TulisError && error.code === 'bad-option');
    if (!canBeMended || !flags.quiet) reportFailure(error, file);
    if (!canBeMended) return;
  }
  if (!flags.quiet) reportWarnings(file, session.warnings);
  watched.watch(() => session.reload());
  process.stdout.write(`${await serve(session, flags.port)}\n`);
  if (!flags.quiet) process.stderr.write('Open that address in a browser. Ctrl+C stops the viewer.\n');
}
