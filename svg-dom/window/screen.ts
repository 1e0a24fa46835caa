import type { Realm } from '../idl/realm.js';

const SIDES = {
  width: 'innerWidth',
  availWidth: 'innerWidth',
  height: 'innerHeight',
  availHeight: 'innerHeight',
} as const;

/** jsdom's screen has no size. As in a headless browser, the window fills this one. */
export function sizeScreen({ window }: Realm): void {
  if (window.screen?.width !== 0) return;
  for (const [name, side] of Object.entries(SIDES)) {
    Object.defineProperty(window.screen, name, { get: () => window[side], enumerable: true, configurable: true });
  }
}
