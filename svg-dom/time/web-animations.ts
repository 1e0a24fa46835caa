import { Animation } from '../../bridge/animation/web/animation.js';
import { toDictionary } from '../idl/convert.js';
import { type PlatformObject, unwrap, type ValueInterface } from '../idl/realm.js';
import { windowOf } from '../jsdom/internals.js';
import { Session } from '../session.js';
import { DomAnimation, DomCssAnimation, DomCssTransition, toEffect, toTimeline } from './dom-animation.js';
import { counterparts, createEffect, DomAnimationEffect, DomEffect, targetOf } from './dom-effect.js';
import { createTimeline, DomAnimationTimeline, DomTimeline, timelineOfDocument } from './dom-timeline.js';

function createAnimation(document: Document, givenEffect: unknown, givenTimeline: unknown): DomAnimation {
  const effect = toEffect(givenEffect)?.effect ?? null;
  const timeline = givenTimeline === undefined ? timelineOfDocument(document) : toTimeline(givenTimeline);
  const session = Session.of((effect && targetOf(effect)) ?? document);
  return new DomAnimation(
    session,
    new Animation(effect, session.context.getAnimationEngine(), timeline?.timeline ?? null),
  );
}

export function animate(element: Element, keyframes: unknown, options: unknown): PlatformObject {
  const effect = createEffect(windowOf(element), element, keyframes, options);
  const { id = '', timeline } = typeof options === 'object' ? toDictionary(options) : {};
  const animation = createAnimation(element.ownerDocument, effect, unwrap(timeline));
  animation.id = id;
  animation.play();
  return animation;
}

/** Of a whole document, or of one element. */
export function animationsOf(node: Document | Element, subtree: boolean): PlatformObject[] {
  const session = Session.of(node);
  session.flush();
  const element = node.ownerDocument ? (node as Element) : undefined;
  return session.context
    .getAnimationEngine()
    .getAnimations(element, { subtree })
    .map((animation) => {
      const type = animation.animationName
        ? DomCssAnimation
        : animation.transitionProperty
          ? DomCssTransition
          : DomAnimation;
      return counterparts.get(animation) ?? new type(session, animation);
    });
}

export function animationInterfaces(document: Document): Record<string, ValueInterface> {
  return {
    AnimationTimeline: { type: DomAnimationTimeline },
    DocumentTimeline: { type: DomTimeline, construct: (options) => createTimeline(document, options) },
    AnimationEffect: { type: DomAnimationEffect },
    KeyframeEffect: { type: DomEffect, construct: (...args) => createEffect(windowOf(document), ...args) },
    Animation: {
      type: DomAnimation,
      construct: (effect, timeline) => createAnimation(document, effect, timeline),
      isEventTarget: true,
    },
    CSSAnimation: { type: DomCssAnimation, isEventTarget: true },
    CSSTransition: { type: DomCssTransition, isEventTarget: true },
  };
}
