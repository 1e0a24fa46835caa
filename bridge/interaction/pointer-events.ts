import type { SourceElement } from '../../dom/source-element.js';
import { type AnyEventInit, type EventDispatcher, FROM_USER } from './event-dispatcher.js';
import type { Modifiers, PointerType } from './input.js';

/** What all events of one input have in common. */
export interface PointerFacts extends Modifiers {
  readonly clientX: number;
  readonly clientY: number;
  /** The button that changed, or -1. */
  readonly button: number;
  readonly buttons: number;
  readonly pointerId: number;
  readonly pointerType: PointerType;
  /** Whether it is the first of its type. Only that one has mouse events. */
  readonly isPrimary: boolean;
  readonly pressure: number;
}

type Path = readonly SourceElement[];

/** Fires one mouse or pointer event, with the class and fields that its type has in a browser. */
export function firePointerEvent(
  events: EventDispatcher,
  type: string,
  target: SourceElement | undefined,
  facts: PointerFacts,
  { related, ...more }: AnyEventInit & { related?: SourceElement } = {},
): boolean {
  const isMouse = type.startsWith('mouse') || type === 'dblclick' || type === 'wheel';
  const cancelable = !type.endsWith('capture') && type !== 'pointercancel';
  const init: AnyEventInit = {
    ...(/(enter|leave)$/.test(type) ? {} : { ...FROM_USER, cancelable }),
    ...facts,
    ...{ screenX: facts.clientX, screenY: facts.clientY },
    ...(isMouse && { button: Math.max(0, facts.button), which: facts.button + 1 }),
    ...more,
  };
  return events.send(
    type === 'wheel' ? 'WheelEvent' : isMouse ? 'MouseEvent' : 'PointerEvent',
    type,
    target,
    init,
    related,
  );
}

/** Fires the events of a move from one element to another. `fromIsGone` says that `from` is what is left of a path. */
export function fireBoundaryEvents(
  events: EventDispatcher,
  { from, to, fromIsGone }: { from: Path; to: Path; fromIsGone: boolean },
  facts: PointerFacts,
  families: readonly ('pointer' | 'mouse')[],
): void {
  const outside = (path: Path, other: Path): SourceElement[] => path.filter((element) => !other.includes(element));
  for (const family of families) {
    const fire = (name: string, target?: SourceElement, related?: SourceElement): boolean =>
      firePointerEvent(events, family + name, target, facts, { related });
    if (!fromIsGone) fire('out', from[0], to[0]);
    for (const element of outside(from, to)) fire('leave', element, to[0]);
    fire('over', to[0], from[0]);
    for (const element of outside(to, from).reverse()) fire('enter', element, from[0]);
  }
}
