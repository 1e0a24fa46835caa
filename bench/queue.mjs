// What a queue in Redis adds to each job: the same icons on one thread of a pool, and through a worker with one thread.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { RenderPool } from '../dist/index.js';
import { RenderQueue, startWorker } from '../dist/queue.js';
import { hasRedis, startRedis } from '../scripts/redis-server.mjs';
import { copyIcons } from './batch.mjs';
import { median, milliseconds, report } from './measure.mjs';

const JOBS = 500;
const ROUNDS = 3;

export async function queue({ scratch }) {
  if (!hasRedis) return console.log('skip The queue needs redis-server on the PATH');
  const folder = copyIcons(join(scratch, 'icons'));
  const icons = readdirSync(folder)
    .slice(0, JOBS)
    .map((name) => readFileSync(join(folder, name)));
  const server = await startRedis();
  const redis = new Redis(server.url);
  const [pool, sender] = [new RenderPool({ workers: 1 }), new RenderQueue(server.url)];
  let worker;
  const redisTime = async () => {
    const info = await redis.info('cpu');
    return ['sys', 'user'].reduce((sum, part) => sum + 1000 * new RegExp(`used_cpu_${part}:(.+)`).exec(info)[1], 0);
  };
  const timeForEach = async (work) => {
    const start = performance.now();
    await work();
    return (performance.now() - start) / JOBS;
  };
  const measure = async (drawer) => {
    const draw = (icon) => drawer.render(icon, { width: 64 });
    const alone = await timeForEach(async () => {
      for (const icon of icons) await draw(icon);
    });
    const before = await redisTime();
    const together = await timeForEach(() => Promise.all(icons.map(draw)));
    return { alone, together, redis: ((await redisTime()) - before) / JOBS };
  };
  try {
    worker = await startWorker(server.url, { workers: 1 });
    const rounds = [];
    for (let round = 0; round <= ROUNDS; round++)
      rounds.push({ pool: await measure(pool), queue: await measure(sender) });
    // The first round warms up.
    const figure = (side, name) => median(rounds.slice(1).map((round) => round[side][name]));
    const row = (work, name, atMost) => {
      const [queued, pooled] = [figure('queue', name), figure('pool', name)];
      report(
        work,
        queued / pooled,
        { atMost },
        `${milliseconds(queued - pooled)} more than ${milliseconds(pooled)} a job`,
      );
    };
    row('Icons through the queue, time over a local pool', 'together', 3);
    row('  one at a time', 'alone', 4);
    console.log(`     Redis itself works for ${milliseconds(figure('queue', 'redis'))} a job`);
  } finally {
    await Promise.all([pool.close(), sender.close(), worker?.close()]);
    redis.disconnect();
    await server.stop();
  }
}
