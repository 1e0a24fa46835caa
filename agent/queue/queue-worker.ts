import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import type { Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { Budget } from '../../core/budget.js';
import { messageOf, TulisError } from '../../core/errors.js';
import type { Limits } from '../../core/limits.js';
import { type FontOptions, requireOption } from '../options.js';
import { type PoolOptions, type PoolStatistics, RenderPool } from '../pool/render-pool.js';
import { failureOf } from '../pool/task.js';
import { addressOf, connect, KEY_PREFIX } from './connection.js';
import { JobDrawer } from './draw-job.js';
import { packReply, type Reply, readJob, repliesKey, senderOf, triesKey } from './job-format.js';

export interface WorkerOptions extends Omit<PoolOptions, 'maxQueue'> {
  /** Tells apart several queues on one Redis. The default is `render`. */
  name?: string;
  /** A job may lower these, and the `timeout`, but never raise them. */
  limits?: Partial<Limits>;
  /** For every job, after the job's own. */
  fonts?: FontOptions;
  /** How often a document is drawn that ends its worker or thread each time. The default is 3. */
  tries?: number;
  /** Milliseconds without a sign of life after which others take a worker's jobs. The default is 10,000. */
  lease?: number;
  /** Milliseconds for which results wait for their sender. The default is an hour. */
  keepResults?: number;
  /** Told, in one line, when Redis goes away or comes back, and of other trouble that no job is failed for. */
  onNotice?: (message: string) => void;
}

export interface QueueWorker {
  /** Those of its pool. */
  statistics(): PoolStatistics;
  /** Takes no more jobs, finishes those in hand, and disconnects. */
  close(): Promise<void>;
}

/** BullMQ counts a death against every job that a worker held, so its own limit is only a last resort. */
const MOST_STALLS = 100;
/** Milliseconds for which closing waits for a Redis that is away. Others then take the jobs in hand. */
const CLOSING_PATIENCE = 5000;

/** Runs work side by side, but for what must run alone: that waits for all before it, and all after it waits too. */
function createGate(): <T>(alone: boolean, work: () => Promise<T>) => Promise<T> {
  const entered = new Set<Promise<unknown>>();
  let lastAlone: Promise<unknown> = Promise.resolve();
  return (alone, work) => {
    const result = (alone ? Promise.all(entered) : lastAlone).then(work);
    const left: Promise<unknown> = Promise.allSettled([result]).then(() => entered.delete(left));
    entered.add(left);
    if (alone) lastAlone = left;
    return result;
  };
}

function createProcessor(redis: Redis, drawer: JobDrawer, tries: number, keep: number): (job: Job) => Promise<void> {
  const gate = createGate();
  const transact = async (commands: ReturnType<Redis['multi']>): Promise<unknown> => {
    const results = (await commands.exec()) ?? [];
    const error = results.find(([one]) => one)?.[0];
    if (error) throw error;
    return results[0]?.[1];
  };
  const replyTo = async ({ id = '', data, stalledCounter }: Job): Promise<Reply> => {
    const job = readJob(data);
    // After one death a job runs alone, so each further death that is counted here is its document's own doing.
    let deaths =
      stalledCounter > 0 ? Number(await transact(redis.multi().incr(triesKey(id)).pexpire(triesKey(id), keep))) : 0;
    for (; deaths < tries; deaths++) {
      try {
        return await drawer.draw(job);
      } catch (error) {
        if (!(error instanceof TulisError && error.code === 'worker-failed')) throw error;
      }
    }
    throw new TulisError(
      'worker-failed',
      `The document ended its worker ${tries === 1 ? 'once' : `${tries} times`}, and is given up`,
    );
  };
  return (job) =>
    gate(job.stalledCounter > 0, async () => {
      const sender = senderOf(job.data);
      if (!sender) throw new Error('The job does not name its sender');
      const reply = await replyTo(job).catch((error: unknown) => ({
        failure: failureOf(error instanceof TulisError ? error : new TulisError('worker-failed', messageOf(error))),
      }));
      await transact(
        redis
          .multi()
          .rpush(repliesKey(sender), packReply(job.id ?? '', reply))
          .pexpire(repliesKey(sender), keep),
      );
    });
}

/**
 * Takes jobs from a queue in Redis and draws them on a pool of threads. It resolves once it is taking them.
 *
 * @example
 * const worker = await startWorker('redis://queue.internal', { timeout: 10_000 });
 * process.once('SIGTERM', () => worker.close());
 */
export async function startWorker(url: string | URL, options: WorkerOptions = {}): Promise<QueueWorker> {
  const { workers = availableParallelism(), timeout = 30_000, extensionModules, limits = {}, fonts = {} } = options;
  const { tries = 3, lease = 10_000, keepResults = 3_600_000, onNotice = () => {} } = options;
  const address = addressOf(url, options.name);
  for (const [name, value] of Object.entries({ tries, lease, keepResults })) {
    requireOption(Number.isInteger(value) && value > 0, name, 'a whole number above 0', value);
  }
  const policy = { timeout, fonts, limits };
  const pool = new RenderPool({ workers, timeout, extensionModules });
  const { bullmq, redis } = await connect(address);
  try {
    // A worker with a bad extension or limit must not start, or it would fail every job that it takes.
    new Budget(limits).checkpoint();
    await pool.warmUp({ fonts });
  } catch (error) {
    redis.disconnect();
    await pool.close();
    throw error;
  }
  const worker = new bullmq.Worker(
    address.name,
    createProcessor(redis, new JobDrawer(pool, redis, policy), tries, keepResults),
    {
      connection: redis,
      prefix: KEY_PREFIX,
      // So that no thread idles while its next job is on the way.
      concurrency: 2 * workers,
      lockDuration: lease,
      stalledInterval: Math.ceil(lease / 2),
      maxStalledCount: MOST_STALLS,
      runRetryDelay: 1000,
    },
  );
  let isAway = false;
  let lastTrouble = '';
  redis.on('reconnecting', () => {
    if (!isAway) onNotice(`Lost Redis at ${address.server}; trying again`);
    isAway = true;
  });
  redis.on('ready', () => {
    if (isAway) onNotice(`Redis at ${address.server} is back`);
    isAway = false;
  });
  worker.on('error', ({ message }) => {
    if (redis.status === 'ready' && message && message !== lastTrouble) onNotice(message);
    lastTrouble = message;
  });
  await worker.waitUntilReady();

  const close = async (): Promise<void> => {
    const closed = worker.close().then(
      () => true,
      () => true,
    );
    while (!(await Promise.race([closed, setTimeout(CLOSING_PATIENCE, false, { ref: false })])) && !isAway);
    worker.disconnect().catch(() => {});
    redis.disconnect();
    await pool.close();
  };
  let closing: Promise<void> | undefined;
  return {
    statistics: () => pool.statistics(),
    close: () => {
      closing ??= close();
      return closing;
    },
  };
}
