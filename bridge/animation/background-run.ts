import { messageOf } from '../../core/errors.js';
import type { SVGAnimationEngine } from './svg-animation-engine.js';

/** Wakes an engine for its events and timers, and for nothing else. Gives a function that stops that. */
export function runInBackground(engine: SVGAnimationEngine): () => void {
  const { context, events, timers } = engine;
  const { clock, budget } = context.userAgent;
  let cancel: (() => void) | undefined;
  let dueAt = Infinity;
  let isStopped = false;

  const wakeIn = (delay: number, weak: boolean): void => {
    if (isStopped || clock.now() + delay >= dueAt) return;
    cancel?.();
    dueAt = clock.now() + delay;
    cancel = clock.schedule(step, Math.max(0, Math.ceil(delay)), weak);
  };
  const step = (): void => {
    dueAt = Infinity;
    let next = Infinity;
    try {
      budget.restart();
      engine.tick();
      engine.sample();
      next = Math.min(engine.paused ? Infinity : engine.nextEventTime, timers.nextTime);
    } catch (error) {
      // Nobody awaits this work, and a document must not end the process.
      context.warn('animation-stopped', `The animations have stopped: ${messageOf(error)}`);
      stop();
    }
    wakeIn(Math.max(1, (next - engine.currentTime) * 1000), true);
    if (!events.hasWaiting) return;
    // One event a task, as in a browser, so that what awaits one is ready for the next.
    wakeIn(0, true);
    events.deliverOne();
  };
  const wake = (): void => wakeIn(0, true);
  const stops = [engine.onChange(wake), context.getUpdateManager()?.onOutdated(wake)];
  const stop = (): void => {
    isStopped = true;
    cancel?.();
    for (const one of stops) one?.();
    if (events.courier === wake) events.courier = undefined;
  };
  events.courier = wake;
  context.onDispose(stop);
  wake();
  return stop;
}
