const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const cleanups = new Set<() => void>();

function cleanUp(): void {
  for (const cleanup of cleanups) cleanup();
}

/** Listening has switched off the default of ending the process, so restore it, unless the host listens too. */
function onStopSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  cleanUp();
  process.off(signal, onStopSignal);
  process.kill(process.pid, signal);
}

/** Runs `cleanup` when `work` is over, or when the process ends before that. */
export async function withCleanup<T>(cleanup: () => void, work: () => Promise<T>): Promise<T> {
  const listen = (method: 'prependListener' | 'off'): void => {
    const events: NodeJS.EventEmitter = process;
    events[method]('exit', cleanUp);
    for (const signal of STOP_SIGNALS) events[method](signal, onStopSignal);
  };
  if (cleanups.add(cleanup).size === 1) listen('prependListener');
  try {
    return await work();
  } finally {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) listen('off');
    cleanup();
  }
}
