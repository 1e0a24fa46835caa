import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { Piscina } from 'piscina';
import { TulisError } from '../../core/errors.js';
import type { ExportedPicture, ExportPictureOptions } from '../export/export-picture.js';
import { chooseFormat, PICTURE_FORMATS } from '../export/formats.js';
import { pathOf, replaceFile } from '../export/output-file.js';
import { requireOption, type Source } from '../options.js';
import type { Outcome, Task } from './task.js';
import { Turns } from './turns.js';

export interface PoolOptions {
  /** Threads at most. The default is one for each processor. */
  workers?: number;
  /** Milliseconds that a job may run before its thread is ended. The default is 30,000; `Infinity` is no limit. */
  timeout?: number;
  /** What each thread gives to `loadExtensions`. */
  extensionModules?: readonly (string | URL)[];
}

/** Functions cannot be sent to another thread. */
const UNSENDABLE = ['extensions', 'clock', 'configure', 'onProgress'] as const;

export interface PoolJobOptions extends Omit<ExportPictureOptions, (typeof UNSENDABLE)[number] | 'resources'> {
  resources?: { roots?: string[] };
  /** In place of the pool's. */
  timeout?: number;
}

const DEFAULT_TIMEOUT = 30_000;
const LONGEST_TIMER = 2 ** 31 - 1;
const IDLE_MILLISECONDS = 60_000;

function requireTimeout(timeout: number): void {
  requireOption(typeof timeout === 'number' && timeout > 0, 'timeout', 'a number above 0', timeout);
}

function requireSendable(options: ExportPictureOptions): void {
  const name = options.resources?.load ? 'resources.load' : UNSENDABLE.find((one) => options[one] !== undefined);
  if (!name) return;
  const hint = name === 'extensions' ? '; give the pool extensionModules' : '';
  throw new TulisError('bad-option', `${name} cannot be sent to a worker thread${hint}`);
}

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
  readonly #extensionModules: readonly string[];
  /** Piscina's own queue would stall when its last thread is ended. */
  readonly #turns: Turns;
  readonly #onStart = new Map<number, () => void>();
  readonly #jobs = new Set<Promise<unknown>>();
  #threads: Promise<Piscina<Task, Outcome>> | undefined;
  #lastId = 0;
  #isClosed = false;

  constructor({
    workers = availableParallelism(),
    timeout = DEFAULT_TIMEOUT,
    extensionModules = [],
  }: PoolOptions = {}) {
    requireOption(Number.isInteger(workers) && workers > 0, 'workers', 'a whole number above 0', workers);
    requireOption(Array.isArray(extensionModules), 'extensionModules', 'an array', extensionModules);
    requireTimeout(timeout);
    this.#workers = workers;
    this.#turns = new Turns(workers);
    this.#timeout = timeout;
    this.#extensionModules = extensionModules.map(String);
  }

  /** Draws and encodes a document, as PNG unless `format` says otherwise. */
  render(source: Source, options: PoolJobOptions = {}): Promise<ExportedPicture & { bytes: Uint8Array }> {
    return this.#track(async () => {
      const { picture, bytes } = await this.#run(source, options);
      return { ...picture, bytes: bytes as Uint8Array };
    });
  }

  /** Draws a document into a file, as `exportPicture` does. A job that fails or is stopped leaves the file as it was. */
  exportPicture(source: Source, file: string | URL, options: PoolJobOptions = {}): Promise<ExportedPicture> {
    return this.#track(async () => {
      const path = pathOf(file) as string;
      requireOption(path !== undefined, "A pool's output", 'a path or a file: URL', file);
      const format = chooseFormat(PICTURE_FORMATS, options.format, path);
      return (await replaceFile(path, (draft) => this.#run(source, { ...options, format }, resolve(draft)))).picture;
    });
  }

  /** Takes no more jobs, waits for those it has, and ends the threads. An idle pool does not keep a process alive. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled(this.#jobs);
    await (await this.#threads)?.destroy();
  }

  async #track<T>(start: () => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new TulisError('disposed', 'The pool is closed');
    const job = start();
    this.#jobs.add(job);
    return job.finally(() => this.#jobs.delete(job));
  }

  async #startThreads(): Promise<Piscina<Task, Outcome>> {
    const { Piscina } = await import('piscina');
    const threads = new Piscina<Task, Outcome>({
      filename: new URL('./worker.js', import.meta.url).href,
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
    return threads;
  }

  async #run(source: Source, given: PoolJobOptions, draft?: string): Promise<Extract<Outcome, { picture: unknown }>> {
    const { timeout = this.#timeout, signal, baseUrl, ...options } = given;
    requireTimeout(timeout);
    requireSendable(options);
    const task: Task = {
      id: ++this.#lastId,
      source: source instanceof URL ? { href: source.href } : source,
      format: chooseFormat(PICTURE_FORMATS, options.format),
      options: { ...options, baseUrl: baseUrl instanceof URL ? baseUrl.href : baseUrl },
      extensionModules: this.#extensionModules,
      draft,
    };
    const stop = new AbortController();
    const abort = (): void => stop.abort(new TulisError('aborted', 'The job was aborted', { cause: signal?.reason }));
    const expire = (): void =>
      stop.abort(
        new TulisError('limit-exceeded', `The job took longer than its timeout of ${timeout} ms`, { limit: 'timeout' }),
      );
    let timer: NodeJS.Timeout | undefined;
    this.#onStart.set(task.id, () => {
      if (timeout <= LONGEST_TIMER) timer = setTimeout(expire, timeout);
    });
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    try {
      this.#threads ??= this.#startThreads();
      const threads = await this.#threads;
      const outcome = await this.#turns.take(stop.signal, () => threads.run(task, { signal: stop.signal }));
      if ('picture' in outcome) return outcome;
      throw new TulisError(outcome.failure.code, outcome.failure.message, outcome.failure);
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      clearTimeout(timer);
      this.#onStart.delete(task.id);
      signal?.removeEventListener('abort', abort);
    }
  }
}
