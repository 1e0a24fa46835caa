import { Command } from 'commander';
import { addSettingFlags, type DocumentFlags, extensionModulesOf, plainOptionsFrom } from './document-flags.js';
import { parseCount, parsePositive } from './flag-values.js';
import { printLine } from './report.js';

interface WorkerFlags extends DocumentFlags {
  queue: string;
  queueName?: string;
  jobs?: number;
  timeout?: number;
  tries?: number;
  lease?: number;
  keepResults?: number;
}

const EXAMPLES = `
Examples:
  tulis worker --queue redis://queue.internal
  tulis render icons --out-dir png --queue redis://queue.internal`;

export function workerCommand(): Command {
  const command = new Command('worker')
    .description('draw the jobs of a queue in Redis, until SIGTERM or Ctrl+C')
    .requiredOption('--queue <url>', 'redis://HOST:PORT, or rediss:// for TLS')
    .option('--queue-name <name>', 'tells apart several queues on one Redis (default: render)')
    .option('-j, --jobs <count>', 'threads (default: one for each processor)', parseCount)
    .option('--timeout <seconds>', 'give up on a job after this long (default: 30)', parsePositive)
    .option('--tries <count>', 'for a document that ends its worker (default: 3)', parseCount)
    .option('--lease <seconds>', "silence after which others take this worker's jobs (default: 10)", parsePositive)
    .option('--keep-results <seconds>', 'how long results wait for their sender (default: 3600)', parsePositive);
  return addSettingFlags(command).addHelpText('after', EXAMPLES).action(run);
}

async function run(flags: WorkerFlags): Promise<void> {
  const milliseconds = (seconds: number | undefined): number | undefined => seconds && Math.ceil(seconds * 1000);
  const say = (line: string): void => void (flags.quiet || printLine(line));
  const { limits, fonts } = await plainOptionsFrom(flags);
  const { startWorker } = await import('../queue.js');
  const starting = startWorker(flags.queue, {
    ...{ name: flags.queueName, workers: flags.jobs, tries: flags.tries, limits, fonts },
    timeout: milliseconds(flags.timeout),
    lease: milliseconds(flags.lease),
    keepResults: milliseconds(flags.keepResults),
    extensionModules: extensionModulesOf(flags),
    onNotice: (message) => printLine(`tulis: warning: ${message}`),
  });
  const stopped = new Promise<void>((resolve) => {
    // With the listeners gone, a second signal ends the process at once.
    const stop = (): void => {
      process.off('SIGTERM', stop).off('SIGINT', stop);
      resolve();
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
  const worker = await starting;
  const { threads } = worker.statistics();
  say(`Taking jobs on ${threads} ${threads === 1 ? 'thread' : 'threads'}`);
  await stopped;
  say('Finishing the jobs in hand');
  await worker.close();
  // A connection that is still trying to reach Redis must not keep the process.
  setTimeout(() => process.exit(), 1000).unref();
}
