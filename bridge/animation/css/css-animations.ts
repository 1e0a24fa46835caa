import { DEFAULT_TIMING } from '../../../anim/effects/effect-timing.js';
import type { Keyframe } from '../../../anim/effects/keyframes.js';
import type { Composite } from '../../../anim/effects/mix-property.js';
import { getOrCreate } from '../../../core/collections.js';
import type { ComputedStyle } from '../../../css/computed-style.js';
import { pseudoElementsOf } from '../../../css/pseudo-elements.js';
import { SVG_NAMESPACE, XHTML_NAMESPACE } from '../../../dom/namespaces.js';
import type { SourceElement } from '../../../dom/source-element.js';
import type { SVGAnimationEngine } from '../svg-animation-engine.js';
import { Animation } from '../web/animation.js';
import { KeyframeEffect } from '../web/keyframe-effect.js';
import { CssTransitions, itemAt } from './css-transitions.js';
import { KeyframesRules } from './keyframes-rules.js';

interface Running {
  readonly animation: Animation;
  readonly effect: KeyframeEffect;
  /** What the style last said. A script's `pause` or `updateTiming` holds until that changes. */
  isPaused: boolean;
  timing: string;
  keyframes?: readonly Keyframe[];
  composite?: Composite;
  position?: number;
}

/** Why styles are looked at. Only an edit has a moment of its own; all else holds from time 0, so that seeking is exact. */
export type Cause = 'edit' | 'document';

/** Starts, updates and cancels CSS animations and transitions as styles change. */
export class CssAnimations {
  readonly #engine: SVGAnimationEngine;
  readonly #running = new Map<SourceElement, Running[]>();
  readonly #transitions: CssTransitions;
  #keyframes: KeyframesRules | undefined;

  constructor(engine: SVGAnimationEngine) {
    this.#engine = engine;
    this.#transitions = new CssTransitions(engine);
  }

  /** Looks at the styles of some elements, and of all below those that have something new to pass on. */
  follow(subtrees: Iterable<SourceElement>, cause: Cause, standsAlone?: (element: SourceElement) => boolean): void {
    const { context } = this.#engine;
    if (this.#keyframes?.rules !== context.styles.rules) this.#keyframes = new KeyframesRules(context);
    if (this.#keyframes.isEmpty && this.#running.size === 0 && !context.isDynamic()) return;
    const seen = new Map<SourceElement, { style: ComputedStyle; isHidden: boolean }>();
    const { pseudoElements } = context.styles.rules.features;
    const visit = (element: SourceElement): void => {
      const isHtml = element.namespaceURI === XHTML_NAMESPACE;
      // Styling what is never drawn, such as an editor's metadata, could only give false warnings.
      if (seen.has(element) || (element.namespaceURI !== SVG_NAMESPACE && !isHtml && !context.getBridge(element)))
        return;
      context.userAgent.budget.tick();
      const around = element.parent && seen.get(element.parent);
      const style = around ? context.styles.styleUnder(around.style, element) : context.styles.styleOf(element);
      const isHidden = (around ? around.isHidden : this.#liesHidden(element)) || hides(element, style);
      seen.set(element, { style, isHidden });
      this.#followAnimations(element, style, isHidden, cause);
      if (context.isDynamic()) this.#transitions.follow(element, style, cause === 'edit' && !isHidden);
      if (isHtml) pseudoElementsOf(element, pseudoElements).forEach(visit);
    };
    for (const subtree of subtrees) {
      if (seen.has(subtree) || !subtree.isConnected) continue;
      if (standsAlone?.(subtree)) visit(subtree);
      else subtree.walk(visit);
    }
  }

  /** Cancels all that an element had, as it leaves the document. */
  forget(element: SourceElement): void {
    for (const { animation } of this.#running.get(element) ?? []) animation.disown();
    this.#running.delete(element);
    this.#transitions.forget(element);
    for (const pseudo of pseudoElementsOf(element)) this.forget(pseudo);
  }

  #liesHidden({ parent }: SourceElement): boolean {
    const { styles } = this.#engine.context;
    const line: SourceElement[] = [];
    for (let at = parent; at; at = at.parent) line.push(at);
    let style: ComputedStyle | undefined;
    return line.reverse().some((element) => {
      style = style ? styles.styleUnder(style, element) : styles.styleOf(element);
      return hides(element, style);
    });
  }

  #followAnimations(element: SourceElement, style: ComputedStyle, isHidden: boolean, cause: Cause): void {
    const old = this.#running.get(element);
    if (!old && style.animationName.length === 1 && style.animationName[0] === null) return;
    const { effects, context } = this.#engine;
    const reusable = new Map<string | undefined, Running[]>();
    for (const running of old ?? []) {
      // Being shown again starts an animation anew.
      if (effects.hidden.has(running.animation) === isHidden)
        getOrCreate(reusable, running.animation.animationName, () => []).push(running);
    }
    const kept = new Set<Running>();
    for (const [index, name] of [...style.animationName.entries()].reverse()) {
      const keyframes =
        name === null ? undefined : this.#keyframes?.named(name, itemAt(style.animationTimingFunction, index));
      if (name === null || !keyframes) continue;
      context.userAgent.budget.spend('animationIntervals', keyframes.length + 1, element);
      const known = reusable.get(name)?.shift();
      const running = known ?? this.#create(element, name);
      const { animation, effect } = running;
      effects.positions.set(animation, index);
      if (isHidden) effects.hidden.add(animation);
      const composite = itemAt(style.animationComposition, index);
      if (keyframes !== running.keyframes) Object.assign(effect, { keyframes, isOfRule: true });
      if (composite !== (running.composite ?? 'replace')) effect.composite = composite;
      effect.startEasing = itemAt(style.animationTimingFunction, index);
      const timing = {
        duration: itemAt(style.animationDuration, index) * 1000,
        delay: itemAt(style.animationDelay, index) * 1000,
        iterations: itemAt(style.animationIterationCount, index),
        direction: itemAt(style.animationDirection, index),
        fill: itemAt(style.animationFillMode, index),
      };
      const summary = Object.values(timing).join();
      if (summary !== running.timing) effect.timing = { ...DEFAULT_TIMING, ...timing };
      const isPaused = itemAt(style.animationPlayState, index) === 'paused';
      if (!known || isPaused !== running.isPaused) animation.setPaused(isPaused, cause === 'edit' ? undefined : 0);
      else if (summary !== running.timing || index !== running.position) animation.changed();
      Object.assign(running, { timing: summary, keyframes, composite, isPaused, position: index });
      kept.add(running);
    }
    for (const running of old ?? []) if (!kept.has(running)) running.animation.disown();
    if (kept.size > 0) this.#running.set(element, [...kept]);
    else this.#running.delete(element);
  }

  #create(element: SourceElement, name: string): Running {
    const effect = new KeyframeEffect(element, null);
    const animation = new Animation(effect, this.#engine);
    animation.animationName = name;
    animation.isOwned = true;
    return { animation, effect, isPaused: false, timing: '' };
  }
}

/** A `display` that is itself animated restarts nothing, or the picture would depend on the way to its time. */
function hides(element: SourceElement, style: ComputedStyle): boolean {
  return style.display === 'none' && !element.animatesProperty('display');
}
