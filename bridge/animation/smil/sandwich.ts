import { applySandwich, type Layer } from '../../../anim/smil/value-function.js';
import { type AnimatedType, fixedValue, formatValue, type Value } from '../../../anim/values/value.js';
import type { Budget } from '../../../core/budget.js';
import { longhandNamed } from '../../../css/properties/table.js';
import type { StyleEngine } from '../../../css/style-engine.js';
import type { SourceElement } from '../../../dom/source-element.js';
import { IDENTITY, type Matrix } from '../../../geometry/matrix.js';
import type { BridgeContext } from '../../bridge-context.js';
import { type AnimationElement, type Channel, DISCARDED } from './animation-element.js';
import { initialValueOf } from './attribute-types.js';

const GEOMETRY = /^(c?[xy]|r[xy]?|width|height)$/;

/** All the animations of one attribute, one property or the motion of one element. */
export class Sandwich {
  readonly target: SourceElement;
  readonly channel: Channel;
  /** In document order. */
  readonly animations: AnimationElement[] = [];
  readonly #styles: StyleEngine;
  readonly #budget: Budget;
  readonly #isGeometry: boolean;

  constructor({ styles, userAgent }: BridgeContext, target: SourceElement, channel: Channel) {
    this.#styles = styles;
    this.#budget = userAgent.budget;
    this.target = target;
    this.channel = channel;
    this.#isGeometry = channel.kind === 'attribute' && GEOMETRY.test(channel.name);
  }

  /** Overlays the target with the present value. Tells whether that changed an attribute or a property. */
  sample(): boolean {
    if (this.channel.kind !== 'motion') return this.#write(this.#text());
    const layers: Layer<Matrix>[] = [];
    for (const one of this.animations) {
      this.#budget.tick();
      const progress = one.timed.progress;
      const animation = progress && one.motionFunction();
      if (progress && animation) layers.push({ animation, progress });
    }
    const motion = layers.length > 0 ? applySandwich(layers, () => IDENTITY) : null;
    this.target.motion = motion;
    return false;
  }

  #text(): string | undefined {
    const layers: Layer<Value>[] = [];
    let type: AnimatedType | undefined;
    for (const one of this.animations) {
      this.#budget.tick();
      const progress = one.timed.progress;
      const typed = progress && one.valueFunction();
      if (!progress || !typed) continue;
      if (typed === DISCARDED) return 'none';
      layers.push({ animation: typed.animation, progress });
      type = typed.type;
    }
    const text = type && formatValue(applySandwich(layers, () => this.#baseValue(type)));
    // An absent attribute stays absent, and keeps its default.
    return text === '' && this.#baseText() === undefined ? undefined : text;
  }

  #baseValue({ parse, parseBase = parse, isDiscrete }: AnimatedType): Value {
    const { target, channel } = this;
    const { name } = channel;
    const longhand = channel.kind === 'property' || this.#isGeometry ? longhandNamed(name) : undefined;
    const declared = longhand && this.#styles.baseStyleOf(target).format(longhand);
    const text = declared || this.#baseText();
    return (
      (text === undefined ? undefined : parseBase(text)) ??
      parseBase(isDiscrete ? '' : initialValueOf(target, name)) ??
      fixedValue(text ?? '')
    );
  }

  #baseText(): string | undefined {
    const { attributes } = this.target;
    return (attributes.get(this.channel.name) ?? attributes.get(`xlink:${this.channel.name}`))?.trim();
  }

  #write(text: string | undefined): boolean {
    const { target, channel } = this;
    const { kind, name } = channel;
    if (kind === 'attribute' && !target.setAnimatedAttribute(name, text)) return false;
    // A declaration would hide the attribute, so the animation has to cover that too.
    const longhand = this.#isGeometry && text !== undefined ? longhandNamed(name) : undefined;
    const isDeclared = longhand && this.#styles.styleOf(target).at(longhand.index) !== null;
    const changed =
      (kind === 'property' || this.#isGeometry) &&
      target.setAnimatedProperty(name, kind === 'property' || isDeclared ? text : undefined, 'smil');
    if (changed) this.#styles.markStale(target);
    return changed || kind === 'attribute';
  }
}
