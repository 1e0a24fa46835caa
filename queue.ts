/// <reference lib="dom" preserve="true" />
// `tulis/queue`: drawing on other machines, through Redis.

export { type QueueWorker, startWorker, type WorkerOptions } from './agent/queue/queue-worker.js';
export { type QueueOptions, type QueueStatistics, RenderQueue } from './agent/queue/render-queue.js';
