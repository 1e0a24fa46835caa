import type { AnimationEvent } from '../../bridge/animation/event-queue.js';
import type { SvgClock } from '../../bridge/animation/smil/fragment-clocks.js';
import type { SVGAnimationEngine } from '../../bridge/animation/svg-animation-engine.js';
import { isPseudoElement } from '../../css/pseudo-elements.js';
import { Session } from '../session.js';
import { createEvent } from './events.js';

/** The timeline of an SVG document that is still loading: it stands still, and remembers whether it is to run. */
class WaitingTimeline implements SvgClock {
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

/** The clock of the outermost `svg` around an element, if that has one. */
export function svgClockOf(element: Element): SvgClock | undefined {
  const session = Session.of(element);
  const engine = session.context.getAnimationEngine();
  const clock = engine.clockOf(element);
  if (clock !== engine) return clock;
  const isInSvgDocument = element.isConnected && session.context.document.root.is('svg');
  return isInSvgDocument ? (waiting.get(session) ?? engine) : undefined;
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
  const { context } = session;
  const stop = context.getAnimationEngine().onEvent((event) => {
    const { element } = event;
    const target = isPseudoElement(element) ? element.parent : element;
    if (target?.host && session.answersFor(target.host)) target.host.dispatchEvent(domEventOf(session, event));
  });
  context.onDispose(stop);
}

function domEventOf({ realm, document }: Session, { type, detail, name, elapsedTime, element }: AnimationEvent): Event {
  if (type.endsWith('Event')) return createEvent(realm, 'TimeEvent', type, { detail, view: document.defaultView });
  const init = { bubbles: true, elapsedTime, pseudoElement: isPseudoElement(element) ? element.localName : '' };
  return type.startsWith('animation')
    ? createEvent(realm, 'AnimationEvent', type, { ...init, animationName: name })
    : createEvent(realm, 'TransitionEvent', type, { ...init, propertyName: name });
}
