import { applySandwich, type Layer } from '../../../anim/smil/value-function.js';
import { type AnimatedType, fixedValue, formatValue, type Value } from '../../../anim/values/value.js';
import type { Budget } from '../../../core/budget.js';
import { clamp } from '../../../core/values.js';
import { standsAlone } from '../../../css/computed-overlay.js';
import { type Longhand, longhandNamed } from '../../../css/properties/table.js';
import type { StyleEngine } from '../../../css/style-engine.js';
import { parseColor } from '../../../css/values/color.js';
import { parseNumber, parsePixels } from '../../../css/values/numeric.js';
import type { SourceElement, TypedAttribute } from '../../../dom/source-element.js';
import { IDENTITY, type Matrix } from '../../../geometry/matrix.js';
import type { BridgeContext } from '../../bridge-context.js';
import { hasImportant, setComputedValue } from '../overlay-writing.js';
import { type AnimationElement, type Channel, DISCARDED } from './animation-element.js';
import { initialValueOf } from './attribute-types.js';

const GEOMETRY = /^(c?[xy]|r[xy]?|width|height)$/;

class AnimatedAttribute implements TypedAttribute {
  readonly parser: unknown;
  readonly value: unknown;
  readonly #source: Value;
  #text: string | undefined;

  constructor(source: Value, value: unknown) {
    this.parser = source.form.parser;
    this.value = value;
    this.#source = source;
  }

  get text(): string {
    this.#text ??= formatValue(this.#source);
    return this.#text;
  }
}

/** The computed value of a property, from what the parser of its text would give. */
function computedValueOf({ type }: Longhand, parser: unknown, parsed: unknown): unknown {
  const { interpolation } = type;
  if (parser === parseColor && (interpolation === 'color' || interpolation === 'paint')) return parsed;
  if (parser === parsePixels && interpolation === 'length') return { px: parsed, percent: 0 };
  // Of the properties that stand alone, the numbers are all opacities.
  return parser === parseNumber && interpolation === 'number' ? clamp(parsed as number, 0, 1) : undefined;
}

/** All the animations of one attribute, one property or the motion of one element. */
export class Sandwich {
  readonly target: SourceElement;
  readonly channel: Channel;
  /** In document order. */
  readonly animations: AnimationElement[] = [];
  readonly #styles: StyleEngine;
  readonly #budget: Budget;
  readonly #isGeometry: boolean;
  /** Where the channel is a property that can be given a computed value. */
  readonly #longhand: Longhand | undefined;

  constructor({ styles, userAgent }: BridgeContext, target: SourceElement, channel: Channel) {
    this.#styles = styles;
    this.#budget = userAgent.budget;
    this.target = target;
    this.channel = channel;
    this.#isGeometry = channel.kind === 'attribute' && GEOMETRY.test(channel.name);
    const longhand = channel.kind === 'property' ? longhandNamed(channel.name) : undefined;
    this.#longhand = longhand && standsAlone(longhand) ? longhand : undefined;
  }

  /** Overlays the target with the present value. Tells whether that changed an attribute or a property. */
  sample(): boolean {
    if (this.channel.kind !== 'motion') return this.#write(this.#value());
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

  #value(): Value | undefined {
    if (this.animations.length === 1) {
      const { progress } = this.animations[0].timed;
      const typed = progress && this.animations[0].valueFunction();
      return progress && typed?.animation.apply(() => this.#baseValue(typed.type), progress);
    }
    const layers: Layer<Value>[] = [];
    let type: AnimatedType | undefined;
    for (const one of this.animations) {
      this.#budget.tick();
      const progress = one.timed.progress;
      const typed = progress && one.valueFunction();
      if (!progress || !typed) continue;
      if (typed === DISCARDED) return fixedValue('none');
      layers.push({ animation: typed.animation, progress });
      type = typed.type;
    }
    return type && applySandwich(layers, () => this.#baseValue(type));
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

  #write(value: Value | undefined): boolean {
    const parsed = value?.form.build?.(value.numbers);
    return this.channel.kind === 'attribute' ? this.#writeAttribute(value, parsed) : this.#writeProperty(value, parsed);
  }

  #writeAttribute(value: Value | undefined, parsed: unknown): boolean {
    const { target } = this;
    const { name } = this.channel;
    const overlay = value && parsed !== undefined ? new AnimatedAttribute(value, parsed) : this.#textOf(value);
    const changed = target.setAnimatedAttribute(name, overlay);
    if (!this.#isGeometry) return changed;
    // A declaration would hide the attribute, so the animation has to cover that too.
    const isDeclared = value && this.#styles.declarationsOf(target).some((declared) => declared.name === name);
    return this.#writeDeclaration(isDeclared ? this.#textOf(value) : undefined) || changed;
  }

  #writeProperty(value: Value | undefined, parsed: unknown): boolean {
    const longhand = this.#longhand;
    const isTyped = longhand && parsed !== undefined && !hasImportant(this.#styles, this.target);
    const computed = isTyped ? computedValueOf(longhand, value?.form.parser, parsed) : undefined;
    const changed = longhand !== undefined && setComputedValue(this.target, 'smil', longhand.index, computed);
    return this.#writeDeclaration(computed === undefined ? this.#textOf(value) : undefined) || changed;
  }

  #writeDeclaration(text: string | undefined): boolean {
    const changed = this.target.setAnimatedProperty(this.channel.name, text, 'smil');
    if (changed) this.#styles.markStale(this.target);
    return changed;
  }

  #textOf(value: Value | undefined): string | undefined {
    const text = value && formatValue(value);
    // An absent attribute stays absent, and keeps its default.
    return text === '' && this.#baseText() === undefined ? undefined : text;
  }
}
