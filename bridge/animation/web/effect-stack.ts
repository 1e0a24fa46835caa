import type { PropertyTrack } from '../../../anim/effects/keyframes.js';
import { overlayOf, standsAlone } from '../../../css/computed-overlay.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
import type { StyleEngine } from '../../../css/style-engine.js';
import type { OverlayLevel, SourceElement } from '../../../dom/source-element.js';
import { hasImportant, setComputedValue } from '../overlay-writing.js';
import type { Animation } from './animation.js';
import { propertiesOf, resolvedOf } from './effect-tracks.js';

export interface AnimatedValue {
  readonly track: PropertyTrack;
  readonly level: OverlayLevel;
  readonly value: unknown;
}

/** Finished animations that show nothing stay for a seek back in time, but only this many an element. */
const MOST_SPENT = 64;

/** https://drafts.csswg.org/css-animations-2/#animation-composite-order */
export function rankOf({ isOwned, transitionProperty }: Animation): number {
  return !isOwned ? 2 : transitionProperty === undefined ? 1 : 0;
}

/** The animations of one element, and what they give together. */
export class EffectStack {
  readonly element: SourceElement;
  readonly #styles: StyleEngine;
  readonly #compare: (a: Animation, b: Animation) => number;
  readonly #animations: Animation[] = [];
  #isSorted = true;
  #hasText = false;

  constructor(element: SourceElement, styles: StyleEngine, compare: (a: Animation, b: Animation) => number) {
    this.element = element;
    this.#styles = styles;
    this.#compare = compare;
  }

  /** From the lowest to the highest. */
  get animations(): readonly Animation[] {
    if (!this.#isSorted) this.#animations.sort(this.#compare);
    this.#isSorted = true;
    return this.#animations;
  }

  add(animation: Animation): void {
    this.#animations.push(animation);
    this.reorder();
  }

  remove(animation: Animation): void {
    this.#animations.splice(this.#animations.lastIndexOf(animation), 1);
  }

  reorder(): void {
    this.#isSorted = this.#animations.length < 2;
  }

  /** Overlays the element with the present values. `around` is the style of its parent. */
  sample(around: ComputedStyle): void {
    const { element } = this;
    const values = element.isConnected ? this.values(around) : [];
    const needsCascade = values.length > 0 && hasImportant(this.#styles, element);
    const texts: AnimatedValue[] = [];
    let typed = 0;
    for (const one of values) {
      const { longhand } = one.track;
      const isTyped = longhand && standsAlone(longhand) && (!needsCascade || one.level === 'transition');
      if (longhand) setComputedValue(element, 'effects', longhand.index, isTyped ? one.value : undefined);
      if (isTyped) typed++;
      else texts.push(one);
    }
    const indices = overlayOf(element)?.effects.indices;
    for (const index of indices && indices.length > typed ? indices : []) {
      if (!values.some(({ track }) => track.longhand?.index === index))
        setComputedValue(element, 'effects', index, undefined);
    }
    if (this.#hasText || texts.length > 0) this.#overlayText(texts);
  }

  /** What the animations give, or with `top` those up to that one, even if it is removed or has just ended. */
  values(around: ComputedStyle, top?: Animation): AnimatedValue[] {
    const { element } = this;
    const values: AnimatedValue[] = [];
    let style: ComputedStyle | undefined;
    for (const animation of this.animations) {
      const { effect } = animation;
      const isTop = animation === top;
      const state = isTop || animation.replaceState !== 'removed' ? animation.stateWith(isTop) : undefined;
      if (effect && state && state.progress !== null) {
        style ??= this.#styles.styleUnderEffects(element, around);
        const resolved = resolvedOf(effect, this.#styles, element, style);
        const level = rankOf(animation) === 0 ? 'transition' : 'animation';
        const iterations = effect.iterationComposite === 'accumulate' ? state.iteration : 0;
        for (const track of resolved.tracks) {
          let at = values.length - 1;
          while (at >= 0 && values[at].track.name !== track.name) at--;
          // An animation hides a transition rather than builds on it.
          const lower = at >= 0 && values[at].level === level ? values[at] : undefined;
          const under = !track.readsUnder ? undefined : lower ? lower.value : resolved.baseValue(track, element);
          const value = track.valueAt(state.progress, state.before, under, style.color, iterations);
          values[at < 0 ? values.length : at] = { track, level, value };
        }
      }
      if (isTop) break;
    }
    return values;
  }

  /**
   * Removes the finished animations that others cover, and after a seek back in time `restores` those that no longer
   * are. Gives those that need not be kept. https://drafts.csswg.org/web-animations-1/#removing-replaced-animations
   */
  removeReplaced(restores: boolean): Animation[] {
    const covered = new Set<string>();
    const spent: Animation[] = [];
    for (const animation of this.animations.toReversed()) {
      const { effect, replaceState } = animation;
      if (animation.isOwned || !effect) continue;
      const isFinished = animation.reachedState === 'finished' && Boolean(animation.timeline?.isActive);
      const isReplaceable = isFinished && animation.state?.progress !== null;
      const names = isReplaceable ? propertiesOf(effect) : [];
      const isCovered = isReplaceable && names.every((name) => covered.has(name));
      if (isCovered && replaceState === 'active') animation.setReplaceState('removed');
      if (!isCovered && replaceState === 'removed' && restores) animation.setReplaceState('active');
      if (animation.replaceState !== 'removed') for (const name of names) covered.add(name);
      if (isFinished && (!isReplaceable || animation.replaceState === 'removed')) spent.push(animation);
    }
    return spent.slice(MOST_SPENT);
  }

  #overlayText(values: readonly AnimatedValue[]): void {
    const { element } = this;
    const set = (level: OverlayLevel, name: string, text?: string): void => {
      if (element.setAnimatedProperty(name, text, level)) this.#styles.markStale(element);
    };
    for (const level of ['animation', 'transition'] as const) {
      for (const name of element.animatedProperties(level)?.keys() ?? [])
        if (!values.some((one) => one.level === level && one.track.name === name)) set(level, name);
    }
    for (const one of values) set(one.level, one.track.name, textOf(one));
    this.#hasText = values.length > 0;
  }
}

export const textOf = ({ track, value }: AnimatedValue): string =>
  track.longhand?.type.format(value) ?? (value as string);
