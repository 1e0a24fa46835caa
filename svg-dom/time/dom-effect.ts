import { computedKeyframes } from '../../bridge/animation/css/computed-keyframes.js';
import { type EffectOptions, KeyframeEffect, parsePseudoElement } from '../../bridge/animation/web/keyframe-effect.js';
import { describeKeyframes, KeyframeReader } from '../../bridge/animation/web/keyframe-input.js';
import { isPseudoElement } from '../../css/pseudo-elements.js';
import type { DomWindow } from '../../dom/dom-window.js';
import { declaredValue } from '../cssom/declared-value.js';
import { toElement } from '../elements/graphics.js';
import { toDictionary, toText, toUnrestricted } from '../idl/convert.js';
import { Fault } from '../idl/errors.js';
import { PlatformObject } from '../idl/realm.js';
import { Session } from '../session.js';

export { timelineOfDocument } from './dom-timeline.js';

/** What scripts see of each of the engine's effects and animations. */
export const counterparts = new WeakMap<object, PlatformObject>();
const animatedElements = new WeakSet<Element>();

/** Whether a script has ever given an element a keyframe effect. */
export const wasAnimated = (element: Element): boolean => animatedElements.has(element);

function toTarget(value: unknown): Element | null {
  const element = value === null || value === undefined ? null : toElement(value);
  if (element) animatedElements.add(element);
  return element;
}

function toPseudoElement(value: unknown): string | null {
  const selector = value === null || value === undefined ? null : parsePseudoElement(toText(value));
  if (selector === undefined) throw new Fault('SyntaxError', `${toText(value)} is not a pseudo-element`);
  return selector;
}

export class DomAnimationEffect extends PlatformObject {
  readonly effect: KeyframeEffect;

  constructor(effect: KeyframeEffect) {
    super();
    this.effect = effect;
    counterparts.set(effect, this);
  }

  getTiming(): object {
    this.#applyStyles();
    return this.effect.getTiming();
  }

  getComputedTiming(): object {
    this.#applyStyles();
    return this.effect.getComputedTiming();
  }

  updateTiming(timing: unknown = {}): void {
    this.effect.updateTiming(toDictionary(timing));
  }

  /** An edit of the style may have retimed a CSS animation. */
  #applyStyles(): void {
    const target = this.effect.animation?.isOwned ? targetOf(this.effect) : null;
    if (target) Session.of(target).flush();
  }
}

/** The element of an effect. For a pseudo-element, the one that it belongs to. */
export function targetOf({ target }: KeyframeEffect): Element | null {
  if (!target || 'nodeType' in target) return target;
  return ((isPseudoElement(target) ? target.parent : target)?.host ?? null) as Element | null;
}

/** https://drafts.csswg.org/web-animations-1/#the-keyframeeffect-interface */
export class DomEffect extends DomAnimationEffect {
  readonly #window: DomWindow;

  constructor(effect: KeyframeEffect, window: DomWindow) {
    super(effect);
    this.#window = window;
  }

  get target(): Element | null {
    return targetOf(this.effect);
  }

  set target(value: unknown) {
    const { effect, pseudoElement } = this;
    const target = toTarget(value);
    effect.target = null;
    effect.pseudoElement = pseudoElement;
    if (target) effect.animation?.moveTo(Session.of(target).context.getAnimationEngine());
    effect.target = target;
  }

  get pseudoElement(): string | null {
    const { target, pseudoElement } = this.effect;
    return target && !('nodeType' in target) && isPseudoElement(target) ? target.localName : pseudoElement;
  }

  set pseudoElement(value: unknown) {
    const selector = toPseudoElement(value);
    this.effect.target = this.target;
    this.effect.pseudoElement = selector;
  }

  get composite(): string {
    return this.effect.composite;
  }

  /** As with any enumeration of Web IDL, another value is ignored. */
  set composite(value: unknown) {
    const text = toText(value);
    if (text === 'replace' || text === 'add' || text === 'accumulate') this.effect.composite = text;
  }

  get iterationComposite(): string {
    return this.effect.iterationComposite;
  }

  set iterationComposite(value: unknown) {
    const text = toText(value);
    if (text === 'replace' || text === 'accumulate') this.effect.iterationComposite = text;
  }

  getKeyframes(): object[] {
    const { effect, target } = this;
    const session = effect.animation?.animationName !== undefined && target ? Session.of(target) : undefined;
    session?.flush();
    const keyframes = session && effect.isOfRule ? computedKeyframes(effect, session.context) : effect.keyframes;
    return describeKeyframes(keyframes, (name, text) => declaredValue(this.#window, name, text));
  }

  setKeyframes(keyframes: unknown): void {
    this.effect.readKeyframes(keyframes, new KeyframeReader(false));
  }
}

const OPTIONS = [
  ...['delay', 'direction', 'duration', 'easing', 'endDelay', 'fill', 'iterationStart', 'iterations'],
  ...['composite', 'iterationComposite', 'pseudoElement'],
];

function toEffectOptions(options: unknown): EffectOptions {
  if (options !== undefined && typeof options !== 'object') return { duration: toUnrestricted(options) };
  const given = toDictionary(options);
  const settings = Object.fromEntries(OPTIONS.map((name) => [name, given[name]]));
  if (settings.composite === 'auto') throw new Fault('TypeError', 'The composite of an effect cannot be auto');
  return { ...settings, pseudoElement: toPseudoElement(settings.pseudoElement) };
}

/** `new KeyframeEffect(source)` and `new KeyframeEffect(target, keyframes, options)`. */
export function createEffect(window: DomWindow, ...args: unknown[]): DomEffect {
  const [target, keyframes, options] = args;
  if (args.length === 1 && target instanceof DomEffect) return new DomEffect(target.effect.clone(), window);
  if (args.length < 2) throw new Fault('TypeError', 'A KeyframeEffect needs another one, or a target and keyframes');
  const effect = new DomEffect(new KeyframeEffect(toTarget(target), null, toEffectOptions(options)), window);
  effect.setKeyframes(keyframes);
  return effect;
}
