import type { Budget } from '../core/budget.js';
import { platform } from '../platform/index.js';

/**
 * Lets the event loop turn. Skia's pixels and a closed jsdom window are freed only between turns, which a caller's
 * `await` loop would otherwise never allow.
 */
export function letMemoryGo(): Promise<void> {
  return platform.nextTurn();
}

/** Between two synchronous steps, gives a timer that is due the chance to abort the job. */
export async function heedSignal(budget: Budget): Promise<void> {
  if (!budget.signal) return;
  // Timers are sure to have run only after a whole turn, which the first wait may not be.
  await platform.nextTurn();
  await platform.nextTurn();
  budget.checkpoint();
}
