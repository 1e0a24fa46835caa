import { createProgram } from './program.js';
import { reportFailure } from './report.js';

// Skia would scan the installed fonts as it loads, for text functions that Tulis never calls.
process.env.DISABLE_SYSTEM_FONTS_LOAD ??= '1';

createProgram()
  .parseAsync()
  .catch((error: unknown) => reportFailure(error));
