import { Command } from 'commander';
import metadata from '../package.json' with { type: 'json' };
import { animateCommand } from './animate-command.js';
import { idsCommand } from './ids-command.js';
import { renderCommand } from './render-command.js';
import { reportFailure } from './report.js';
import { viewCommand } from './view/view-command.js';
import { workerCommand } from './worker-command.js';

// Skia would scan the installed fonts as it loads, for text functions that Tulis never calls.
process.env.DISABLE_SYSTEM_FONTS_LOAD ??= '1';

new Command('tulis')
  .description('Draws SVG files without a browser.')
  .version(metadata.version)
  .addCommand(renderCommand())
  .addCommand(animateCommand())
  .addCommand(idsCommand())
  .addCommand(viewCommand())
  .addCommand(workerCommand())
  .parseAsync()
  .catch((error: unknown) => reportFailure(error));
