import { RenderQueue } from '../../queue.js';
import type { RenderFlags } from '../render-flags.js';
import { printLine } from '../report.js';
import type { Batch } from './batch.js';

const DEFAULT_IN_FLIGHT = 64;
const MILLISECONDS_BETWEEN_LOOKS = 3000;

/** Connects first, so that a Redis that is not there fails before any folder is made. */
export async function sendBatch(url: string, flags: RenderFlags, createBatch: () => Batch): Promise<Batch> {
  const { queueName: name, jobs: maxInFlight = DEFAULT_IN_FLIGHT, timeout, quiet } = flags;
  if (flags.scripts) throw new Error('--scripts cannot be used with --queue: workers run no scripts');
  if (flags.extension) throw new Error('--extension cannot be used with --queue: give it to tulis worker');
  const queue = new RenderQueue(url, { name, maxInFlight });
  let hadWorkers = true;
  const lookForWorkers = async (): Promise<void> => {
    // Some hosts of Redis do not let their clients be listed.
    const { workers } = await queue.statistics().catch(() => ({ workers: 1 }));
    if (workers === 0 && hadWorkers) printLine('No worker is connected; waiting for one. Start it with tulis worker');
    hadWorkers = workers > 0;
  };
  const timer = quiet ? undefined : setInterval(lookForWorkers, MILLISECONDS_BETWEEN_LOOKS);
  try {
    await queue.connect();
    const batch = createBatch();
    await batch.drawWith(
      (source, file, options) => queue.exportPicture(source, file, { ...options, timeout: timeout && timeout * 1000 }),
      maxInFlight,
    );
    return batch;
  } finally {
    clearInterval(timer);
    await queue.close();
  }
}
