import { availableParallelism } from 'node:os';
import { isAbsolute, sep } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { messageOf, TulisError } from '../../core/errors.js';
import { threadPool } from '../../platform/node/packages.js';
import type { Bytes } from '../../platform/platform.js';
import type { ExportedPicture } from '../export/export-picture.js';
import { chooseFormat, PICTURE_FORMATS } from '../export/formats.js';
import { pathOf, replaceFile } from '../export/output-file.js';
import { refuseToReplace } from '../export/safeguards.js';
import { requireTimeout, startTimer, timeoutError } from '../export/timeout.js';
import { requireOption, type Source } from '../options.js';
import { checkJob, type PoolJobOptions, stopperOf } from './job-options.js';
import { answerReads, type ReadResult, resultOfRead } from './remote-reads.js';
import { shareFont } from './shared-fonts.js';
import type { Outcome, Task } from './task.js';
import { Turns } from './turns.js';

export interface PoolOptions {
  /** Threads at most. The default is one for each processor. */
  workers?: number;
  /** Milliseconds that a job may run before its thread is ended. The default is 30,000; `Infinity` is no limit. */
  timeout?: number;
  /** Jobs that may wait for a thread. One more is refused with `queue-full`. The default is no limit. */
  maxQueue?: number;
  /** What each thread gives to `loadExtensions`. */
  extensionModules?: readonly (string | URL)[];
}

export interface PoolStatistics {
  /** Threads that are alive. */
  threads: number;
  running: number;
  waiting: number;
  /** Counts since the pool was made. A job that was refused has not failed as well. */
  completed: number;
  failed: number;
  refused: number;
  /** Sums over the jobs that have ended: until a thread took them up, and from then on. */
  waitMilliseconds: number;
  runMilliseconds: number;
}

/** @internal */
interface Extras {
  /** The file to fill. */
  readonly draft?: string;
  /** Stands in for all reading, that of files too. */
  readonly read?: (url: URL) => Promise<ReadResult>;
}

type Rendered = ExportedPicture & { bytes: Bytes };

