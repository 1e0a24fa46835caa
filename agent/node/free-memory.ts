import { setImmediate } from 'node:timers/promises';

/**
 * Lets the event loop turn. Skia's pixels and a closed jsdom window are freed only between turns, which a caller's
 * `await` loop would otherwise never allow.
 */
export function letMemoryGo(): Promise<void> {
  return setImmediate();
}
