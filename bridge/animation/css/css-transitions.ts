import { DEFAULT_TIMING } from '../../../anim/effects/effect-timing.js';
import { mixProperty } from '../../../anim/effects/mix-property.js';
import { getOrCreate } from '../../../core/collections.js';
import { clamp, sameValue } from '../../../core/values.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
import { LINEAR } from '../../../css/properties/animation-easing.js';
import { LONGHANDS, type Longhand } from '../../../css/properties/table.js';
import { XHTML_NAMESPACE } from '../../../dom/namespaces.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { SVGAnimationEngine } from '../svg-animation-engine.js';
import { Animation } from '../web/animation.js';
import { animatableValue, longhandsOf } from '../web/effect-tracks.js';
import { KeyframeEffect } from '../web/keyframe-effect.js';

interface Transition {
  readonly animation: Animation;
  readonly from: unknown;
  readonly to: unknown;
  /** The value that a change back to would be a reversal. */
  readonly origin: unknown;
  /** The share of the full duration that it takes. A reversal takes only as long as the way there took. */
  readonly shortening: number;
}

/** The item of a list for one animation. A short list repeats. */
export const itemAt = <T>(list: readonly T[], index: number): T => list[index % list.length];

/** Starts a transition where an edit changes a property that asks for one. */
export class CssTransitions {
  readonly #engine: SVGAnimationEngine;
  readonly #transitions = new Map<SourceElement, Map<Longhand, Transition>>();
  /** The values without animation, as last seen, of each element that asks for transitions. */
  readonly #seen = new WeakMap<SourceElement, readonly unknown[]>();
  /** The last style of each HTML element, which has no instance to keep it. */
  readonly #lastStyles = new WeakMap<SourceElement, ComputedStyle>();

  constructor(engine: SVGAnimationEngine) {
    this.#engine = engine;
  }

  follow(element: SourceElement, style: ComputedStyle, mayStart: boolean): void {
    const asks = style.transitionDuration.some(Boolean) || style.transitionDelay.some((delay) => delay > 0);
    const last = this.#lastStyles.get(element);
    if (!asks) this.forget(element);
    if (element.namespaceURI === XHTML_NAMESPACE) this.#lastStyles.set(element, style);
    if (!asks) return;
    const { styles, bindings } = this.#engine.context;
    const valuesOf = (from: ComputedStyle): unknown[] =>
      LONGHANDS.map((longhand) => animatableValue(styles, element, from, longhand));
    const [instance] = bindings.instancesOf(element);
    const recorded = this.#seen.get(element);
    // The scene is not rebuilt yet, so it still has the style from before the edit.
    const old = instance && !instance.isCopy ? instance.style : last;
    const before = recorded ?? (old && valuesOf(old));
    const after = valuesOf(styles.restingStyleOf(element));
    this.#seen.set(element, after);
    if (!before) return;
    const listed = listedProperties(style);
    for (const longhand of LONGHANDS) {
      const [from, to] = [before[longhand.index], after[longhand.index]];
      const index = listed.get(longhand);
      if (index === undefined) this.#cancel(element, longhand);
      else if (sameValue(from, to)) continue;
      else if (mayStart && (recorded || !isAnimatedAround(element, longhand.name)))
        this.#start(element, longhand, from, to, style, index);
      else this.#cancel(element, longhand);
    }
  }

  forget(element: SourceElement): void {
    for (const { animation } of this.#transitions.get(element)?.values() ?? []) animation.disown();
    this.#transitions.delete(element);
    this.#seen.delete(element);
    this.#lastStyles.delete(element);
  }

  #cancel(element: SourceElement, longhand: Longhand): void {
    const transitions = this.#transitions.get(element);
    transitions?.get(longhand)?.animation.disown();
    transitions?.delete(longhand);
  }

  #start(
    element: SourceElement,
    longhand: Longhand,
    before: unknown,
    to: unknown,
    style: ComputedStyle,
    index: number,
  ): void {
    const old = this.#transitions.get(element)?.get(longhand);
    const progress = old?.animation.state?.progress ?? null;
    const running = progress === null ? undefined : old;
    const mix = (a: unknown, b: unknown, share: number): unknown => mixProperty(longhand, a, b, share, style.color);
    const from =
      running && progress !== null
        ? (mix(running.from, running.to, progress) ?? (progress < 0.5 ? running.from : running.to))
        : before;
    this.#cancel(element, longhand);
    const canMove = longhand.name !== 'display' && mix(from, to, 0.5) !== undefined;
    if (sameValue(from, to) || !(canMove || itemAt(style.transitionBehavior, index) === 'allow-discrete')) return;
    const reverses = running && sameValue(running.origin, to);
    const shortening = reverses
      ? clamp(Math.abs((progress ?? 0) * running.shortening + 1 - running.shortening), 0, 1)
      : 1;
    const duration = itemAt(style.transitionDuration, index) * 1000 * shortening;
    const wait = itemAt(style.transitionDelay, index) * 1000;
    const delay = wait < 0 ? wait * shortening : wait;
    if (duration + delay <= 0) return;
    const effect = new KeyframeEffect(element, null);
    effect.keyframes = [from, to].map((value, offset) => ({
      offset,
      easing: LINEAR,
      values: new Map([[longhand.name, longhand.type.format(value)]]),
    }));
    effect.timing = {
      ...DEFAULT_TIMING,
      duration,
      delay,
      fill: 'backwards',
      easing: itemAt(style.transitionTimingFunction, index),
    };
    const animation = new Animation(effect, this.#engine);
    animation.transitionProperty = longhand.name;
    animation.isOwned = true;
    animation.setPaused(false);
    getOrCreate(this.#transitions, element, () => new Map()).set(longhand, {
      animation,
      from,
      to,
      shortening,
      origin: reverses ? running.to : from,
    });
  }
}

/** Each property's place in `transition-property`. */
function listedProperties(style: ComputedStyle): Map<Longhand, number> {
  const listed = new Map<Longhand, number>();
  for (const [index, name] of style.transitionProperty.entries()) {
    const longhands =
      name === 'all' ? LONGHANDS.filter(({ type }) => type.interpolation !== 'none') : longhandsOf(name);
    for (const longhand of longhands) listed.set(longhand, index);
  }
  return listed;
}

function isAnimatedAround(element: SourceElement, name: string): boolean {
  for (let at: SourceElement | null = element; at; at = at.parent) if (at.animatesProperty(name)) return true;
  return false;
}
