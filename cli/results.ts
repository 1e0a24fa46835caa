import type { Command } from 'commander';
import { type Diagnostic, type ExportedPicture, TulisError } from '../index.js';
import { messageOf, printJson, reportFailure, reportWarnings, takeFlagWarnings } from './report.js';

export interface ReportFlags {
  quiet?: boolean;
  json?: boolean;
  strict?: boolean;
}

/** What became of one output, as `--json` prints it. */
interface Result extends Partial<ExportedPicture> {
  input: string;
  output?: string;
  error?: Diagnostic & { limit?: string };
}

export function addReportFlags(command: Command): Command {
  return command
    .option('--json', 'print the results and the warnings as JSON')
    .option('--strict', 'fail on a warning, and leave the output as it was');
}

function errorOf(error: unknown): Result['error'] {
  if (!(error instanceof TulisError)) return { code: 'failed', message: messageOf(error) };
  const { code, message, line, column, limit } = error;
  return { code, message, line, column, limit };
}

/** Reports one run: as lines on standard error while it goes, or with `--json` as one object at its end. */
export class Results {
  readonly #flags: ReportFlags;
  readonly #results: Result[] = [];
  readonly #flagWarnings: string[] = [];

  constructor(flags: ReportFlags) {
    this.#flags = flags;
  }

  /** Runs `work`, which reports to the results that it is given. Whatever it throws ends the run. */
  static async of(flags: ReportFlags, work: (results: Results) => Promise<void>): Promise<void> {
    const results = new Results(flags);
    let failure: Result['error'];
    try {
      await work(results);
    } catch (error) {
      reportFailure(error);
      failure = errorOf(error);
    }
    if (!flags.json) return;
    const all = results.#results.filter(Boolean);
    const ok = !failure && all.every(({ error }) => !error);
    printJson({ ok, error: failure, warnings: results.#flagWarnings, results: all });
  }

  /** Called once the flags are read, and before anything is written. */
  checkFlags(): void {
    this.#flagWarnings.push(...takeFlagWarnings(this.#flags));
  }

  succeed(index: number, input: string, output: string | undefined, picture: ExportedPicture): void {
    if (this.#flags.json) this.#results[index] = { input, output, ...picture };
    else if (!this.#flags.quiet) reportWarnings(input, picture.warnings);
  }

  fail(index: number, input: string, output: string | undefined, error: unknown, inBatch = false): void {
    if (this.#flags.json) this.#results[index] = { input, output, error: errorOf(error) };
    reportFailure(error, input, inBatch);
  }
}
