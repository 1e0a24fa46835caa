import { mkdir } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { type PoolJobOptions, RenderPool, TulisError } from '../index.js';
import { type BatchItem, planBatch } from './batch-plan.js';
import { sourceOf } from './files.js';
import { clearProgress, printLine, progressBar, reportFailure, reportWarnings } from './report.js';

export interface BatchSettings {
  readonly outDir: string;
  readonly jobs?: number;
  /** Seconds. */
  readonly timeout?: number;
  readonly quiet?: boolean;
  readonly extensionModules: readonly (string | URL)[];
}

const MOST_NAMED_FAILURES = 10;

async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((cause: Error) => {
    throw new Error(`Cannot make the folder ${folder}: ${/: ([^,]+)/.exec(cause.message)?.[1]}`, { cause });
  });
}

function summaryOf(total: number, failed: readonly string[], folder: string): string {
  const written = `Wrote ${total - failed.length} of ${total} ${total === 1 ? 'file' : 'files'} to ${folder}`;
  if (failed.length === 0) return written;
  const more = failed.length > MOST_NAMED_FAILURES ? ` and ${failed.length - MOST_NAMED_FAILURES} more` : '';
  return `${written}; ${failed.length} failed: ${failed.slice(0, MOST_NAMED_FAILURES).join(', ')}${more}`;
}

export async function renderBatch(inputs: string[], options: PoolJobOptions, settings: BatchSettings): Promise<void> {
  const {
    outDir,
    jobs = availableParallelism(),
    timeout = Number.POSITIVE_INFINITY,
    quiet,
    extensionModules,
  } = settings;
  if (inputs.includes('-')) throw new Error('Standard input has no name to give its output: use -o, not --out-dir');
  const items = await planBatch(inputs, outDir, options.format === 'jpeg' ? 'jpg' : (options.format ?? 'png'));
  await makeFolder(outDir);
  const pool = new RenderPool({ workers: jobs, timeout: timeout * 1000, extensionModules });
  const showProgress = progressBar('files', quiet);
  const failed = new Set<BatchItem>();
  const waiting = items.values();
  let done = 0;
  let badFlag: unknown;

  const work = async (): Promise<void> => {
    for (const item of waiting) {
      if (badFlag) return;
      try {
        if ('problem' in item) throw new Error(item.problem);
        await makeFolder(dirname(item.output));
        const { warnings } = await pool.exportPicture(await sourceOf(item.input), item.output, options);
        if (!quiet) reportWarnings(item.input, warnings);
      } catch (error) {
        // A bad option would fail every file alike. Only `id` depends on the file.
        if (error instanceof TulisError && error.code === 'bad-option' && options.id === undefined) badFlag = error;
        else reportFailure(error, item.input, true);
        failed.add(item);
      }
      showProgress(++done, items.length);
    }
  };
  // Twice as many as there are threads, so that none idles while a file is moved into place.
  await Promise.all(Array.from({ length: Math.min(items.length, 2 * jobs) }, work));
  await pool.close();
  clearProgress();
  if (badFlag) throw badFlag;
  const failedInputs = items.filter((item) => failed.has(item)).map(({ input }) => input);
  if (!quiet || failed.size > 0) printLine(summaryOf(items.length, failedInputs, outDir));
}
