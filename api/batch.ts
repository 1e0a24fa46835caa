export { type PoolJobOptions, type PoolOptions, RenderPool } from '../agent/pool/render-pool.js';
