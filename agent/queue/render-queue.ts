import { Budget } from '../../core/budget.js';
import { TulisError } from '../../core/errors.js';
import { checkEncodeOptions } from '../../formats/encode.js';
import { platform } from '../../platform/index.js';
import type { Bytes } from '../../platform/platform.js';
import type { ExportedPicture } from '../export/export-picture.js';
import { chooseFormat, PICTURE_FORMATS } from '../export/formats.js';
import { filesOf, type Output, pathOf, writeOutput } from '../export/output-file.js';
import { refuseToReplace } from '../export/safeguards.js';
import { requireTimeout } from '../export/timeout.js';
import { checkOptions, requireOption, type Source } from '../options.js';
import { checkJob, type PoolJobOptions, stopperOf } from '../pool/job-options.js';
import { resultOfRead } from '../pool/remote-reads.js';
import { Turns } from '../pool/turns.js';
import { documentUrlOf, readSource } from '../read-source.js';
import { PolicyReader } from '../resource-reader.js';
import { addressOf, type QueueAddress } from './connection.js';
import { JobFonts } from './job-fonts.js';
import { checkJobOptions, type JobData, requireSmall } from './job-format.js';
import { SenderLink } from './sender-link.js';

export interface QueueOptions {
  /** Tells apart several queues on one Redis. The default is `render`. */
  name?: string;
  /** Jobs that this sender has in Redis at a time. The rest wait here, unread. The default is 64. */
  maxInFlight?: number;
  /** Milliseconds for which jobs wait for a Redis that has gone away. The default is 60,000. */
  patience?: number;
}

export interface QueueStatistics {
  /** Workers that are connected. */
  workers: number;
  /** Jobs of all senders: in Redis, and in the hands of workers. */
  waiting: number;
  active: number;
}

type Rendered = ExportedPicture & { bytes: Bytes };

/** Each level of references takes one round, and fonts another. */
const MOST_ROUNDS = 32;

const base64Of = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString('base64');

/** The options as a job carries them. What is read here stays here, and no limit is the same as the worker's. */
function jobOptionsOf(given: PoolJobOptions, url: URL | null): PoolJobOptions {
  const { signal, protect, resources, scripts, fonts, limits = {}, timeout, ...rest } = given;
  if (scripts === 'trusted') throw new TulisError('bad-option', 'A job in the queue cannot run scripts');
  const options = {
    ...rest,
    format: chooseFormat(PICTURE_FORMATS, rest.format),
    baseUrl: url?.href,
    fonts: { system: fonts?.system, families: fonts?.families },
    limits: Object.fromEntries(Object.entries(limits).filter(([, value]) => Number.isFinite(value))),
    timeout: Number.isFinite(timeout) ? timeout : undefined,
  };
  checkJobOptions(options);
  return options;
}

/**
 * Has documents drawn by the workers of a queue in Redis, as a `RenderPool` has them drawn by its threads.
 *
 * @example
 * const queue = new RenderQueue('redis://queue.internal');
 * const { bytes } = await queue.render(upload, { width: 400 });
 * await queue.close();
 */
export class RenderQueue {
  readonly #address: QueueAddress;
  readonly #patience: number;
  readonly #turns: Turns;
  readonly #fonts = new JobFonts();
  readonly #jobs = new Set<Promise<unknown>>();
  #link: Promise<SenderLink> | undefined;
  #isClosed = false;

  constructor(url: string | URL, { name, maxInFlight = 64, patience = 60_000 }: QueueOptions = {}) {
    requireOption(
      Number.isInteger(maxInFlight) && maxInFlight > 0,
      'maxInFlight',
      'a whole number above 0',
      maxInFlight,
    );
    requireTimeout(patience, 'patience');
    this.#address = addressOf(url, name);
    this.#patience = patience;
    this.#turns = new Turns(maxInFlight);
  }

  /** Draws and encodes a document, as PNG unless `format` says otherwise. It waits for as long as no worker is there. */
  render(source: Source, options: PoolJobOptions = {}): Promise<Rendered> {
    return this.#track(() => this.#render(source, options));
  }

