import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { sliderExtension } from '../../extensions/slider/index.js';
import { exportPicture, type PoolJobOptions, RenderPool, TulisError } from '../../index.js';
import { extensionModulesOf } from '../document-flags.js';
import type { RenderFlags } from '../render-flags.js';
import { clearProgress, printLine, progressBar } from '../report.js';
import type { Results } from '../results.js';
import { type Draw, FileDrawer } from './draw-file.js';
import { statusOf } from './file-names.js';
import { Pace } from './pace.js';
import type { BatchItem } from './plan.js';

export { planBatch } from './plan.js';

const MOST_NAMED_FAILURES = 10;
/** So much markup is seconds of work, whatever it holds. */
const BYTES_WORTH_THREADS = 16 << 20;
const MEASURED_INPUTS = 32;
const MILLISECONDS_BETWEEN_TURNS = 50;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const EXTENSIONS = [sliderExtension];

const drawHere: Draw = (source, file, options) => {
  options.extensions = EXTENSIONS;
  return exportPicture(source, file, options);
};

/** Has a signal wait for the event loop, so that it cannot fall between writing a draft and moving it into place. */
async function deferringSignals(work: () => Promise<void>): Promise<void> {
  const stop = (signal: NodeJS.Signals): void => {
    // With nothing else to wait for, the process could end as if all were well before the signal is seen again.
    setTimeout(() => {}, 1000);
    process.off(signal, stop).kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  try {
    await work();
    await setImmediate();
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

/** One run over the items of a plan. */
export class Batch {
  readonly #items: readonly BatchItem[];
  readonly #flags: RenderFlags;
  readonly #folder: string;
  readonly #results: Results;
  readonly #files: FileDrawer;
  readonly #showProgress: (done: number, total: number) => void;
  readonly #failed = new Set<BatchItem>();
  #next = 0;
  #done = 0;
  #fatal: TulisError | undefined;

  constructor(
    items: readonly BatchItem[],
    folder: string,
    options: PoolJobOptions,
    flags: RenderFlags,
    results: Results,
  ) {
    this.#items = items;
    this.#flags = flags;
    this.#folder = folder;
    this.#results = results;
    this.#files = new FileDrawer(folder, options);
    this.#showProgress = progressBar('files', flags.quiet);
  }

  /** Draws on this thread for as long as that is the cheaper way, and the rest on a pool. */
  async drawLocally(): Promise<void> {
    const { jobs, timeout, scripts, extension } = this.#flags;
    const workers = jobs ?? availableParallelism();
    // Only a thread of its own can be stopped in the middle of someone else's code.
    const needsThreads = timeout !== undefined || scripts || extension;
    const wantsThreads = workers > 1 && this.#items.length > 1 && (jobs !== undefined || this.#hasLargeInputs());
    if (!needsThreads && !wantsThreads) await deferringSignals(() => this.#drawUntilThreadsPay(workers));
    if (!this.#hasNext()) return;
    const extensionModules = extensionModulesOf(this.#flags);
    const pool = new RenderPool({ workers, timeout: (timeout ?? Number.POSITIVE_INFINITY) * 1000, extensionModules });
    // Twice as many as there are threads, so that none idles while a file is moved into place.
    await this.drawWith((source, file, options) => pool.exportPicture(source, file, options), 2 * workers).finally(() =>
      pool.close(),
    );
  }

  /** Draws all that is left, so many at a time. */
  async drawWith(draw: Draw, atOnce: number): Promise<void> {
    const work = async (): Promise<void> => {
      while (this.#hasNext()) await this.#drawNext(draw);
    };
    await deferringSignals(
      async () => void (await Promise.all(Array.from({ length: Math.min(this.#items.length, atOnce) }, work))),
    );
  }

  /** Prints the summary, or throws what stopped the batch. */
  finish(): void {
    clearProgress();
    if (this.#fatal) throw this.#fatal;
    const total = this.#items.length;
    const failed = this.#items.filter((item) => this.#failed.has(item)).map(({ input }) => input);
    const written = `Wrote ${total - failed.length} of ${total} ${total === 1 ? 'file' : 'files'} to ${this.#folder}`;
    const more = failed.length > MOST_NAMED_FAILURES ? ` and ${failed.length - MOST_NAMED_FAILURES} more` : '';
    if (failed.length > 0)
      printLine(`${written}; ${failed.length} failed: ${failed.slice(0, MOST_NAMED_FAILURES).join(', ')}${more}`);
    else if (!this.#flags.quiet && !this.#flags.json) printLine(written);
  }

  /** Among many files the pace tells soon enough, and asking for each one's size would cost more. */
  #hasLargeInputs(): boolean {
    const sizes = this.#items.slice(0, MEASURED_INPUTS).map(({ input }) => Number(statusOf(input)?.size ?? 0));
    return sizes.reduce((sum, size) => sum + size, 0) > BYTES_WORTH_THREADS;
  }

  #hasNext(): boolean {
    return this.#next < this.#items.length && !this.#fatal;
  }

  async #drawUntilThreadsPay(workers: number): Promise<void> {
    const pace = new Pace();
    let turnedAt = performance.now();
    while (this.#hasNext()) {
      await this.#drawNext(drawHere);
      if (performance.now() - turnedAt < MILLISECONDS_BETWEEN_TURNS) continue;
      await setImmediate();
      turnedAt = performance.now();
      if (workers > 1 && pace.paysToStartThreads(this.#done, this.#items.length)) return;
    }
  }

  async #drawNext(draw: Draw): Promise<void> {
    const index = this.#next++;
    const item = this.#items[index];
    try {
      if ('problem' in item) throw new Error(item.problem);
      this.#results.succeed(index, item.input, item.output, await this.#files.draw(item, draw));
    } catch (error) {
      if (this.#wouldFailAll(error)) this.#fatal = error;
      else this.#results.fail(index, item.input, 'output' in item ? item.output : undefined, error, true);
      this.#failed.add(item);
    }
    this.#showProgress(++this.#done, this.#items.length);
  }

  /** Of the options, only `id` depends on the file. */
  #wouldFailAll(error: unknown): error is TulisError {
    if (!(error instanceof TulisError)) return false;
    return error.code === 'queue-unavailable' || (error.code === 'bad-option' && this.#flags.id === undefined);
  }
}