const DEFAULT_TIMEOUT = 30_000;
const IDLE_MILLISECONDS = 60_000;
/** What most documents have, so that its code is compiled. */
const WARM_UP = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><style>.a { fill: url(#b) }</style>
  <linearGradient id="b"><stop stop-color="#f80"/><stop offset="1"/></linearGradient><image href="warm:up"/>
  <g opacity=".9" stroke="red"><circle class="a" r="9"/><path d="M1 1h4c1 2 3 4 5 6z"/><text y="9">Ab</text></g></svg>`;

/**
 * Draws on worker threads, so that the caller's event loop stays free and a job can be stopped whatever it is doing.
 *
 * @example
 * const pool = new RenderPool({ timeout: 5000 });
 * const { bytes } = await pool.render(upload, { width: 400, format: 'webp' });
 */
export class RenderPool {
  readonly #workers: number;
  readonly #timeout: number;
  readonly #maxQueue: number;
  readonly #extensionModules: readonly string[];
  /** Piscina's own queue would stall when its last thread is ended. */
  readonly #turns: Turns;
  readonly #onStart = new Map<number, () => void>();
  readonly #jobs = new Set<Promise<unknown>>();
  readonly #warmUps = new Set<Promise<unknown>>();
  readonly #totals = { completed: 0, failed: 0, refused: 0, waitMilliseconds: 0, runMilliseconds: 0 };
  #starting: Promise<Piscina<Task, Outcome>> | undefined;
  #threads: Piscina<Task, Outcome> | undefined;
  #running = 0;
  #lastId = 0;
  #isClosed = false;

  constructor({
    workers = availableParallelism(),
    timeout = DEFAULT_TIMEOUT,
    maxQueue = Number.POSITIVE_INFINITY,
    extensionModules = [],
  }: PoolOptions = {}) {
    requireOption(Number.isInteger(workers) && workers > 0, 'workers', 'a whole number above 0', workers);
    requireOption(typeof maxQueue === 'number' && maxQueue >= 0, 'maxQueue', 'a number, 0 or more', maxQueue);
    requireOption(Array.isArray(extensionModules), 'extensionModules', 'an array', extensionModules);
    requireTimeout(timeout);
    this.#workers = workers;
    this.#turns = new Turns(workers);
    this.#timeout = timeout;
    this.#maxQueue = maxQueue;
    this.#extensionModules = extensionModules.map(String);
  }

  /** Draws and encodes a document, as PNG unless `format` says otherwise. */
  render(source: Source, options: PoolJobOptions = {}): Promise<Rendered> {
    return this.renderWith(source, options, {});
  }

  /** @internal */
  renderWith(source: Source, options: PoolJobOptions, extras: Extras): Promise<Rendered> {
    return this.#track(async () => {
      checkJob(source, options);
      const { picture, bytes } = await this.#run(source, options, extras);
      return { ...picture, bytes: bytes as Bytes };
    });
  }

  /** Draws a document into a file, as `exportPicture` does. A job that fails or is stopped leaves the file as it was. */
  exportPicture(source: Source, file: string | URL, options: PoolJobOptions = {}): Promise<ExportedPicture> {
    return this.#track(async () => {
      checkJob(source, options);
      const path = pathOf(file) as string;
      requireOption(path !== undefined, "A pool's output", 'a path or a file: URL', file);
      const format = chooseFormat(PICTURE_FORMATS, options.format, path);
      refuseToReplace(source, options.protect, [path]);
      const fill = (draft: string) =>
        this.#run(source, { ...options, format }, { draft: isAbsolute(draft) ? draft : process.cwd() + sep + draft });
      return (await replaceFile(path, fill)).picture;
    });
  }

  /**
   * Starts every thread, has each draw a small document with these options, and keeps them from then on. The first
   * real jobs then wait neither for a thread, nor for code, extensions or fonts to load.
   */
  async warmUp(options: Pick<PoolJobOptions, 'fonts' | 'format'> = {}): Promise<void> {
    if (this.#isClosed) throw new TulisError('disposed', 'The pool is closed');
    checkJob(WARM_UP, options);
    let release = (): void => {};
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    let arrived = 0;
    // Each waits for its image until all have asked, or the first thread to start would take them all.
    const read = async (): Promise<ReadResult> => {
      if (++arrived === this.#workers) release();
      return released.then(() => ({}));
    };
    const job = { ...options, timeout: Number.POSITIVE_INFINITY };
    const runs = Array.from({ length: this.#workers }, () => this.#run(WARM_UP, job, { read }, false).finally(release));
    const ended = Promise.allSettled(runs);
    this.#warmUps.add(ended);
    await Promise.all(runs).finally(() => ended.then(() => this.#warmUps.delete(ended)));
    if (this.#threads) this.#threads.options.minThreads = this.#workers;
  }

  /** What the pool is doing now, and has done. */
  statistics(): PoolStatistics {
    const running = this.#running;
    return {
      threads: this.#threads?.threads.length ?? 0,
      running,
      waiting: this.#jobs.size - running,
      ...this.#totals,
    };
  }

  /** Takes no more jobs, waits for those it has, and ends the threads. An idle pool does not keep a process alive. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled([...this.#jobs, ...this.#warmUps]);
    await this.#threads?.destroy();
  }

  async #track<T>(start: () => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new TulisError('disposed', 'The pool is closed');
    if (this.#jobs.size >= this.#workers + this.#maxQueue) {
      this.#totals.refused++;
      throw new TulisError('queue-full', `The pool is busy, and its queue of ${this.#maxQueue} is full`);
    }
    const job = start();
    this.#jobs.add(job);
    try {
      const result = await job;
      this.#totals.completed++;
      return result;
    } catch (error) {
      this.#totals.failed++;
      throw error;
    } finally {
      this.#jobs.delete(job);
    }
  }

  async #startThreads(): Promise<Piscina<Task, Outcome>> {
    const { Piscina, filename } = threadPool();
    const threads = new Piscina<Task, Outcome>({
      filename,
      minThreads: 0,
      maxThreads: this.#workers,
      idleTimeout: IDLE_MILLISECONDS,
      // Waiting on atomics would keep a thread's event loop from turning, which is when native memory is freed.
      atomics: 'disabled',
      recordTiming: false,
    });
    threads.on('message', (message?: { started?: number }) => this.#onStart.get(message?.started ?? 0)?.());
    // A thread that fails between jobs is replaced, and no job is the worse for it.
    threads.on('error', () => {});
    this.#threads = threads;
    return threads;
  }

  #taskOf(source: Source, given: PoolJobOptions, draft: string | undefined): Task {
    const { signal, protect, baseUrl, fonts, resources, ...options } = given;
    return {
      id: ++this.#lastId,
      source: source instanceof URL ? { href: source.href } : source,
      format: chooseFormat(PICTURE_FORMATS, options.format),
      options: {
        ...options,
        baseUrl: baseUrl instanceof URL ? baseUrl.href : baseUrl,
        fonts: { ...fonts, data: undefined },
        resources: { ...resources, load: undefined },
      },
      fonts: fonts?.data?.map(shareFont),
      extensionModules: this.#extensionModules,
      draft,
    };
  }

  async #run(
    source: Source,
    options: PoolJobOptions,
    { draft, read }: Extras,
    isCounted = true,
  ): Promise<Extract<Outcome, { picture: unknown }>> {
    const { timeout = this.#timeout, resources } = options;
    const task = this.#taskOf(source, options, draft);
    const { stop, end } = stopperOf(options.signal);
    const { signal } = stop;
    const givenAt = performance.now();
    let startedAt: number | undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    this.#onStart.set(task.id, () => {
      startedAt = performance.now();
      if (isCounted) this.#running++;
      timer = startTimer(() => stop.abort(timeoutError(timeout)), timeout);
    });
    const load = resources?.load;
    const answer = read ?? (load && ((url: URL) => resultOfRead(() => load(url, { signal }))));
    try {
      this.#starting ??= this.#startThreads();
      const threads = await this.#starting;
      const outcome = await this.#turns.take(signal, () => runOn(threads, task, signal, answer, read !== undefined));
      if ('picture' in outcome) return outcome;
      throw 'thrown' in outcome
        ? outcome.thrown
        : new TulisError(outcome.failure.code, outcome.failure.message, outcome.failure);
    } catch (error) {
      if (signal.aborted) throw signal.reason;
      // Loads that are still on their way serve nobody now.
      stop.abort(error);
      throw error;
    } finally {
      end();
      clearTimeout(timer);
      this.#onStart.delete(task.id);
      if (isCounted) this.#count(givenAt, startedAt);
    }
  }

  #count(givenAt: number, startedAt: number | undefined): void {
    const now = performance.now();
    if (startedAt !== undefined) this.#running--;
    this.#totals.waitMilliseconds += (startedAt ?? now) - givenAt;
    this.#totals.runMilliseconds += now - (startedAt ?? now);
  }
}

async function runOn(
  threads: Piscina<Task, Outcome>,
  task: Task,
  signal: AbortSignal,
  answer: ((url: URL) => Promise<ReadResult>) | undefined,
  forAll: boolean,
): Promise<Outcome> {
  const channel = answer && new MessageChannel();
  if (answer && channel) answerReads(channel.port1, answer);
  try {
    const owner = channel && { port: channel.port2, forAll };
    return await threads.run({ ...task, owner }, { signal, transferList: (owner ? [owner.port] : []) as never });
  } catch (cause) {
    if ((cause as Error | undefined)?.name === 'DataCloneError') {
      throw new TulisError('bad-option', `An option cannot be sent to a worker thread: ${messageOf(cause)}`, { cause });
    }
    throw new TulisError('worker-failed', `The worker thread ended during the job: ${messageOf(cause)}`, { cause });
  } finally {
    channel?.port1.close();
  }
}
