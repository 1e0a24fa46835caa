import type { BridgeContext } from '../../bridge/bridge-context.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { AnimationFrames } from './animation-frames.js';

/** As in HTML, timers that set each other slow down, so that time always moves on. */
const FREE_NESTING = 5;
const LEAST_NESTED_MILLISECONDS = 4;

type Callback = (...values: unknown[]) => unknown;

/** Puts a global's timers, animation frames, `performance.now` and `Date` on the document's clock, until disposal. */
export function installTimers(
  context: BridgeContext,
  global: DomWindow,
  report: (error: unknown) => void,
): AnimationFrames {
  const engine = context.getAnimationEngine();
  // A script that seeks or pauses the animations does not move its own clock.
  const seconds = (): number => engine.currentTime - engine.timers.shifted;
  const now = (): number => Math.round(seconds() * 1e5) / 100;
  const frames = new AnimationFrames(engine.timers, seconds);
  const pending = new Map<number, () => void>();
  let lastId = 0;
  let nesting = 0;
  let reset: NodeJS.Immediate | undefined;

  const call = (handler: unknown, values: unknown[], depth: number): void => {
    nesting = depth;
    try {
      if (typeof handler === 'function') (handler as Callback).apply(global, values);
      else global.eval(String(handler));
    } catch (error) {
      report(error);
    }
    // Promises that the callback has settled go on at its depth; a later task starts afresh.
    clearImmediate(reset);
    reset = setImmediate(() => {
      nesting = 0;
    });
  };
  const setTimer =
    (repeats: boolean) =>
    (handler: unknown, delay: unknown, ...values: unknown[]): number => {
      const id = ++lastId;
      const arm = (depth: number): void => {
        const milliseconds = Math.max(Number(delay) | 0, depth > FREE_NESTING ? LEAST_NESTED_MILLISECONDS : 0);
        const fire = (): void => {
          if (repeats) arm(depth + 1);
          else pending.delete(id);
          call(handler, values, depth);
        };
        pending.set(id, engine.timers.set(fire, milliseconds / 1000));
      };
      arm(nesting + 1);
      return id;
    };
  const cancel = (id: unknown): void => {
    pending.get(Number(id))?.();
    pending.delete(Number(id));
  };
  const requestAnimationFrame = (callback: unknown): number => {
    if (typeof callback !== 'function') throw new global.TypeError('requestAnimationFrame needs a function');
    const id = ++lastId;
    const fire = (): void => {
      pending.delete(id);
      call(callback, [now()], 0);
    };
    pending.set(id, frames.request(fire));
    return id;
  };

  const restorers = [
    replace(global, {
      ...{ setTimeout: setTimer(false), setInterval: setTimer(true), requestAnimationFrame },
      ...{ clearTimeout: cancel, clearInterval: cancel, cancelAnimationFrame: cancel },
      Date: dateOn(global.Date, now),
    }),
    replace(global.performance, { now }),
  ];
  context.onDispose(() => {
    for (const undo of [...pending.values(), ...restorers]) undo();
  });
  return frames;
}

/** A `Date` that starts at the real time and then follows `elapsed`. */
function dateOn(RealDate: DateConstructor, elapsed: () => number): DateConstructor {
  const start = RealDate.now();
  const now = (): number => start + Math.round(elapsed());
  return new Proxy(RealDate, {
    apply: () => new RealDate(now()).toString(),
    construct: (target, values, subclass) => Reflect.construct(target, values.length > 0 ? values : [now()], subclass),
    get: (target, name) => (name === 'now' ? now : Reflect.get(target, name)),
  });
}

/** Gives a function that puts back what was there. */
function replace(target: object, members: Record<string, unknown>): () => void {
  const old = Object.keys(members).map((name) => [name, Object.getOwnPropertyDescriptor(target, name)] as const);
  for (const [name, value] of Object.entries(members)) {
    Object.defineProperty(target, name, { value, writable: true, configurable: true });
  }
  return () => {
    for (const [name, descriptor] of old) {
      if (descriptor) Object.defineProperty(target, name, descriptor);
      else Reflect.deleteProperty(target, name);
    }
  };
}
