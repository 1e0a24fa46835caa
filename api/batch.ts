export type { PoolJobOptions } from '../agent/pool/job-options.js';
export { type PoolOptions, type PoolStatistics, RenderPool } from '../agent/pool/render-pool.js';
