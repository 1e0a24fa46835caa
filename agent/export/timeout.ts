import { TulisError } from '../../core/errors.js';
import { requireOption } from '../options.js';

const LONGEST_TIMER = 2 ** 31 - 1;

export function requireTimeout(timeout: number, name = 'timeout'): void {
  requireOption(typeof timeout === 'number' && timeout > 0, name, 'a number above 0', timeout);
}

/** `setTimeout`, but a delay too long for it never fires, where that would fire at once. */
export function startTimer(fire: () => void, milliseconds: number): ReturnType<typeof setTimeout> | undefined {
  return milliseconds <= LONGEST_TIMER ? setTimeout(fire, milliseconds) : undefined;
}

export function timeoutError(timeout: number): TulisError {
  return new TulisError('limit-exceeded', `The job took longer than its timeout of ${timeout} ms`, {
    limit: 'timeout',
  });
}
