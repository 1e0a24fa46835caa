import type { Realm } from '../idl/realm.js';

const FRAME_MILLISECONDS = 1000 / 60;

/** Gives a window `requestAnimationFrame`, which jsdom leaves out unless it pretends to be visual. */
export function defineAnimationFrames(realm: Realm): void {
  const { window } = realm;
  if (typeof window.requestAnimationFrame === 'function') return;
  const timers = new Map<number, number>();
  let lastId = 0;
  realm.setGlobal('requestAnimationFrame', (callback: FrameRequestCallback): number => {
    if (typeof callback !== 'function') throw new window.TypeError('requestAnimationFrame needs a function');
    const id = ++lastId;
    const run = (): void => {
      timers.delete(id);
      callback(window.performance.now());
    };
    timers.set(id, window.setTimeout(run, FRAME_MILLISECONDS));
    return id;
  });
  realm.setGlobal('cancelAnimationFrame', (id: number): void => {
    window.clearTimeout(timers.get(id));
    timers.delete(id);
  });
}
