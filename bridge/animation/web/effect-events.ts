import { activeDurationOf, type EffectState } from '../../../anim/effects/effect-timing.js';
import { clamp } from '../../../core/values.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { AnimationEvent } from '../event-queue.js';
import type { Animation } from './animation.js';

/** The events of a CSS animation or transition that goes from one state to another. No state means idle. */
export function eventsBetween(
  animation: Animation,
  element: SourceElement,
  old: EffectState | undefined,
  now: EffectState | undefined,
): AnimationEvent[] {
  const name = animation.animationName ?? animation.transitionProperty;
  const timing = animation.effect?.timing;
  if (name === undefined || !timing || (old?.phase === now?.phase && old?.iteration === now?.iteration)) return [];
  const family = animation.animationName === undefined ? 'transition' : 'animation';
  const end = activeDurationOf(timing);
  const start = clamp(-timing.delay, 0, end);
  const events: AnimationEvent[] = [];
  const add = (type: string, elapsed: number): void => {
    events.push({
      element,
      type: `${family}${type}` as AnimationEvent['type'],
      name,
      detail: 0,
      elapsedTime: elapsed / 1000,
    });
  };
  const from = old?.phase ?? 'before';
  if (!old && family === 'transition') add('run', start);
  if (!now) {
    if (from !== 'after') add('cancel', start + (old?.iteration ?? 0) * timing.duration);
  } else if (from !== now.phase) {
    if (from !== 'active') add('start', from === 'before' ? start : end);
    if (now.phase !== 'active') add('end', now.phase === 'after' ? end : start);
  } else if (from === 'active' && family === 'animation') {
    add('iteration', now.iteration * timing.duration);
  }
  return events;
}
