import { messageOf } from '../../core/errors.js';

/** The reason in a file system error, such as "permission denied", without its code and path. */
export function systemReasonOf(error: unknown): string | undefined {
  return /^E[A-Z]+: ([^,]+)/.exec(messageOf(error))?.[1];
}