  /** Draws a document into a file or a stream on this machine, as `exportPicture` does. */
  exportPicture(source: Source, output: Output, options: PoolJobOptions = {}): Promise<ExportedPicture> {
    return this.#track(async () => {
      checkJob(source, options);
      const format = chooseFormat(PICTURE_FORMATS, options.format, pathOf(output));
      refuseToReplace(source, options.protect, filesOf(output));
      const { bytes, ...picture } = await this.#render(source, { ...options, format });
      await writeOutput(output, bytes);
      return picture;
    });
  }

  /** Connects now, to learn early whether Redis is there. The first job would do so by itself. */
  connect(): Promise<void> {
    return this.#track(async () => void (await this.#linked()));
  }

  statistics(): Promise<QueueStatistics> {
    return this.#track(async () => (await this.#linked()).counts());
  }

  /** Takes no more jobs, waits for those it has, and disconnects. Until then the queue keeps the process alive. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.allSettled(this.#jobs);
    (await this.#link?.catch(() => undefined))?.close();
  }

  async #track<T>(start: () => Promise<T>): Promise<T> {
    if (this.#isClosed) throw new TulisError('disposed', 'The queue is closed');
    const job = start();
    this.#jobs.add(job);
    return job.finally(() => this.#jobs.delete(job));
  }

  /** After a failure, the next job tries to connect afresh. */
  async #linked(): Promise<SenderLink> {
    const opening = this.#link ?? SenderLink.open(this.#address, this.#patience);
    this.#link = opening;
    let link: SenderLink | undefined;
    try {
      link = await opening;
    } finally {
      if ((!link || link.failure) && this.#link === opening) this.#link = undefined;
    }
    return link.failure ? this.#linked() : link;
  }

  async #render(source: Source, options: PoolJobOptions): Promise<Rendered> {
    checkJob(source, options);
    checkOptions(options);
    checkEncodeOptions(options);
    const { stop, end } = stopperOf(options.signal);
    return this.#turns.take(stop.signal, () => this.#converse(source, options, stop.signal)).finally(end);
  }

  /** Sends a job, and again with whatever a worker finds missing. So the sender never parses a document. */
  async #converse(source: Source, given: PoolJobOptions, signal: AbortSignal): Promise<Rendered> {
    const url = documentUrlOf(source, { baseUrl: given.baseUrl });
    const options = jobOptionsOf(given, url);
    const link = await this.#linked();
    const budget = new Budget(given.limits, signal);
    const document = await readSource(source, budget, platform.files);
    const fonts = await this.#fonts.of(given.fonts);
    const resources: JobData['resources'] = {};
    let bytes = document.length;
    requireSmall('The document', bytes);
    const job = {
      source: typeof document === 'string' ? { text: document } : { base64: base64Of(document) },
      options,
      fonts: [...fonts.keys()],
      resources,
    };
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const reply = await link.send(job, signal);
      if ('picture' in reply) return { ...reply.picture, bytes: reply.bytes as Bytes };
      if ('failure' in reply) throw new TulisError(reply.failure.code, reply.failure.message, reply.failure);
      // Waiting in the queue is not the document's time.
      budget.restart();
      const reader = new PolicyReader(given.resources ?? {}, url, budget, platform.files);
      for (const [hash, font] of fonts) if (reply.needs.fonts.includes(hash)) await link.upload(hash, font);
      // One at a time, so that too much is noticed before it is all in memory.
      for (const href of reply.needs.urls) {
        const result = await budget.race(resultOfRead(async () => reader.read(new URL(href))));
        const read = 'bytes' in result ? result.bytes : undefined;
        bytes += href.length + (read?.length ?? 0);
        requireSmall('The document, with what it refers to,', bytes);
        resources[href] = read ? { bytes: base64Of(read) } : (result as JobData['resources'][string]);
      }
    }
    throw new TulisError('limit-exceeded', `The document's references nest more than ${MOST_ROUNDS} deep`, {
      limit: 'depth',
    });
  }
}
