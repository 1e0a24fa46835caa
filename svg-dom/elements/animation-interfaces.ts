import { parseClockValue } from '../../anim/timing/clock-value.js';
import type { TimedElement } from '../../anim/timing/timed-element.js';
import type { SvgClock } from '../../bridge/animation/smil/fragment-clocks.js';
import { SVG_NAMESPACE } from '../../dom/namespaces.js';
import { toDouble, toFloat } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { Session } from '../session.js';
import { EventHandlers } from '../time/event-handlers.js';
import { svgClockOf } from '../time/timeline.js';
import { type ElementInterface, type InterfaceTable, TESTS, URI_REFERENCE } from './element-interface.js';
import type { Members } from './reflect.js';

/** Only an outermost `svg` has a timeline to control. */
function ownTimeline(svg: Element): SvgClock | undefined {
  const { parentElement: parent } = svg;
  const isInner = parent?.namespaceURI === SVG_NAMESPACE && parent.localName !== 'foreignObject';
  return isInner ? undefined : svgClockOf(svg);
}

/** It must fit a float, but is not rounded to one: 0.3 would then fall on the wrong side of `begin="0.3s"`. */
function toSeconds(value: unknown): number {
  const seconds = toDouble(value);
  toFloat(seconds);
  return seconds;
}

const timeAt = (element: Element): number =>
  element.isConnected ? Math.fround(svgClockOf(element)?.currentTime ?? 0) : 0;

export const TIME_CONTROL: Members = {
  pauseAnimations(): void {
    ownTimeline(this)?.pause();
  },

  unpauseAnimations(): void {
    ownTimeline(this)?.unpause();
  },

  animationsPaused(): boolean {
    return svgClockOf(this)?.paused ?? false;
  },

  getCurrentTime(): number {
    return timeAt(this);
  },

  setCurrentTime(seconds: unknown): void {
    const time = toSeconds(seconds);
    ownTimeline(this)?.setCurrentTime(time);
  },
};

function timedOf(element: Element): TimedElement | undefined {
  return Session.of(element).context.getAnimationEngine().timedElementOf(element);
}

const ANIMATION: Members = {
  get targetElement(): Node | null {
    return Session.of(this).context.getAnimationEngine().targetOf(this)?.host ?? null;
  },

  getStartTime(): number {
    const start = timedOf(this)?.startTime;
    if (start === undefined) throw new Fault('InvalidStateError', 'The animation has no current interval');
    return Math.fround(start);
  },

  getCurrentTime(): number {
    return timeAt(this);
  },

  getSimpleDuration(): number {
    const duration = timedOf(this)?.simpleDuration ?? parseClockValue(this.getAttribute('dur') ?? '') ?? Infinity;
    if (!Number.isFinite(duration)) throw new Fault('NotSupportedError', 'The animation has no simple duration');
    return Math.fround(duration);
  },

  beginElement(): void {
    timedOf(this)?.beginElement();
  },

  beginElementAt(offset: unknown): void {
    const seconds = toSeconds(offset);
    timedOf(this)?.beginElementAt(seconds);
  },

  endElement(): void {
    timedOf(this)?.endElement();
  },

  endElementAt(offset: unknown): void {
    const seconds = toSeconds(offset);
    timedOf(this)?.endElementAt(seconds);
  },

  pauseElement(): void {
    timedOf(this)?.pauseElement();
  },

  resumeElement(): void {
    timedOf(this)?.resumeElement();
  },

  seekElement(seekTo: unknown): void {
    const seconds = toSeconds(seekTo);
    timedOf(this)?.seekElement(seconds);
  },
};

export const TIME_HANDLERS = new EventHandlers({ onbegin: 'beginEvent', onrepeat: 'repeatEvent', onend: 'endEvent' });

const animation = (tag: string): ElementInterface => ({ parent: 'SVGAnimationElement', tag });

export const ANIMATION_INTERFACES: InterfaceTable = {
  SVGAnimationElement: { members: [ANIMATION, TIME_HANDLERS.members, ...TESTS] },
  SVGAnimateElement: animation('animate'),
  SVGSetElement: animation('set'),
  SVGAnimateMotionElement: animation('animateMotion'),
  SVGAnimateTransformElement: animation('animateTransform'),
  SVGAnimateColorElement: animation('animateColor'),
  SVGMPathElement: { tag: 'mpath', members: [URI_REFERENCE] },
};
