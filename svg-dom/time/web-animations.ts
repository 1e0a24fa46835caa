import { Animation } from '../../bridge/animation/web/animation.js';
import { toDictionary, toInstance } from '../idl/convert.js';
import type { PlatformObject, ValueInterface } from '../idl/realm.js';
import { Session } from '../session.js';
import { DomAnimation, DomCssAnimation, DomCssTransition } from './dom-animation.js';
import { counterparts, createEffect, DomEffect, DomTimeline } from './dom-effect.js';

function createAnimation(document: Document, given: unknown): DomAnimation {
  const effect = given === null || given === undefined ? null : toInstance(given, DomEffect, 'KeyframeEffect');
  const session = Session.of(effect?.target ?? document);
  return new DomAnimation(session, new Animation(effect?.effect ?? null, session.context.getAnimationEngine()));
}

export function animate(element: Element, keyframes: unknown, options: unknown): PlatformObject {
  const animation = createAnimation(element.ownerDocument, createEffect(element, keyframes, options));
  if (typeof options === 'object') animation.id = toDictionary(options).id ?? '';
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
    DocumentTimeline: { type: DomTimeline },
    KeyframeEffect: { type: DomEffect, construct: createEffect },
    Animation: { type: DomAnimation, construct: (effect) => createAnimation(document, effect), isEventTarget: true },
    CSSAnimation: { type: DomCssAnimation, isEventTarget: true },
    CSSTransition: { type: DomCssTransition, isEventTarget: true },
  };
}
