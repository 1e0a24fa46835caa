import { TulisError } from '../../core/errors.js';
import { type ExportPictureOptions, requireOptions } from '../export/export-picture.js';
import { requireTimeout } from '../export/timeout.js';
import { requireOption, type Source } from '../options.js';

/** Functions cannot be sent to another thread. */
const UNSENDABLE = ['extensions', 'clock', 'codecs', 'configure', 'onProgress'] as const;

export interface PoolJobOptions extends Omit<ExportPictureOptions, (typeof UNSENDABLE)[number]> {
  /** In place of the pool's. */
  timeout?: number;
}

/** Checks what must be right for a job to be sent at all. Whoever draws it checks the rest. */
export function checkJob(source: Source, options: PoolJobOptions): void {
  const isSource = typeof source === 'string' || source instanceof URL || ArrayBuffer.isView(source);
  if (!isSource) throw new TulisError('bad-option', 'The source must be SVG markup, its bytes, or a file: URL');
  requireOptions(options);
  const { timeout = 1, fonts, resources, signal } = options;
  requireTimeout(timeout);
  const data = fonts?.data ?? [];
  requireOption(
    Array.isArray(data) && data.every(ArrayBuffer.isView),
    'fonts.data',
    'an array of Uint8Array',
    typeof data,
  );
  requireOption(
    !resources?.load || typeof resources.load === 'function',
    'resources.load',
    'a function',
    resources?.load,
  );
  requireOption(!signal || typeof signal.addEventListener === 'function', 'signal', 'an AbortSignal', signal);
  const name = UNSENDABLE.find((one) => (options as ExportPictureOptions)[one] !== undefined);
  if (!name) return;
  const hint = name === 'extensions' ? '; give the pool extensionModules' : '';
  throw new TulisError('bad-option', `${name} cannot be sent to a worker thread${hint}`);
}

/** A controller that is aborted, with a `TulisError`, when the caller's signal is. `end` also stops listening. */
export function stopperOf(signal: AbortSignal | undefined): { stop: AbortController; end(): void } {
  const stop = new AbortController();
  const abort = (): void => stop.abort(new TulisError('aborted', 'The job was aborted', { cause: signal?.reason }));
  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);
  return { stop, end: () => signal?.removeEventListener('abort', abort) };
}
