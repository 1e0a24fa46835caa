import { randomUUID } from 'node:crypto';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { getOrCreate } from '../../core/collections.js';
import { TulisError } from '../../core/errors.js';
import { type BullMq, connect, KEY_PREFIX, type QueueAddress, unavailable } from './connection.js';
import { fontKey, JOB_VERSION, type JobData, type Reply, repliesKey, unpackReply } from './job-format.js';

interface Pending {
  readonly data: JobData;
  readonly resolve: (reply: Reply) => void;
  readonly reject: (error: unknown) => void;
  /** For how many checks in a row Redis has not known the job. */
  absences: number;
  /** Most jobs are done before their second check, and so need none. */
  isNew: boolean;
}

const CHECK_MILLISECONDS = 1000;
/** A job leaves Redis a moment before its reply is here, so one absence means nothing. */
const ABSENCES_WHEN_LOST = 2;
const FONT_MILLISECONDS = 3_600_000;
/** A worker answers a failure and completes the job, so only one that it could not answer is kept, for a while. */
const JOB_SETTINGS = { removeOnComplete: true, removeOnFail: { age: 3600, count: 1000 } };

/** A sender's connections: it adds jobs, takes their replies, and adds again what Redis has lost. */
export class SenderLink {
  /** Why it is of no more use. */
  failure: TulisError | undefined;
  readonly #address: QueueAddress;
  readonly #patience: number;
  readonly #sender = randomUUID();
  readonly #redis: Redis;
  /** It blocks while it waits, and so needs a connection of its own. */
  readonly #listener: Redis;
  readonly #queue: Queue<JobData>;
  readonly #pending = new Map<string, Pending>();
  readonly #uploads = new Map<string, Promise<unknown>>();
  readonly #waiting = new Set<(error: TulisError) => void>();
  readonly #timer = setInterval(() => this.#tick(), CHECK_MILLISECONDS);
  /** How many ticks the present check has waited for Redis. Time would also count this process's own stalls. */
  #ticksOfCheck: number | undefined;
  #lastId = 0;

  static async open(address: QueueAddress, patience: number): Promise<SenderLink> {
    const { bullmq, redis } = await connect(address);
    return new SenderLink(address, patience, bullmq, redis);
  }

  private constructor(address: QueueAddress, patience: number, bullmq: BullMq, redis: Redis) {
    this.#address = address;
    this.#patience = patience;
    this.#redis = redis;
    this.#listener = redis.duplicate().on('error', () => {});
    // Nobody reads BullMQ's own events, so few are kept.
    const streams = { events: { maxLen: 100 } };
    this.#queue = new bullmq.Queue<JobData>(address.name, { connection: redis, prefix: KEY_PREFIX, streams });
    this.#queue.on('error', () => {});
    void this.#listen();
  }

  /** Adds a job, and gives a worker's reply. */
  send(job: Omit<JobData, 'version' | 'sender'>, signal: AbortSignal): Promise<Reply> {
    const id = `${this.#sender}-${++this.#lastId}`;
    const data: JobData = { version: JOB_VERSION, sender: this.#sender, ...job };
    let withdraw = (): void => {};
    const reply = new Promise<Reply>((resolve, reject) => {
      signal.throwIfAborted();
      withdraw = () => {
        reject(signal.reason);
        // A job that a worker holds cannot be removed. Its reply is ignored.
        this.#queue.remove(id).catch(() => {});
      };
      signal.addEventListener('abort', withdraw);
      this.#pending.set(id, { data, resolve, reject, absences: 0, isNew: true });
      this.#add(id, data).catch(reject);
    });
    return this.#whileLinked(reply).finally(() => {
      this.#pending.delete(id);
      signal.removeEventListener('abort', withdraw);
    });
  }

  /** Stores a font for the workers, unless it is there. */
  upload(hash: string, font: Uint8Array): Promise<unknown> {
    const store = async (): Promise<unknown> =>
      (await this.#redis.pexpire(fontKey(hash), FONT_MILLISECONDS)) ||
      this.#redis.set(
        fontKey(hash),
        Buffer.from(font.buffer, font.byteOffset, font.byteLength),
        'PX',
        FONT_MILLISECONDS,
      );
    return getOrCreate(this.#uploads, hash, () => this.#whileLinked(store()).finally(() => this.#uploads.delete(hash)));
  }

  async counts(): Promise<{ workers: number; waiting: number; active: number }> {
    const asked = Promise.all([this.#queue.getWorkersCount(), this.#queue.getJobCounts('waiting', 'active')]);
    const [workers, { waiting, active }] = await this.#whileLinked(asked);
    return { workers, waiting, active };
  }

  close(reason = new TulisError('disposed', 'The queue is closed')): void {
    this.failure ??= reason;
    clearInterval(this.#timer);
    for (const reject of this.#waiting) reject(reason);
    this.#queue.close().catch(() => {});
    this.#listener.disconnect();
    this.#redis.disconnect();
  }

  /** Commands wait for ever while Redis is away, so each wait must also end with the link. */
  #whileLinked<T>(work: Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.failure) reject(this.failure);
      this.#waiting.add(reject);
      work
        .then(resolve, (error) =>
          reject(error instanceof TulisError ? error : unavailable(this.#address, 'A command failed in', error)),
        )
        .finally(() => this.#waiting.delete(reject));
    });
  }

  /** Adding a job that is there already does nothing. */
  #add(jobId: string, data: JobData): Promise<unknown> {
    return this.#queue.add('render', data, { ...JOB_SETTINGS, jobId });
  }

  async #listen(): Promise<void> {
    try {
      while (!this.failure) {
        const popped = await this.#listener.blpopBuffer(repliesKey(this.#sender), 0);
        if (!popped) continue;
        const { job, reply } = unpackReply(popped[1]);
        this.#pending.get(job)?.resolve(reply);
      }
    } catch (error) {
      this.close(unavailable(this.#address, 'Cannot read a reply from', error));
    }
  }

  #tick(): void {
    if (this.#ticksOfCheck === undefined) {
      if (this.#waiting.size === 0) return;
      this.#ticksOfCheck = 0;
      // What fails here is tried again at the next tick.
      const done = (): void => {
        this.#ticksOfCheck = undefined;
      };
      this.#check().then(done, done);
    } else if (++this.#ticksOfCheck * CHECK_MILLISECONDS >= this.#patience) {
      this.close(
        unavailable(this.#address, 'Lost', new Error(`it has not answered for ${this.#patience / 1000} seconds`)),
      );
    }
  }

  /** A restart of Redis can lose a job or its reply, and a broken connection the reply. */
  async #check(): Promise<void> {
    const repliesWaiting = await this.#redis.llen(repliesKey(this.#sender));
    const checks = Array.from(this.#pending, async ([id, pending]) => {
      if (pending.isNew) {
        pending.isNew = false;
        return;
      }
      const state = await this.#queue.getJobState(id);
      if (state === 'failed') {
        const reason = (await this.#queue.getJob(id))?.failedReason;
        pending.reject(new TulisError('worker-failed', `No worker could finish the job: ${reason}`));
        await this.#queue.remove(id);
      } else if (state !== 'unknown' || repliesWaiting > 0) pending.absences = 0;
      else if (++pending.absences >= ABSENCES_WHEN_LOST && this.#pending.has(id)) {
        pending.absences = 0;
        await this.#add(id, pending.data);
      }
    });
    await Promise.all(checks);
  }
}
