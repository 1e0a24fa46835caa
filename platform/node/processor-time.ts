import { readFileSync } from 'node:fs';

const inMilliseconds = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1000;

/**
 * The milliseconds that this thread has worked. Where the system does not say, those of the whole process, which
 * include the jobs of other threads.
 */
export function processorTime(): number {
  const { threadCpuUsage } = process as { threadCpuUsage?: () => NodeJS.CpuUsage };
  if (threadCpuUsage) return inMilliseconds(threadCpuUsage());
  return timeOnLinux() || inMilliseconds(process.cpuUsage());
}

function timeOnLinux(): number {
  try {
    return Number.parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8'), 10) / 1e6;
  } catch {
    return 0;
  }
}
