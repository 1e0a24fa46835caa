import type { Redis } from 'ioredis';
import { messageOf, TulisError } from '../../core/errors.js';
import { requireOption } from '../options.js';

export type BullMq = typeof import('bullmq');

export interface QueueAddress {
  readonly url: string;
  /** The server as messages name it, with no password. */
  readonly server: string;
  readonly name: string;
}

/** BullMQ's keys begin with it. */
export const KEY_PREFIX = 'tulis';
const CONNECT_MILLISECONDS = 8000;
const LONGEST_RETRY_PAUSE = 1000;

export function addressOf(url: string | URL, name = 'render'): QueueAddress {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // The text is not repeated, since it may hold a password.
  if (!parsed?.hostname || !/^rediss?:$/.test(parsed.protocol)) {
    throw new TulisError('bad-option', 'The queue must be a URL such as redis://HOST:PORT, or rediss:// for TLS');
  }
  requireOption(
    typeof name === 'string' && /^[\w.-]+$/.test(name),
    "The queue's name",
    'letters, digits, _, . and -',
    name,
  );
  return { url: parsed.href, server: `${parsed.hostname}:${parsed.port || 6379}`, name };
}

export function unavailable({ server }: QueueAddress, what: string, cause: unknown): TulisError {
  const reason = messageOf(cause) || ((cause as NodeJS.ErrnoException).code ?? 'no reason is given');
  return new TulisError('queue-unavailable', `${what} Redis at ${server}: ${reason}`, { cause });
}

async function loadPeers(): Promise<[BullMq, { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    const isMissing = /MODULE_NOT_FOUND/.test((cause as NodeJS.ErrnoException).code ?? '');
    const problem = isMissing ? 'Install them: npm install bullmq ioredis' : `They do not load: ${messageOf(cause)}`;
    throw new TulisError('queue-unavailable', `The queue needs the packages bullmq and ioredis. ${problem}`, { cause });
  }
}

/** Fails at once where Redis is not there now. Once connected, it reconnects for ever and commands wait for that. */
export async function connect(address: QueueAddress): Promise<{ bullmq: BullMq; redis: Redis }> {
  const [bullmq, { Redis }] = await loadPeers();
  let wasReady = false;
  const redis = new Redis(address.url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    keepAlive: 10_000,
    disconnectTimeout: 100,
    retryStrategy: (tries) => (wasReady ? Math.min(tries * 100, LONGEST_RETRY_PAUSE) : null),
  });
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await new Promise<unknown>((resolve, reject) => {
      // This listener stays, so that later errors are not printed: whoever waits for an answer reports them.
      redis.on('error', reject);
      timer = setTimeout(reject, CONNECT_MILLISECONDS, new Error('it does not answer'));
      redis
        .connect()
        .then(() => redis.ping())
        .then(resolve, reject);
    });
  } catch (cause) {
    redis.disconnect();
    throw unavailable(address, 'Cannot reach', cause);
  } finally {
    clearTimeout(timer);
  }
  wasReady = true;
  return { bullmq, redis };
}
