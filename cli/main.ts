#!/usr/bin/env node
import { Command } from 'commander';
import metadata from '../package.json' with { type: 'json' };
import { renderCommand } from './render-command.js';
import { reportFailure } from './report.js';

const program = new Command('tulis')
  .description('Draws SVG files without a browser.')
  .version(metadata.version)
  .addCommand(renderCommand());

// A reader that has seen enough, such as `head`, closes the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') reportFailure(error);
  process.exit();
});

program.parseAsync().catch((error: unknown) => reportFailure(error));
