import { Command } from 'commander';
import metadata from '../package.json' with { type: 'json' };
import { animateCommand } from './animate-command.js';
import { idsCommand } from './ids-command.js';
import { renderCommand } from './render-command.js';
import { viewCommand } from './view/view-command.js';
import { workerCommand } from './worker-command.js';

export function createProgram(): Command {
  return new Command('tulis')
    .description('Draws SVG files without a browser.')
    .version(metadata.version)
    .addCommand(renderCommand())
    .addCommand(animateCommand())
    .addCommand(idsCommand())
    .addCommand(viewCommand())
    .addCommand(workerCommand());
}
