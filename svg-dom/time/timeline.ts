import type { AnimationEvent } from '../../bridge/animation/event-queue.js';
import type { SVGAnimationEngine } from '../../bridge/animation/svg-animation-engine.js';
import { Session } from '../session.js';
import { createEvent } from './events.js';

/** The time that an `svg` element controls, in seconds. */
export interface Timeline {
  readonly currentTime: number;
  readonly paused: boolean;
  setCurrentTime(seconds: number): void;
  pause(): void;
  unpause(): void;
}

/** A timeline whose document is still loading: it stands still, and remembers whether it is to run. */
class WaitingTimeline implements Timeline {
  paused = false;
  readonly #engine: SVGAnimationEngine;

  constructor(engine: SVGAnimationEngine) {
    this.#engine = engine;
  }

  get currentTime(): number {
    return this.#engine.currentTime;
  }

  setCurrentTime(seconds: number): void {
    this.#engine.setCurrentTime(seconds);
  }

  pause(): void {
    this.paused = true;
  }

  unpause(): void {
    this.paused = false;
  }
}

const waiting = new WeakMap<Session, WaitingTimeline>();

export function timelineOf(element: Element): Timeline {
  const session = Session.of(element);
  return waiting.get(session) ?? session.context.getAnimationEngine();
}

/** Runs the timeline of a window's document in real time, from its `load` on. */
export function playFromLoad(session: Session): void {
  const { document, context } = session;
  const engine = context.getAnimationEngine();
  const start = (): void => {
    const paused = waiting.get(session)?.paused;
    waiting.delete(session);
    engine.runInBackground();
    if (paused) engine.pause();
  };
  if (!document.defaultView) return;
  if (document.readyState === 'complete') {
    start();
    return;
  }
  const onReadyState = (): void => {
    if (document.readyState === 'complete' && waiting.has(session)) start();
  };
  waiting.set(session, new WaitingTimeline(engine));
  document.addEventListener('readystatechange', onReadyState);
}

/** Dispatches what the engine reports as DOM events, while the session is the one that answers. */
export function dispatchAnimationEvents(session: Session): void {
  const { context, document } = session;
  const stop = context.getAnimationEngine().onEvent((event) => {
    if (Session.find(document) === session) event.element.host?.dispatchEvent(domEventOf(session, event));
  });
  context.onDispose(stop);
}

function domEventOf({ realm, document }: Session, { type, detail, name, elapsedTime }: AnimationEvent): Event {
  if (type.endsWith('Event')) return createEvent(realm, 'TimeEvent', type, { detail, view: document.defaultView });
  if (type.startsWith('animation')) {
    return createEvent(realm, 'AnimationEvent', type, { bubbles: true, animationName: name, elapsedTime });
  }
  return createEvent(realm, 'TransitionEvent', type, { bubbles: true, propertyName: name, elapsedTime });
}
