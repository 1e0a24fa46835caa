import { type EffectOptions, KeyframeEffect } from '../../bridge/animation/web/keyframe-effect.js';
import type { KeyframesInput } from '../../bridge/animation/web/keyframe-input.js';
import { getOrCreate } from '../../core/collections.js';
import { toElement } from '../elements/graphics.js';
import { toDictionary } from '../idl/convert.js';
import { PlatformObject } from '../idl/realm.js';
import { Session } from '../session.js';

/** What scripts see of each of the engine's effects and animations, and of a document's timeline. */
export const counterparts = new WeakMap<object, PlatformObject>();
const animatedElements = new WeakSet<Element>();

/** Whether a script has ever given an element a keyframe effect. */
export const wasAnimated = (element: Element): boolean => animatedElements.has(element);

export class DomTimeline extends PlatformObject {
  readonly document: Document;

  constructor(document: Document) {
    super();
    this.document = document;
  }

  get currentTime(): number {
    return Session.of(this.document).context.getAnimationEngine().currentTime * 1000;
  }
}

export const timelineOfDocument = (document: Document): PlatformObject =>
  getOrCreate(counterparts, document, () => new DomTimeline(document));

export class DomEffect extends PlatformObject {
  readonly effect: KeyframeEffect;

  constructor(effect: KeyframeEffect) {
    super();
    this.effect = effect;
    counterparts.set(effect, this);
  }

  get target(): Node | null {
    const { target } = this.effect;
    return target && ('nodeType' in target ? target : target.host);
  }

  getKeyframes(): object[] {
    return this.effect.getKeyframes();
  }

  setKeyframes(keyframes: unknown): void {
    this.effect.setKeyframes(keyframes as KeyframesInput);
  }

  getTiming(): object {
    return this.effect.getTiming();
  }

  getComputedTiming(): object {
    return this.effect.getComputedTiming();
  }

  updateTiming(timing: unknown = {}): void {
    this.effect.updateTiming(toDictionary(timing));
  }
}

export function createEffect(target: unknown, keyframes: unknown, options: unknown = {}): DomEffect {
  const element = target === null ? null : toElement(target);
  if (element) animatedElements.add(element);
  const settings = typeof options === 'object' ? (toDictionary(options) as EffectOptions) : Number(options);
  return new DomEffect(new KeyframeEffect(element, keyframes as KeyframesInput, settings));
}
