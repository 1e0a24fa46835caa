import type { Redis } from 'ioredis';
import { Budget } from '../../core/budget.js';
import { RecentCache } from '../../core/collections.js';
import { DEFAULT_LIMITS, type Limits } from '../../core/limits.js';
import type { FontOptions } from '../options.js';
import type { PoolJobOptions } from '../pool/job-options.js';
import { type ReadResult, resultOfRead } from '../pool/remote-reads.js';
import type { RenderPool } from '../pool/render-pool.js';
import { hashOf } from './job-fonts.js';
import { fontKey, type JobData, type Reply, requireSmall } from './job-format.js';

/** What a worker's owner has decided, and no job can widen. */
export interface WorkerPolicy {
  readonly timeout: number;
  readonly limits: Partial<Limits>;
  readonly fonts: FontOptions;
}

const KEPT_FONTS = 32;
const NOT_SENT_YET: ReadResult = { failure: { code: 'aborted', message: 'A resource is yet to be sent' } };

/** Draws jobs on a pool, from nothing but what they carry. */
export class JobDrawer {
  readonly #pool: RenderPool;
  readonly #redis: Redis;
  readonly #policy: WorkerPolicy;
  readonly #fonts = new RecentCache<string, Uint8Array>(KEPT_FONTS);

  constructor(pool: RenderPool, redis: Redis, policy: WorkerPolicy) {
    this.#pool = pool;
    this.#redis = redis;
    this.#policy = policy;
  }

  async draw({ source, options: asked, fonts: hashes, resources }: JobData): Promise<Reply> {
    const fonts = await Promise.all(hashes.map((hash) => this.#fontOf(hash)));
    if (fonts.includes(undefined)) return { needs: { urls: [], fonts: hashes.filter((_, at) => !fonts[at]) } };
    const options = this.#optionsOf(asked, fonts as Uint8Array[]);
    const missing = new Set<string>();
    const read = async ({ href }: URL): Promise<ReadResult> => {
      if (!Object.hasOwn(resources, href)) missing.add(href);
      const sent = missing.has(href) ? NOT_SENT_YET : resources[href];
      if (!('bytes' in sent) || typeof sent.bytes !== 'string') return sent as ReadResult;
      const bytes = Buffer.from(sent.bytes, 'base64');
      return resultOfRead(async () => {
        new Budget(options.limits).check('inputBytes', bytes.length);
        return bytes;
      });
    };
    try {
      const document = 'text' in source ? source.text : Buffer.from(source.base64, 'base64');
      const { bytes, ...picture } = await this.#pool.renderWith(document, options, { read });
      requireSmall('The result', bytes.length);
      if (missing.size === 0) return { picture, bytes };
    } catch (error) {
      if (missing.size === 0) throw error;
    }
    return { needs: { urls: [...missing], fonts: [] } };
  }

  #optionsOf(asked: PoolJobOptions, data: Uint8Array[]): PoolJobOptions {
    const { timeout, limits, fonts } = this.#policy;
    const lower = Object.entries(asked.limits ?? {}).filter(([name, value]) => {
      const own = limits[name as keyof Limits] ?? DEFAULT_LIMITS[name as keyof Limits];
      return typeof value === 'number' && value < own;
    });
    return {
      ...asked,
      timeout: Math.min(asked.timeout ?? timeout, timeout),
      limits: { ...limits, ...Object.fromEntries(lower) },
      fonts: {
        ...fonts,
        system: fonts.system !== false && asked.fonts?.system !== false,
        data: [...data, ...(fonts.data ?? [])],
        families: { ...fonts.families, ...asked.fonts?.families },
      },
    };
  }

  async #fontOf(hash: string): Promise<Uint8Array | undefined> {
    const known = this.#fonts.get(hash);
    if (known) return known;
    const stored = await this.#redis.getBuffer(fontKey(hash));
    if (!stored) return undefined;
    if (hashOf(stored) !== hash) {
      await this.#redis.del(fontKey(hash));
      return undefined;
    }
    // Another job may have fetched it meanwhile, and the threads know a font by its array.
    const font = this.#fonts.get(hash) ?? stored;
    this.#fonts.set(hash, font);
    return font;
  }
}
