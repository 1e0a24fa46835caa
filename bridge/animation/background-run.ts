import { messageOf } from '../../core/errors.js';
import { ClockDriver } from './clock-driver.js';
import type { SVGAnimationEngine } from './svg-animation-engine.js';

/** Wakes an engine for its events and timers, and for nothing else. Gives a function that stops that. */
export function runInBackground(engine: SVGAnimationEngine): () => void {
  const { context, events } = engine;
  const driver = new ClockDriver(engine, {
    paints: false,
    step() {
      engine.sample();
      driver.markCurrent();
    },
    onError(error) {
      // Nobody awaits this work, and a document must not end the process.
      context.warn('animation-stopped', `The animations have stopped: ${messageOf(error)}`);
      stop();
    },
  });
  // One event a task, as in a browser, so that what awaits one is ready for the next.
  const deliver = (): void => {
    if (events.scheduleDelivery === scheduleDelivery) events.deliverOne();
  };
  const scheduleDelivery = (): void => void context.userAgent.clock.schedule(deliver, 0, true);
  const stop = (): void => {
    driver.dispose();
    if (events.scheduleDelivery === scheduleDelivery) events.scheduleDelivery = undefined;
  };
  events.scheduleDelivery = scheduleDelivery;
  context.onDispose(stop);
  driver.start();
  return stop;
}
