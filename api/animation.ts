export { type Frame, type FramesOptions, frames, timelineOf } from '../agent/frames.js';
export type { DocumentTimers } from '../anim/document-timers.js';
export type { Timeline } from '../anim/timing/extent.js';
export { Time, TimeType } from '../anim/timing/time.js';
export { TimeContainer } from '../anim/timing/time-container.js';
export { TimedDocumentRoot, type TimegraphEvent, type TimegraphListener } from '../anim/timing/timed-document-root.js';
export { TimedElement } from '../anim/timing/timed-element.js';
export type { AnimationEvent } from '../bridge/animation/event-queue.js';
export type { SvgClock } from '../bridge/animation/smil/fragment-clocks.js';
export { SVGAnimationEngine } from '../bridge/animation/svg-animation-engine.js';
export {
  Animation,
  type AnimationTimeline,
  type PlaybackEvent,
  type PlayState,
  type ReplaceState,
} from '../bridge/animation/web/animation.js';
export {
  type ComputedTiming,
  type EffectOptions,
  type IterationComposite,
  KeyframeEffect,
} from '../bridge/animation/web/keyframe-effect.js';
export type { KeyframesInput } from '../bridge/animation/web/keyframe-input.js';
export type { TimingInput } from '../bridge/animation/web/timing-input.js';
